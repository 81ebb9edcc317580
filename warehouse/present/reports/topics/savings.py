"""Savings against the baseline, now and month by month."""

from warehouse.present.reports.figures import Style, share_of, shows
from warehouse.present.reports.listing import Field, Listing
from warehouse.present.reports.report import Report
from warehouse.present.reports.topics.costs import Step

BASELINES = {
    "table": "the mix of airlines in your baseline table",
    "previous_year": "the previous year's mix of airlines",
    "this_year": "the year's own mix of airlines",
}
PARTS = {"realised": "Realised", "still_open": "Still open", "missed": "Missed"}


def bridge(report: Report) -> list[Step]:
    """From the baseline to the year's cost, and on to the best that could have been."""
    savings = report.savings
    if savings["baseline_source"] not in BASELINES:
        return []

    def saving(name: str) -> Step:
        return Step(PARTS[name], -savings[name], share_pct=share_of(abs(savings[name]), savings["baseline"]))

    steps = [Step("Baseline", savings["baseline"], is_total=True)]
    steps += [saving(name) for name in ("realised", "still_open") if shows(savings[name])]
    steps.append(Step("The year's cost" if report.closed else "With the plan", savings["optimum"], is_total=True))
    if shows(savings["missed"]):
        steps += [saving("missed"), Step("Best in hindsight", savings["hindsight"], is_total=True)]
    return steps


def is_missed(report: Report) -> bool:
    """Whether hindsight finds more than the solver's gap can explain."""
    return shows(report.savings["missed"]) and report.savings["missed"] > report.savings["solver_margin"]


def missed(report: Report) -> str:
    """The exact cost of the bookings so far, against the best plan for the whole year."""
    if not is_missed(report):
        return ""
    amount = report.money(report.savings["missed"])
    return f"The year's bookings cost {amount} more than the best plan in hindsight. {split(report, 'missed')}"


def split(report: Report, saving: str) -> str:
    cash, soft = report.savings[f"{saving}_cash"], report.savings[f"{saving}_soft"]
    if not shows(soft):
        return "All of that is cash."
    kinds = "staff time and CO2" if report.total["co2_cost"] else "staff time"
    return f"That is {report.money(cash)} in cash and {report.money(soft)} in {kinds}."


def by_month(report: Report) -> Listing:
    rows = [
        row | {"against": BASELINES[row["baseline_source"]].capitalize()}
        for row in report.so_far("savings")
        if row["baseline_source"] in BASELINES and row["currency"] == report.currency
    ]
    fields = (
        Field("as_of", "As of", Style.MONTH),
        Field("baseline", "Baseline", Style.MONEY, "desk"),
        Field("optimum", "Cost of the year", Style.MONEY, "desk"),
        *(Field(name, title, Style.MONEY) for name, title in PARTS.items()),
        Field("potential", "Potential", Style.MONEY, "desk"),
        Field("potential_pct", "Share of baseline", Style.PERCENT, "desk"),
        *(Field(f"{name}_cash", f"{title}, in cash", Style.MONEY, "sheet") for name, title in PARTS.items()),
        Field("against", "The baseline is", Style.PROSE, needs="sheet"),
    )
    note = (
        "Realised: gained by the bookings so far. Still open: to gain by following the plan. Missed: put out of reach "
        "by earlier bookings. Potential: all three. Each month's row is for the whole year, so the rows do not add up."
    )
    return Listing("Savings", note, fields, rows, "There is no baseline table and no history, so no saving is claimed.")
