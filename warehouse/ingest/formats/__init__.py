"""Each file format as rows of text. What the rows mean is the same for all, and decided elsewhere."""

from warehouse.ingest.formats.by_ending import READABLE, WORKBOOKS, read_grid
from warehouse.ingest.formats.grid import FAULT, Grid, Record, batch_of
from warehouse.ingest.formats.header import Header, Sought, by_column_names, column_name, find_header, place_columns
from warehouse.ingest.formats.limits import refuse_rows
from warehouse.ingest.formats.text import decode, line_ends, read_bytes, without_marks
from warehouse.ingest.formats.workbook import sheet_names

__all__ = [
    "FAULT", "READABLE", "WORKBOOKS", "Grid", "Header", "Record", "Sought", "batch_of", "by_column_names",
    "column_name", "decode", "find_header", "line_ends", "place_columns", "read_bytes", "read_grid", "refuse_rows",
    "sheet_names", "without_marks",
]  # fmt: skip
