"""The types that BI tools read."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import polars as pl

from tco_model.data import as_pct, rounded


class Unit(NamedTuple):
    """Its name in the dictionary, its type, and the cast from the model's value."""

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
PART_AS_PCT = MONEY._replace(cast=as_pct)
