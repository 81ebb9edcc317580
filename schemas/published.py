"""The published tables: their keys, and their columns in the types that BI tools read."""

import pandera.polars as pa
import polars as pl

MONEY = pl.Decimal(18, 4)
PERCENT = pl.Decimal(18, 4)
TEXT, COUNT = pl.String(), pl.Int64()
POLICIES = ("baseline", "no_action", "optimum", "hindsight")
SAVINGS = ("realised", "still_open", "missed", "potential")

Columns = dict[str, pl.DataType]
_MARKET: Columns = dict.fromkeys(("origin", "destination", "cabin", "trip"), TEXT)
_TICKETS: Columns = dict.fromkeys(("flown_tickets", "planned_tickets"), COUNT)
_BILL: Columns = dict.fromkeys(
    ("gross", "share_discount", "airline_discount", "net_of_airline_discounts", "alliance_discount", "paid"), MONEY
)


def _table(
    key: Columns, columns: Columns, *, optional: tuple[str, ...] = (), unique: bool = True
) -> pa.DataFrameSchema:
    run: Columns = {"year_start": pl.Date(), "as_of": pl.Date(), "run_id": TEXT, "currency": TEXT}
    return pa.DataFrameSchema(
        {name: pa.Column(dtype, nullable=name in optional) for name, dtype in (run | key | columns).items()},
        unique=["year_start", "as_of", *key] if unique else None,
        strict=True,
        ordered=True,
    )


PUBLISHED = {
    "runs": _table(
        {},
        {"started_at": pl.Datetime("us"), "version": TEXT, "input_digest": TEXT, "closed": pl.Boolean()}
        | {"flow_run_id": TEXT, "corrects": TEXT},
        optional=("corrects",),
    ),
    "tco": _table(
        {"scenario": TEXT},
        dict.fromkeys(("gross", "share_discount", "airline_discount", "alliance_discount", "paid"), MONEY)
        | dict.fromkeys(("alliance_cost", "airline_cost", "time_cost", "agency_profit", "tco", "bound"), MONEY)
        | {"status": TEXT, "solver": TEXT}
        | dict.fromkeys(("airlines_used", "airlines_planned", "markets_changed"), COUNT)
        | _TICKETS,
    ),
    "plan": _table(
        {"scenario": TEXT, "airline": TEXT} | _MARKET,
        {"region": TEXT} | _TICKETS | {"share_pct": PERCENT} | _BILL,
        optional=("origin", "cabin", "region"),
    ),
    "airlines": _table(
        {"scenario": TEXT, "airline": TEXT},
        {"name": TEXT, "alliance": TEXT} | _TICKETS | _BILL | {"airline_cost": MONEY},
        optional=("name", "alliance"),
    ),
    "alliances": _table({"scenario": TEXT, "alliance": TEXT}, _TICKETS | _BILL | {"alliance_cost": MONEY}),
    "tiers": _table(
        {"scenario": TEXT, "airline": TEXT, "alliance": TEXT} | _MARKET,
        dict.fromkeys(("ladder", "level", "measure", "applies_to", "unit"), TEXT)
        | dict.fromkeys(("volume_flown", "volume_planned", "volume"), MONEY)
        | {"share_pct": PERCENT, "tier_so_far": COUNT, "tier": COUNT, "threshold": MONEY, "discount_pct": PERCENT}
        | dict.fromkeys(("rebate_accrued", "rebate_expected", "headroom", "next_threshold", "to_next_tier"), MONEY)
        | {"volume_at_pace": MONEY, "tier_at_pace": COUNT, "rebate_at_pace": MONEY, "at_risk": pl.Boolean()},
        optional=(
            "airline",
            "alliance",
            *_MARKET,
            "share_pct",
            "threshold",
            "headroom",
            "next_threshold",
            "to_next_tier",
            "volume_at_pace",
            "tier_at_pace",
            "rebate_at_pace",
        ),
    ),
    "savings": _table(
        {},
        {"baseline_source": TEXT}
        | dict.fromkeys(POLICIES, MONEY)
        | {f"{saving}{part}": MONEY for saving in SAVINGS for part in ("", "_cash", "_soft")}
        | {"potential_pct": PERCENT, "solver_margin": MONEY},
        optional=("potential_pct",),
    ),
    "actuals": _table(
        {"month": pl.Date(), "airline": TEXT} | _MARKET,
        {
            "tickets": COUNT,
            "amount": MONEY,
            "share_pct": PERCENT,
            "planned_share_pct": PERCENT,
            "plan_as_of": pl.Date(),
        },
        optional=("origin", "cabin", "planned_share_pct", "plan_as_of"),
    ),
    "quality": _table(
        {}, {"file": TEXT, "row": COUNT, "kind": TEXT, "message": TEXT}, optional=("file", "row"), unique=False
    ),
}
