"""The total cost of ownership, and who is paid."""

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from schemas.rows import Row
from warehouse.present.reports.figures import Style, share_of
from warehouse.present.reports.listing import Field, Listing
from warehouse.present.reports.report import Report


class Step(NamedTuple):
    """A bar of a waterfall: a total, or a change to the total before it."""

    label: str
    amount: Decimal
    is_total: bool = False
    share_pct: Decimal | None = None


LEVELS = {
    "Ticket": "Fares after discounts, and all else that grows with them",
    "Airline": "Managers' time on each airline in use",
    "Alliance": "Managers' time on each alliance in use",
}
PARTS = (
    ("gross", "Gross fares", "Ticket", 1),
    ("share_discount", "Share discounts", "Ticket", -1),
    ("airline_discount", "Airline volume discounts", "Ticket", -1),
    ("alliance_discount", "Alliance volume discounts", "Ticket", -1),
    ("paid", "Paid to airlines", "", 1),
    ("time_cost", "Travellers' time", "Ticket", 1),
    ("co2_cost", "CO2", "Ticket", 1),
    ("agency_profit", "Agency profit returned", "Ticket", -1),
    ("airline_cost", "Managing airlines", "Airline", 1),
    ("alliance_cost", "Managing alliances", "Alliance", 1),
    ("tco", "Total cost of ownership", "", 1),
)
TOTALS = ("gross", "paid", "tco")

_BILL = (
    Field("flown_tickets", "Tickets flown", Style.COUNT, "desk", summed=True, sparse=True),
    Field("planned_tickets", "Tickets to buy", Style.COUNT, "desk", summed=True, sparse=True),
    Field("gross", "Turnover", Style.MONEY, summed=True),
    Field("turnover_pct", "Share of turnover", Style.PERCENT, "desk"),
    Field("share_discount", "Share discount", Style.MONEY, "sheet", summed=True, sparse=True),
    Field("airline_discount", "Airline discount", Style.MONEY, "sheet", summed=True, sparse=True),
    Field("alliance_discount", "Alliance discount", Style.MONEY, "sheet", summed=True, sparse=True),
    Field("discounts", "All discounts", Style.MONEY, summed=True),
    Field("paid", "Paid", Style.MONEY, summed=True),
)


def parts(report: Report) -> list[tuple[Step, str]]:
    """Each with its level. A part that the company does not have is left out."""
    return [
        (Step(label, sign * report.total[name], is_total=name in TOTALS), level)
        for name, label, level, sign in PARTS
        if report.total[name] or name in TOTALS
    ]


def waterfall(report: Report) -> list[Step]:
    """Empty where the fares are the whole cost."""
    steps = [step for step, _ in parts(report)]
    return [] if all(step.is_total for step in steps) else steps


def costs(report: Report) -> Listing:
    rows = [
        {"cost": step.label, "level": level, "amount": step.amount, "pct": share_of(step.amount, report.total["tco"])}
        | {"emphasis": None if level else "total"}
        for step, level in parts(report)
    ]
    fields = (
        Field("cost", "Cost"),
        Field("level", "Level", needs="sheet"),
        Field("amount", "Amount", Style.CENTS),
        Field("pct", "Share of total", Style.PERCENT, "desk"),
    )
    note = "From gross fares to the total cost of ownership, over the whole year."
    return Listing("Costs", note, fields, rows)


def levels(report: Report) -> Listing:
    """The paper's three levels."""
    amounts: dict[str, Decimal] = defaultdict(Decimal)
    for step, level in parts(report):
        amounts[level] += step.amount
    rows = [
        {"level": level, "holds": holds, "amount": amounts[level], "pct": share_of(amounts[level], report.total["tco"])}
        for level, holds in LEVELS.items()
    ]
    fields = (
        Field("level", "Level"),
        Field("holds", "Holds", Style.PROSE),
        Field("amount", "Amount", Style.CENTS, summed=True),
        Field("pct", "Share of total", Style.RATE),
    )
    note = "The total cost of ownership, by what makes it grow: another ticket, airline or alliance."
    return Listing("Cost levels", note, fields, rows)


def airlines(report: Report) -> Listing:
    fields = (
        Field("airline", "Airline"),
        Field("name", "Name", needs="desk", sparse=True),
        Field("alliance", "Alliance", needs="desk", sparse=True),
        *_BILL,
        Field("airline_cost", "Managers' time", Style.MONEY, "sheet", summed=True),
    )
    return Listing("Airlines", "The airlines in use, over the whole year.", fields, _used(report, "airlines"))


def alliances(report: Report) -> Listing:
    cost = Field("alliance_cost", "Managers' time", Style.MONEY, "sheet", summed=True)
    note = "Their members together, over the whole year."
    return Listing("Alliances", note, (Field("alliance", "Alliance"), *_BILL, cost), _used(report, "alliances"))


def _used(report: Report, table: str) -> list[Row]:
    return [
        row | {"discounts": row["gross"] - row["paid"], "turnover_pct": share_of(row["gross"], report.total["gross"])}
        for row in sorted(report.base(table), key=lambda row: -row["paid"])
        if row["gross"] or row["flown_tickets"] or row["planned_tickets"]
    ]
