"""Every input table, by name."""

import pandera.polars as pa
import polars as pl

from schemas.inputs import offers, parties, purchases

_COLUMNS = parties.COLUMNS | offers.COLUMNS | purchases.COLUMNS
SCHEMAS = {name: pa.DataFrameSchema(columns, name=name) for name, columns in _COLUMNS.items()}

# The tables that define a name come before those that use it.
TERMS = ("alliances", "airlines", "demand", "fares", "discounts", "baseline", "rates")
REQUIRED_TERMS = ("airlines", "fares")
STORED = (*TERMS, "bsp")


def required_columns(table: str) -> list[str]:
    return [name for name, column in SCHEMAS[table].columns.items() if not column.nullable]


def no_rows(table: str) -> pl.DataFrame:
    """Every table's rows also carry the file and the row that they came from."""
    types = {name: column.dtype.type for name, column in SCHEMAS[table].columns.items()}
    return pl.DataFrame(schema={"file": pl.String, "row": pl.Int64, **types})
