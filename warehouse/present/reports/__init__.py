"""The workbook and the page. Both show the same topics, which are made of the published tables alone."""

from warehouse.present.reports.figures import Style
from warehouse.present.reports.files import write_reports
from warehouse.present.reports.report import Report, read_published, reports_in
from warehouse.present.reports.topics.overview import cautions, expected_cost, next_step, other_year
from warehouse.present.reports.topics.policy import booking_policy
from warehouse.present.reports.topics.tiers import tiers
