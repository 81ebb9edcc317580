"""Who the company buys from."""

import pandera.polars as pa
import polars as pl

from schemas.inputs.columns import VALIDITY, amount, percent, text

COLUMNS = {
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
}
