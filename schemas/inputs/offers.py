"""What the company needs, and what the airlines offer for it."""

import pandera.polars as pa
import polars as pl

from schemas.inputs.columns import NUMBER, VALIDITY, amount, count, market, one_of, percent, text

_POINTS = pa.Column(NUMBER, pa.Check.in_range(-100, 100, error="must be from -100 to 100."), nullable=True)

COLUMNS = {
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
}
