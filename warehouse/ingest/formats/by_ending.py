"""Which format a file is in."""

from schemas.inputs.cells import Locale
from warehouse.ingest.formats.delimited import read_delimited
from warehouse.ingest.formats.grid import Grid
from warehouse.ingest.formats.header import Sought
from warehouse.ingest.formats.parquet import read_parquet
from warehouse.ingest.formats.workbook import read_workbook

WORKBOOKS = (".xlsx", ".xlsm")
READABLE = (".csv", ".tsv", ".txt", ".parquet", *WORKBOOKS)


def read_grid(data: bytes, ending: str, sought: Sought, locale: Locale) -> Grid:
    if ending in WORKBOOKS:
        return read_workbook(data, sought, locale.file)
    if ending == ".parquet":
        return read_parquet(data, locale.file)
    return read_delimited(data, sought, locale.file, locale.settings.encoding)
