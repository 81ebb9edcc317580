"""The table that `tco negotiate` publishes."""

from schemas.published.columns import MEASURE, SCENARIO
from schemas.published.declaration import CURRENT, Column, Table, optional
from schemas.published.units import COUNT, MONEY, PERCENT, TEXT

_KEY = (
    SCENARIO
    | optional(
        {
            "party": Column(TEXT, "The airline, alliance or joint venture. Empty for `airline_count`"),
            "party_kind": Column(TEXT, "`airline` or `alliance`"),
        }
    )
    | {
        "finding": Column(
            TEXT,
            "`position` (in the optimum), `without_contract`, `without_party`, `break_even`, `higher_tier`, `offer` or "
            "`airline_count`",
        )
    }
    | optional(
        {
            "subject": Column(TEXT, "A higher tier's ladder, or the scenario that holds an offer"),
            "tier": Column(COUNT, "The higher tier's number"),
            "max_airlines": Column(COUNT, "For `airline_count`, the most airlines to buy from"),
        }
    )
)
_FIGURES = {
    "tco": Column(MONEY, "The year's TCO under the best plan found"),
    "extra_cost": Column(MONEY, "What that is above the optimum's. A gain is negative. Empty if `within_gap`"),
    "extra_cost_least": Column(MONEY, "The least that the bounds allow it to be"),
    "extra_cost_most": Column(MONEY, "The most that they allow it to be"),
    "planned_tickets": Column(COUNT, "The party's tickets still to buy under that plan"),
    "revenue": Column(MONEY, "What the party is paid over the year under that plan, after all discounts"),
    "revenue_change": Column(MONEY, "What that is above its revenue in the optimum, or without the offer"),
    "rebate": Column(MONEY, "What the party's own contract pays under that plan"),
    "tickets_wanted": Column(COUNT, "For `break_even`, the tickets that the airline is to win"),
    "cut_pct": Column(PERCENT, "The cut in all its fares at which it wins them"),
    "cut_pct_least": Column(PERCENT, "Where the range starts in which the solver's gap leaves that cut"),
    "cut_pct_most": Column(PERCENT, "Where it ends. Without a gap, the range is the one step up to `cut_pct`"),
    "measure": MEASURE,
    "reached": Column(MONEY, "Where the optimum stands on that ladder, in that measure"),
    "threshold": Column(MONEY, "Where the tier starts"),
    "discount_pct": Column(PERCENT, "The tier's rate"),
    "pays_at": Column(MONEY, "The highest threshold at which the tier would lower the TCO. Empty if none"),
    "pays_at_step": Column(MONEY, "The thresholds tried are multiples of this"),
    "extra_cost_same_plan": Column(MONEY, "For an `offer`, the extra cost if the plan stayed as it is"),
}

NEGOTIATION = Table(
    "One row per finding of [`tco negotiate`](negotiation.md). Rows are alternatives, so never add them up.",
    _KEY,
    {"status": Column(TEXT, "`found`, `within_gap` (the difference may be none), `impossible` or `unanswered`")}
    | optional(_FIGURES)
    | {
        "remark": Column(TEXT, "The finding in words"),
        "input_digest": Column(
            TEXT, "Equals that of the month's row in `runs` if both saw the same input", joined=True
        ),
    }
    | CURRENT,
)

TABLES = {"negotiation": NEGOTIATION}
