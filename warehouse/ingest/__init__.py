"""A file to typed rows: formats, layout, exports and HOT files."""

from warehouse.ingest.folder import OR_ESTIMATE, list_inputs
from warehouse.ingest.table_file import TableFile, digest_of, read_extracts, read_table
