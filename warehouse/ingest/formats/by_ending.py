"""Which format a file is in."""

from schemas.inputs.cells import Habits
from warehouse.ingest.formats.delimited import read_delimited
from warehouse.ingest.formats.grid import Grid
from warehouse.ingest.formats.header import Sought
from warehouse.ingest.formats.parquet import read_parquet
from warehouse.ingest.formats.workbook import read_workbook

WORKBOOKS = (".xlsx", ".xlsm")
READABLE = (".csv", ".tsv", ".txt", ".parquet", *WORKBOOKS)


def read_grid(data: bytes, ending: str, sought: Sought, habits: Habits) -> Grid:
    if ending in WORKBOOKS:
        return read_workbook(data, sought, habits.file)
    if ending == ".parquet":
        return read_parquet(data, habits.file)
    return read_delimited(data, sought, habits.file, habits.settings.encoding)
