"""Every input table and its columns."""

import pandera.polars as pa
import polars as pl

from schemas.inputs.columns import NUMBER, VALIDITY, amount, count, market, one_of, percent, text

_POINTS = pa.Column(NUMBER, pa.Check.in_range(-100, 100, error="must be from -100 to 100."), nullable=True)
_COLUMNS = {
    "airlines": {
        "airline": text(required=True),
        "name": text(),
        "alliance": text(),
        "commission_pct": percent(),
        "override_pct": percent(),
        "manager_hours": amount(),
        **VALIDITY,
        "joint_ventures": text(),
        "prefix": pa.Column(
            pl.String, pa.Check.str_matches(r"^\d{3}$", error="must be three digits, like 074."), nullable=True
        ),
    },
    "alliances": {"alliance": text(required=True), "manager_hours": amount()},
    "demand": {
        **market(),
        "tickets": count(required=True),
        "region": text(),
        "min_carriers": count(),
        "min_share_pct": percent(),
        **VALIDITY,
        "market_groups": text(),
    },
    "fares": {
        "airline": text(required=True),
        **market(),
        "price": amount(required=True),
        "route_deal": pa.Column(pl.Boolean, nullable=True),
        "extra_minutes": amount(),
        "delay_minutes": amount(),
        "flights_per_week": amount(),
        "currency": text(),
        **VALIDITY,
        "fair_share_pct": percent(),
        "co2_kg": amount(),
    },
    "discounts": {
        "airline": text(),
        "alliance": text(),
        **market(required=False),
        "from_amount": amount(),
        "from_share_pct": percent(),
        "discount_pct": percent(required=True),
        "applies_to": one_of("total", "non_route_deal"),
        **VALIDITY,
        "ladder_name": text(),
        "region": text(),
        "market_group": text(),
        "from_tickets": count(),
        "from_share_gap_pts": _POINTS,
        "bonus_amount": amount(),
        "incremental": pa.Column(pl.Boolean, nullable=True),
        "cap_amount": amount(),
    },
    "baseline": {"airline": text(required=True), **market(), "tickets": amount(), "share_pct": percent()},
    "bsp": {
        "month": pa.Column(pl.Date),
        "airline": text(required=True),
        **market(),
        "tickets": count(required=True, signed=True),
        "amount": amount(required=True, signed=True),
        "currency": text(),
        "document": text(),
        "transaction_type": text(),
    },
    "rates": {
        "month": pa.Column(pl.Date),
        "currency": text(required=True),
        "rate": pa.Column(
            NUMBER, pa.Check.in_range(0, 10**6, include_min=False, error="must be above 0, and at most 1,000,000.")
        ),
    },
    "plan": {"airline": text(required=True), **market(), "tickets": count(required=True)},
}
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
