"""Which figures rest on estimates from history, and on how much evidence."""

from decimal import Decimal

from schemas.rows import Row
from warehouse.present.reports.figures import Figure, Style, share_of
from warehouse.present.reports.listing import Field, Listing
from warehouse.present.reports.report import Report
from warehouse.present.reports.topics.markets import key_of, labelled, market_fields

_EVIDENCE = (Field("tickets_seen", "Tickets seen", Style.COUNT), Field("evidence", "Evidence", needs="desk"))


def estimated(report: Report, subject: str) -> list[Row]:
    return [row for row in report.rows("estimates") if row["subject"] == subject]


def is_forecast(report: Report) -> bool:
    """By the warning, which every release has published."""
    return any(row["kind"] == "demand_forecast" for row in report.rows("quality"))


def tickets_on_estimates(report: Report) -> int:
    return sum(line["planned_tickets"] for line in report.plan if line["price_source"] == "estimate")


def estimates(report: Report, fares: Listing) -> Listing:
    consequences = {
        "fare": ("Fares", _resting_on_fares(report, fares)),
        "demand": ("Markets' demand", "All tickets still to buy, and so every figure for the whole year."),
        "airline": ("Airlines' terms", "They are taken to have no commission, management cost or alliance."),
    }
    rows = [
        {"what": what, "count": len(found), "consequence": consequence}
        | {"thin": None if subject == "airline" else sum(row["is_thin"] for row in found)}
        for subject, (what, consequence) in consequences.items()
        if (found := estimated(report, subject))
    ]
    fields = (
        Field("what", "Estimated"),
        Field("count", "How many", Style.COUNT),
        Field("thin", "On thin evidence", Style.COUNT, "desk"),
        Field("consequence", "What rests on them", Style.PROSE),
    )
    note = "No table gave these, so the past twelve months' tickets stand in. Tickets flown count at what was paid."
    return Listing("Estimates", note, fields, rows)


def estimated_fares(report: Report) -> Listing:
    planned = {(key_of(line), line["airline"].casefold()): line["planned_tickets"] for line in report.plan}
    rows = []
    for row in estimated(report, "fare"):
        tickets = planned.get((key_of(row), row["airline"].casefold()), 0)
        rows.append(_with_evidence(row) | {"tickets": tickets, "spend": tickets * row["price"]})
    rows.sort(key=lambda row: (-row["spend"], -row["tickets_seen"] * row["price"]))
    fields = (
        *market_fields(rows),
        Field("airline", "Airline"),
        *_EVIDENCE,
        Field("average_paid", "Average paid", Style.CENTS, "desk"),
        Field("price", "Estimated fare", Style.CENTS),
        Field("tickets", "Tickets to buy", Style.COUNT, "desk", summed=True, sparse=True),
        Field("spend", "Spend to come", Style.MONEY, "desk", summed=True, sparse=True),
    )
    return Listing("Estimated fares", "Ask for quotes from the top: those carry the most money.", fields, rows)


def forecast_demand(report: Report) -> Listing:
    rows = sorted(map(_with_evidence, estimated(report, "demand")), key=lambda row: -row["tickets_forecast"])
    fields = (*market_fields(rows), *_EVIDENCE, Field("tickets_forecast", "Tickets to buy", Style.COUNT, summed=True))
    return Listing("Forecast demand", "The tickets still to buy, beside those of the past twelve months.", fields, rows)


def _with_evidence(row: Row) -> Row:
    return row | labelled(row) | {"evidence": "Thin" if row["is_thin"] else "Enough"}


def _resting_on_fares(report: Report, fares: Listing) -> str:
    if not (spend := sum((row["spend"] for row in fares.rows), Decimal())):
        return "The savings, but not the cost." if report.closed else "The savings, and the choice of airlines."
    share = Figure(share_of(spend, report.total["gross"]) or 0, Style.SHARE)
    return f"The savings, the choice of airlines, and {report.money(spend)} ({share}) of the year's gross fares."
