"""A published column is declared once. Its type, cast, check and dictionary entry follow from that."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import pandera.polars as pa
import polars as pl

from schemas.rows import Row
from tco_model.data import rounded


class Unit(NamedTuple):
    """A type that BI tools read, its name in the dictionary, and the cast from the model's value."""

    name: str
    dtype: pl.DataType
    cast: Callable[[Any], object] = lambda value: value


TEXT = Unit("text", pl.String(), str)
COUNT = Unit("integer", pl.Int64())
FLAG = Unit("boolean", pl.Boolean())
DATE = Unit("date", pl.Date())
MOMENT = Unit("timestamp", pl.Datetime("us"))
# This is the one place where exact figures are rounded for the tables.
MONEY = PERCENT = Unit("decimal", pl.Decimal(18, 4), lambda value: rounded(Fraction(value)))
# Simulated figures are floats: money's digits beyond the cents would be their rounding.
SIMULATED = MONEY._replace(cast=lambda amount: rounded(Fraction(amount), 2))
PART_AS_PCT = MONEY._replace(cast=lambda part: rounded(100 * Fraction(part)))


class Column(NamedTuple):
    """The meaning goes into the data dictionary, as Markdown. A mart fills in a column that is `joined`."""

    unit: Unit
    meaning: str
    optional: bool = False
    joined: bool = False

    def cast(self, value: object) -> object:
        return None if value is None or (self.optional and value == "") else self.unit.cast(value)


Columns = dict[str, Column]


def optional(columns: Columns) -> Columns:
    return {name: column._replace(optional=True) for name, column in columns.items()}


def row_of(columns: Columns, *sources: object, **cells: object) -> Row:
    """A column takes its cell or, without one, the first source's attribute of its name. Failing both, it is empty."""
    assert cells.keys() <= columns.keys(), f"{cells.keys() - columns.keys()} are not declared"

    def value(name: str) -> object:
        attributes = (getattr(source, name) for source in sources if hasattr(source, name))
        return cells[name] if name in cells else next(attributes, None)

    return {name: column.cast(value(name)) for name, column in columns.items() if not column.joined}


class Table:
    """`grain` says what a row is. Programs may read columns by position, so a new one goes last, after `CURRENT`."""

    def __init__(self, grain: str, key: Columns, columns: Columns, *, unique: bool = True) -> None:
        self.grain, self.columns = grain, RUN | key | columns
        self.key = ["year_start", "as_of", *key] if unique else None
        self.types = pl.Schema({name: column.unit.dtype for name, column in self.columns.items()})
        self.row = partial(row_of, self.columns)
        assert CURRENT.keys() <= self.columns.keys(), "every table needs the CURRENT column"

    def checked(self, rows: pl.DataFrame) -> pl.DataFrame:
        """The declared columns, in their order and types."""
        checks = {name: pa.Column(each.unit.dtype, nullable=each.optional) for name, each in self.columns.items()}
        return pa.DataFrameSchema(checks, unique=self.key).validate(rows.select(*checks).cast(self.types))


RUN: Columns = {
    "year_start": Column(DATE, "The first month of the contract year", joined=True),
    "as_of": Column(DATE, "The first month still to plan. A settled year's is the month after its last", joined=True),
    "run_id": Column(TEXT, "The run that the row comes from", joined=True),
    "currency": Column(TEXT, "Of every amount", joined=True),
}
_CURRENT = "True for the newest contract year in the newest as-of month, and only in its base case"
CURRENT: Columns = {"is_current": Column(FLAG, _CURRENT, joined=True)}
