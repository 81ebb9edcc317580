"""The brief that `tco negotiate` made for the base case, if it saw the same input as the run."""

from schemas.rows import Row
from warehouse.present.reports.figures import Style
from warehouse.present.reports.listing import Field, Listing
from warehouse.present.reports.report import Report

_WITHOUT = ("without_contract", "without_party")
_ASKS = {
    "offer": "Offer",
    "break_even": "Discount to win",
    "airline_count": "Fewer airlines",
    "higher_tier": "Higher tier",
}


def walk_away(report: Report) -> Listing:
    """A line for each party, the largest first."""
    parties: dict[tuple[str, str], Row] = {}
    for row in _current(report):
        key = row["party"], row["party_kind"]
        if row["finding"] == "position":
            parties[key] = row | {"remark": ""} | parties.get(key, {})
        elif row["finding"] in _WITHOUT:
            its = parties.setdefault(key, {"remark": ""})
            its[row["finding"]] = row["extra_cost"]
            if row["status"] != "found" or row["extra_cost_most"] - row["extra_cost_least"] >= 1:
                its["remark"] = f"{its['remark']} {row['remark']}".strip()
    fields = (
        Field("party", "Party"),
        Field("party_kind", "Kind", needs="desk"),
        Field("planned_tickets", "Tickets to buy", Style.COUNT, "desk"),
        Field("revenue", "Paid", Style.MONEY),
        Field("rebate", "Its contract pays", Style.MONEY, "desk"),
        Field("without_contract", "Cost of losing the contract", Style.MONEY),
        Field("without_party", "Cost of losing the party", Style.MONEY),
        Field("remark", "Remark", Style.PROSE, "desk", sparse=True),
    )
    rows = sorted(parties.values(), key=lambda row: (not row["revenue"], row["party_kind"], -row["revenue"]))
    note = "What the year would cost more after each loss, with the best plan that is left. Do not add the lines up."
    stale = "The last brief was made from other input. The command tco negotiate makes a new one."
    return Listing(
        "Negotiation", note, fields, rows, stale if report.base("negotiation") and not _current(report) else ""
    )


def findings(report: Report) -> Listing:
    rows = [row | {"what": _what(row)} for row in _current(report) if row["finding"] in _ASKS]
    rows.sort(key=_promise)
    fields = (
        Field("party", "Party"),
        Field("what", "About", Style.PROSE),
        Field("remark", "Finding", Style.PROSE),
        Field("tco", "Total cost of ownership", Style.MONEY, "sheet"),
        Field("extra_cost", "Extra cost", Style.MONEY, "sheet"),
        Field("extra_cost_least", "At least", Style.MONEY, "sheet"),
        Field("extra_cost_most", "At most", Style.MONEY, "sheet"),
        Field("revenue_change", "Change in its revenue", Style.MONEY, "sheet"),
        Field("cut_pct", "Cut in fares", Style.RATE, "sheet", sparse=True),
        Field("threshold", "Tier starts at", _threshold_style, "sheet", sparse=True),
        Field("pays_at", "Would pay at", _threshold_style, "sheet", sparse=True),
    )
    return Listing(
        "Negotiation findings",
        f"Each comes from solving the year again with one change. Amounts are in {report.currency}.",
        fields,
        rows,
    )


def _current(report: Report) -> list[Row]:
    [run] = report.rows("runs")
    return [row for row in report.base("negotiation") if row["input_digest"] == run["input_digest"]]


def _promise(row: Row) -> tuple[object, ...]:
    """Within each kind of finding, the most promising comes first. A count of airlines keeps its order."""
    price = row["cut_pct"] if row["finding"] == "break_even" else row["extra_cost_most"]
    kind = list(_ASKS).index(row["finding"])
    return kind, row["max_airlines"] or 0, row["pays_at"] is None, price is None, price or 0


def _what(row: Row) -> str:
    if row["tier"]:
        return f"{row['subject']}, tier {row['tier']} at {row['discount_pct'].normalize():f}%"
    return f"{_ASKS[row['finding']]} {row['subject'] or ''}".strip()


def _threshold_style(row: Row) -> Style:
    styles = {"amount": Style.MONEY, "tickets": Style.TICKETS}
    return styles.get(row["measure"], Style.RATE)
