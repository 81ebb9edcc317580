"""The input tables: their columns, types and ranges."""

import pandera.polars as pa
import polars as pl

NUMBER = pl.Decimal(28, 10)
LARGEST_AMOUNT = 10**12
LARGEST_COUNT = 10**9


def _text(*, required: bool = False) -> pa.Column:
    return pa.Column(pl.String, nullable=not required)


def _one_of(*words: str) -> pa.Column:
    return pa.Column(pl.String, pa.Check.isin(words, error=f"must be {' or '.join(words)}."), nullable=True)


def _between(dtype: pl.DataType, least: int, most: int, *, required: bool) -> pa.Column:
    checks = [
        pa.Check.ge(least, error=f"must be {least:,} or more."),
        pa.Check.le(most, error=f"must be {most:,} or less."),
    ]
    return pa.Column(dtype, checks, nullable=not required)


def _amount(*, required: bool = False, signed: bool = False) -> pa.Column:
    return _between(NUMBER, -LARGEST_AMOUNT if signed else 0, LARGEST_AMOUNT, required=required)


def _count(*, required: bool = False, signed: bool = False) -> pa.Column:
    return _between(pl.Int64(), -LARGEST_COUNT if signed else 0, LARGEST_COUNT, required=required)


def _percent(*, required: bool = False) -> pa.Column:
    return _between(NUMBER, 0, 100, required=required)


def _market(*, required: bool = True) -> dict[str, pa.Column]:
    trip = _one_of("return", "one_way")
    return {"origin": _text(), "destination": _text(required=required), "cabin": _text(), "trip": trip}


_VALIDITY = {"valid_from": pa.Column(pl.Date, nullable=True), "valid_to": pa.Column(pl.Date, nullable=True)}

_COLUMNS = {
    "airlines": {
        "airline": _text(required=True),
        "name": _text(),
        "alliance": _text(),
        "commission_pct": _percent(),
        "override_pct": _percent(),
        "manager_hours": _amount(),
        **_VALIDITY,
    },
    "alliances": {"alliance": _text(required=True), "manager_hours": _amount()},
    "demand": {
        **_market(),
        "tickets": _count(required=True),
        "region": _text(),
        "min_carriers": _count(),
        "min_share_pct": _percent(),
        **_VALIDITY,
    },
    "fares": {
        "airline": _text(required=True),
        **_market(),
        "price": _amount(required=True),
        "route_deal": pa.Column(pl.Boolean, nullable=True),
        "extra_minutes": _amount(),
        "delay_minutes": _amount(),
        "flights_per_week": _amount(),
        "currency": _text(),
        **_VALIDITY,
    },
    "discounts": {
        "airline": _text(),
        "alliance": _text(),
        **_market(required=False),
        "from_amount": _amount(),
        "from_share_pct": _percent(),
        "discount_pct": _percent(required=True),
        "applies_to": _one_of("total", "non_route_deal"),
        **_VALIDITY,
    },
    "baseline": {"airline": _text(required=True), **_market(), "tickets": _amount(), "share_pct": _percent()},
    "bsp": {
        "month": pa.Column(pl.Date),
        "airline": _text(required=True),
        **_market(),
        "tickets": _count(required=True, signed=True),
        "amount": _amount(required=True, signed=True),
        "currency": _text(),
        "document": _text(),
        "transaction_type": _text(),
    },
    "plan": {"airline": _text(required=True), **_market(), "tickets": _count(required=True)},
}

SCHEMAS = {name: pa.DataFrameSchema(columns, name=name) for name, columns in _COLUMNS.items()}

# The tables that define a name come before those that use it.
TERMS = ("alliances", "airlines", "demand", "fares", "discounts", "baseline")
REQUIRED_TERMS = ("airlines", "fares")
STORED = (*TERMS, "bsp")


def required_columns(table: str) -> list[str]:
    return [name for name, column in SCHEMAS[table].columns.items() if not column.nullable]


def no_rows(table: str) -> pl.DataFrame:
    """Every table's rows also carry the file and the row that they came from."""
    types = {name: column.dtype.type for name, column in SCHEMAS[table].columns.items()}
    return pl.DataFrame(schema={"file": pl.String, "row": pl.Int64, **types})
