"""Parquet. Its rows are numbered as if the column names were row 1."""

from io import BytesIO

import polars as pl

from schemas.inputs.cells import FORMATTED_AS, STORED_NUMBER
from schemas.problems import BadInputError, Problem
from warehouse.ingest.formats.grid import BATCH_ROWS, FAULT, Grid, as_text, numbered
from warehouse.ingest.formats.limits import refuse_rows


def read_parquet(data: bytes, file: str) -> Grid:
    try:
        refuse_rows(pl.scan_parquet(BytesIO(data)).select(pl.len()).collect().item(), file)
        rows = pl.read_parquet(BytesIO(data))
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
        raise BadInputError([Problem(file=file, message="is not a whole Parquet file. Export it again.")]) from None
    batches = (
        numbered(pl.DataFrame([_as_text(column) for column in rows.slice(start, BATCH_ROWS)]), start + 2)
        for start in range(0, rows.height, BATCH_ROWS)
    )
    return Grid([(1, rows.columns)], batches)


def _as_text(column: pl.Series) -> pl.Series:
    if column.dtype.is_float():
        column = column.fill_nan(None)
    if column.dtype.is_numeric():
        # Through text, a 32-bit 0.1 stays 0.1.
        digits = column.cast(pl.String).str.replace(r"(\.\d*?)0+$", "${1}").str.strip_suffix(".")
        return (STORED_NUMBER + digits).alias(column.name)
    if column.dtype in (pl.Date, pl.Datetime):
        return column.dt.date().cast(pl.String)
    if column.dtype in (pl.String, pl.Categorical, pl.Enum):
        return column.cast(pl.String).str.replace_all(f"[{STORED_NUMBER}{FAULT}{FORMATTED_AS}]", "")
    return pl.Series(column.name, map(as_text, column.to_list()), pl.String)
