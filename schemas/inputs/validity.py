"""When a row of terms is in force."""

from datetime import date

import polars as pl

SINCE = pl.col("valid_from").fill_null(date.min)
UNTIL = pl.col("valid_to").fill_null(date.max)


def in_force(first: date, last: date | None = None) -> pl.Expr:
    """In this month or, with a `last`, in any from the one to the other."""
    return SINCE.le(last or first) & UNTIL.ge(first)
