"""The plan in simulated years, and the margins that `tco risk` has compared."""

from schemas.rows import Row
from warehouse.present.reports.figures import Style, shows
from warehouse.present.reports.listing import Field, Listing
from warehouse.present.reports.report import Report
from warehouse.present.risk_words import advice, assumptions

_COSTS = (
    Field("tco", "On paper", Style.MONEY),
    Field("expected_tco", "Expected", Style.MONEY),
    Field("tco_p10", "One year in ten below", Style.MONEY, "desk"),
    Field("tco_p90", "One year in ten above", Style.MONEY, "desk"),
    Field("tco_spread", "Standard deviation", Style.MONEY, "sheet"),
    Field("rebate_at_risk", "Rebate at risk", Style.MONEY, "desk"),
)


def margins(report: Report) -> Listing:
    """A settled year has no simulation, nor has a run of an earlier release."""
    total = report.total
    if compared := _compared(report):
        rows = [row | {"remark": _remark(row), "emphasis": "total" if row["recommended"] else None} for row in compared]
        note = f"With a margin, a plan counts only on tiers that it clears by that much. {assumptions(rows[0])}"
        if total["draws"] and assumptions(total) != assumptions(rows[0]):
            note += f" The tiers' chances rest on other settings. {assumptions(total)}"
        fields = Field("margin_pct", "Margin", Style.PERCENT), *_COSTS, Field("remark", "Remark", Style.PROSE)
        return Listing("Risk", note, fields, rows, lead=advice(rows, report.money))
    if not total["draws"]:
        return Listing("Risk", "", (), [])
    low, high, lost = (report.money(total[name]) for name in ("tco_p10", "tco_p90", "rebate_at_risk"))
    lead = f"Eight years in ten cost between {low} and {high}."
    if shows(total["rebate_at_risk"]):
        lead += f" Tiers that are missed lose {lost} on average."
    stale = " Its last answer was for other input." if report.base("risk") else ""
    note = f"{assumptions(total)} The command tco risk compares plans that clear their thresholds by a margin.{stale}"
    return Listing("Risk", note, (Field("plan", "Plan"), *_COSTS), [total | {"plan": "This month's"}], lead=lead)


def is_material(report: Report) -> bool:
    """Whether missed tiers lose at least 0.5% of the cost. A smaller loss drowns in the draws' noise."""
    return bool(report.total["draws"]) and 200 * report.total["rebate_at_risk"] >= report.total["tco"] > 0


def better_margin(report: Report) -> Row | None:
    return next((row for row in _compared(report) if row["recommended"] and not row["in_force"]), None)


def _compared(report: Report) -> list[Row]:
    [run] = report.rows("runs")
    return [row for row in report.base("risk") if row["input_digest"] == run["input_digest"]]


def _remark(row: Row) -> str:
    remarks = {
        "in force": row["in_force"],
        "recommended": row["recommended"],
        "the best plan within the time limit": row["status"] == "time_limit",
    }
    return ", ".join(words for words, holds in remarks.items() if holds).capitalize()
