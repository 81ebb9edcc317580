"""What the company has bought, used to buy, or means to buy."""

import pandera.polars as pa
import polars as pl

from schemas.inputs.columns import NUMBER, amount, count, market, percent, text

COLUMNS = {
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
