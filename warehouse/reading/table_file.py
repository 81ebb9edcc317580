"""The one reader that every input table goes through: bytes, then text, then typed cells."""

from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

import polars as pl

from schemas.cells import cast_cells
from schemas.problems import Problem
from schemas.settings import Settings
from warehouse.reading.documents import with_document_keys
from warehouse.reading.formats.delimited import read_delimited
from warehouse.reading.formats.grid import Grid
from warehouse.reading.formats.parquet import read_parquet
from warehouse.reading.formats.workbook import read_workbook
from warehouse.reading.layout import find_table
from warehouse.reading.text import read_bytes

WORKBOOKS = (".xlsx", ".xlsm")
READABLE = (".csv", ".tsv", ".txt", ".parquet", *WORKBOOKS)


@dataclass(frozen=True)
class TableFile:
    """`file` is the path within the workspace. Cells that could not be cast are null, and listed in `errors`."""

    file: str
    table: str
    digest: str
    rows: pl.DataFrame
    errors: tuple[Problem, ...] = ()
    warnings: tuple[Problem, ...] = ()


def read_table(path: Path, file: str, table: str, settings: Settings) -> TableFile:
    """Raises `BadInputError` only if no row at all can be read."""
    data = read_bytes(path, file)
    grid = _grid(data, path.suffix.lower(), table, file)
    text = find_table(grid, table, file)
    # Spreadsheets that write a decimal comma separate with something else.
    usual = "." if grid.separator == "," else None
    rows, errors = cast_cells(
        text.cells,
        table,
        file=file,
        currency=settings.currency,
        decimal_mark=settings.input.decimal_mark,
        usual_mark=usual,
    )
    rows, warnings = with_document_keys(rows) if table == "bsp" else (rows, [])
    return TableFile(file, table, digest_of(data), rows, (*text.errors, *errors), (*text.warnings, *warnings))


def _grid(data: bytes, ending: str, table: str, file: str) -> Grid:
    if ending in WORKBOOKS:
        return read_workbook(data, table, file)
    return read_parquet(data, file) if ending == ".parquet" else read_delimited(data, table, file)


def digest_of(data: bytes) -> str:
    return sha256(data).hexdigest()
