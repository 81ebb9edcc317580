"""Each file format as rows of text. What the rows mean is the same for all, and decided elsewhere."""

from warehouse.ingest.formats.archives import NOTES, is_hidden, members_of
from warehouse.ingest.formats.by_content import READABLE, USUAL, WORKBOOKS, read_grid, read_grids, sheet_names
from warehouse.ingest.formats.grid import FAULT, Grid, batch_of
from warehouse.ingest.formats.header import Header, Sought, by_column_names, column_name, find_header, place_columns
from warehouse.ingest.formats.limits import refuse_rows
from warehouse.ingest.formats.parts import part_name, whole_name
from warehouse.ingest.formats.text import decode, line_ends, read_bytes, without_marks
