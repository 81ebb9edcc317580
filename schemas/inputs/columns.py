"""The kinds of column that input tables have, with their ranges."""

import pandera.polars as pa
import polars as pl

NUMBER = pl.Decimal(28, 10)
LARGEST_AMOUNT = 10**12
LARGEST_COUNT = 10**9


def text(*, required: bool = False) -> pa.Column:
    return pa.Column(pl.String, nullable=not required)


def one_of(*words: str) -> pa.Column:
    return pa.Column(pl.String, pa.Check.isin(words, error=f"must be {' or '.join(words)}."), nullable=True)


def _between(dtype: pl.DataType, least: int, most: int, *, required: bool) -> pa.Column:
    checks = [
        pa.Check.ge(least, error=f"must be {least:,} or more."),
        pa.Check.le(most, error=f"must be {most:,} or less."),
    ]
    return pa.Column(dtype, checks, nullable=not required)


def amount(*, required: bool = False, signed: bool = False) -> pa.Column:
    return _between(NUMBER, -LARGEST_AMOUNT if signed else 0, LARGEST_AMOUNT, required=required)


def count(*, required: bool = False, signed: bool = False) -> pa.Column:
    return _between(pl.Int64(), -LARGEST_COUNT if signed else 0, LARGEST_COUNT, required=required)


def percent(*, required: bool = False) -> pa.Column:
    return _between(NUMBER, 0, 100, required=required)


def market(*, required: bool = True) -> dict[str, pa.Column]:
    trip = one_of("return", "one_way")
    return {"origin": text(), "destination": text(required=required), "cabin": text(), "trip": trip}


VALIDITY = {"valid_from": pa.Column(pl.Date, nullable=True), "valid_to": pa.Column(pl.Date, nullable=True)}
