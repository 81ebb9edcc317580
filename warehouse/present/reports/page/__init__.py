"""The report as one HTML file."""

from warehouse.present.reports.page.render import page
