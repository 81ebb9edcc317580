"""A published column is declared once. Its type, cast, check and dictionary entry follow from that."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import pandera.polars as pa
import polars as pl

from schemas.published.units import DATE, FLAG, TEXT, Unit
from schemas.rows import Row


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
    """`grain` says what a row is. Programs may read columns by position, so a new one goes last, after `CURRENT`.

    Rows are sorted by the key, or else by an `order`. A table with an order and no key may repeat a row.
    """

    def __init__(self, grain: str, key: Columns, columns: Columns, *, order: Sequence[str] = ()) -> None:
        self.grain, self.columns = grain, RUN | key | columns
        self.key = ["year_start", "as_of", *key] if key or not order else None
        self.order = ["as_of", "year_start", *(order or key)]
        self.types = pl.Schema({name: column.unit.dtype for name, column in self.columns.items()})
        self.row = partial(row_of, self.columns)
        assert CURRENT.keys() <= self.columns.keys(), "every table needs the CURRENT column"

    def checked(self, rows: pl.DataFrame) -> pl.DataFrame:
        """The declared columns, in their order and types."""
        checks = {name: pa.Column(each.unit.dtype, nullable=each.optional) for name, each in self.columns.items()}
        rows = rows.select(*checks).cast(self.types)
        return pa.DataFrameSchema(checks, unique=self.key).validate(rows) if rows.height else rows


RUN: Columns = {
    "year_start": Column(DATE, "The first month of the contract year", joined=True),
    "as_of": Column(DATE, "The first month still to plan. A settled year's is the month after its last", joined=True),
    "run_id": Column(TEXT, "The run that the row comes from", joined=True),
    "currency": Column(TEXT, "Of every amount", joined=True),
}
_CURRENT = "True for the newest contract year in the newest as-of month, and only in its base case"
CURRENT: Columns = {"is_current": Column(FLAG, _CURRENT, joined=True)}
