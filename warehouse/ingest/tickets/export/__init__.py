"""A table of tickets, in our columns or an agency's, as one row for each ticket."""

from warehouse.ingest.tickets.export.reading import read_export
