"""The report as an Excel workbook."""

from warehouse.present.reports.workbook.summary import workbook
