"""Tells a HOT file from a table of tickets."""

from schemas.inputs.cells import Locale
from warehouse.ingest.formats import read_grid
from warehouse.ingest.tickets.export import read_export
from warehouse.ingest.tickets.findings import Findings
from warehouse.ingest.tickets.hot import read_hot
from warehouse.ingest.tickets.hot_records import is_hot
from warehouse.ingest.tickets.titles import sought_columns


def read_tickets(data: bytes, ending: str, locale: Locale) -> Findings:
    if is_hot(data):
        return read_hot(data, locale)
    return read_export(read_grid(data, ending, sought_columns(locale.settings), locale), locale)
