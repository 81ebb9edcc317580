"""The workbook and the page. Both show the same topics, which are made of the published tables alone."""

from warehouse.present.reports.figures import Style
from warehouse.present.reports.files import write_reports
from warehouse.present.reports.report import Report, read_published, reports_in
from warehouse.present.reports.topics.overview import cautions, next_step, other_year
from warehouse.present.reports.topics.policy import booking_policy
from warehouse.present.reports.topics.risk import is_material
from warehouse.present.reports.topics.tiers import tiers

__all__ = [
    "Report", "Style", "booking_policy", "cautions", "is_material", "next_step", "other_year", "read_published",
    "reports_in", "tiers", "write_reports",
]  # fmt: skip
