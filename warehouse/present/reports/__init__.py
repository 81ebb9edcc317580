"""The workbook and the page. Both show the same topics, which are made of the published tables alone."""

from warehouse.present.reports.files import write_reports
from warehouse.present.reports.report import read_published

__all__ = ["read_published", "write_reports"]
