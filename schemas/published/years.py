"""The tables that hold for a run's year as a whole."""

from schemas.published import evidence
from schemas.published.columns import AIRLINE, MARKET
from schemas.published.declaration import CURRENT, Column, Table
from schemas.published.units import COUNT, DATE, FLAG, MOMENT, MONEY, PERCENT, TEXT

POLICIES = {
    "baseline": "The year's TCO with every ticket split by the baseline's shares",
    "no_action": "The TCO with the tickets as flown, and the rest split by the baseline's shares",
    "optimum": "The TCO with the tickets as flown, and the best plan for the rest",
    "hindsight": "The TCO of the best plan for the whole year",
}
SAVINGS = {
    "realised": "`baseline` − `no_action`: gained by the bookings so far",
    "still_open": "`no_action` − `optimum`: to gain by following the plan",
    "missed": "`optimum` − `hindsight`: put out of reach by earlier bookings",
    "potential": "`baseline` − `hindsight`: the sum of the three",
}

TABLES = {
    "runs": Table(
        "One row per run and contract year, so a run that also settles a year has two.",
        {},
        {
            "started_at": Column(MOMENT, "In UTC"),
            "version": Column(TEXT, "Of airline-tco"),
            "input_digest": Column(TEXT, "SHA-256 over the settings, the terms and the tickets that the run saw"),
            "closed": Column(FLAG, "Whether the row settles a year that has ended"),
            "flow_run_id": Column(TEXT, "The Prefect flow run, which may make several runs"),
            "corrects": Column(
                TEXT, "If changed tickets caused the run: the run that it replaces, on the same terms", optional=True
            ),
        }
        | CURRENT,
    ),
    "savings": Table(
        "One row per run and contract year: the base case under [four policies](savings.md), and the savings.",
        {},
        {"baseline_source": Column(TEXT, "`table`, `previous_year`, `this_year` or `none`")}
        | {policy: Column(MONEY, meaning) for policy, meaning in POLICIES.items()}
        | {
            f"{saving}{part}": Column(MONEY, meaning)
            for saving, whole in SAVINGS.items()
            for part, meaning in (("", whole), ("_cash", "Its part in money"), ("_soft", "Its part in time"))
        }
        | {
            "potential_pct": Column(PERCENT, "`potential` as a share of `baseline`", optional=True),
            "solver_margin": Column(MONEY, "The most that the solver's gap can have moved any of these amounts"),
        }
        | CURRENT,
    ),
    "actuals": Table(
        "One row per month, airline and market, from the latest as-of month that saw it. Months before the first "
        "contract year are left out. An airline that the plan asked for, and that got none of a market's tickets that "
        "month, has a row of zeros.",
        {"month": Column(DATE, "The month of the tickets")} | AIRLINE | MARKET,
        {
            "tickets": Column(COUNT, "Bought in the month, net of refunds"),
            "amount": Column(MONEY, "Their fares, before back-end discounts"),
            "share_pct": Column(PERCENT, "The airline's share of the market's tickets that month"),
            "planned_share_pct": Column(
                PERCENT, "Its share of those still to buy, in the plan. Empty if none were planned there", optional=True
            ),
            "plan_as_of": Column(
                DATE,
                "That plan's month: this one or, if it had no run, the year's last before it. Its first run counts, "
                "not a later correction or backfill",
                optional=True,
            ),
        }
        | CURRENT,
    ),
    "quality": Table(
        "One row per warning.",
        {},
        {
            "file": Column(TEXT, "The file that it is about", optional=True),
            "row": Column(COUNT, "The row of that file", optional=True),
            "kind": Column(TEXT, "One of the [kinds of warning](checks.md#warnings)"),
            "message": Column(TEXT, "What was found, and what was done about it"),
            "at_stake": Column(MONEY, "The spend that it bears on, where that is known", optional=True),
        }
        | CURRENT,
        order=["kind", "file", "row", "message"],
    ),
} | evidence.TABLES
