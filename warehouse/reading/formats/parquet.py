"""Parquet. Its rows are numbered as if the column names were row 1."""

from io import BytesIO
from itertools import chain

import polars as pl

from schemas.problems import BadInputError, Problem
from warehouse.reading.formats.grid import Grid, as_text


def read_parquet(data: bytes, file: str) -> Grid:
    try:
        rows = pl.read_parquet(BytesIO(data))
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
        raise BadInputError([Problem(file=file, message="is not a whole Parquet file. Export it again.")]) from None
    # Through text, a 32-bit 0.1 stays 0.1.
    rows = rows.with_columns(pl.col(pl.Float32).cast(pl.String).cast(pl.Float64))
    return Grid(enumerate(chain([rows.columns], (list(map(as_text, row)) for row in rows.iter_rows())), 1))
