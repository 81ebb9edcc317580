"""Where the bookings have not followed the plan that was in force."""

from collections import defaultdict
from decimal import Decimal

import polars as pl

from schemas.published import MARKET
from schemas.rows import Row
from schemas.settings import BASE
from warehouse.present.reports.figures import Style, share_of
from warehouse.present.reports.listing import Field, Listing
from warehouse.present.reports.report import Report
from warehouse.present.reports.topics.markets import MarketKey, by_market, key_of, labelled, market_fields
from warehouse.present.reports.topics.savings import missed

FaresPaid = dict[tuple[MarketKey, str], Decimal]


def judged(report: Report) -> list[Row]:
    """The year's purchases in the months and markets that a plan covered. A month's net refund is no booking."""
    covered = pl.col("planned_share_pct").is_not_null()
    bought = report.tables["actuals"].filter(covered, pl.col("month") < report.as_of, year_start=report.year_start)
    return bought.with_columns(pl.col("tickets").clip(0)).to_dicts()


def off_plan(report: Report) -> Listing:
    """Where no plan was in force for any booking, there is nothing to say."""
    if not (purchases := judged(report)):
        return Listing("Off plan", "", [], [])
    prices = _prices(report)
    rows = [row for bought in by_market(purchases).values() if (row := _leaked(bought, prices))]
    rows.sort(key=lambda row: (-(row["extra"] or 0), -row["off_plan"]))
    fields = [
        *market_fields(rows),
        Field("tickets", "Tickets booked", Style.COUNT, "desk", summed=True),
        Field("off_plan", "Off plan", Style.COUNT, summed=True),
        Field("off_plan_pct", "Share off plan", Style.SHARE, "desk"),
        Field("too_many", "Too many with"),
        Field("too_few", "Too few with"),
        Field("extra", "Extra paid, estimated", Style.MONEY, summed=True),
    ]
    first, last = (end(row["month"] for row in purchases) for end in (min, max))
    months = f"in {last:%B %Y}" if first == last else f"from {first:%B %Y} to {last:%B %Y}"
    note = (
        f"Tickets booked {months} beyond the share that the plan then in force gave an airline. The estimate prices "
        "them at each airline's average for the year, after discounts, and leaves out travellers' time and tiers lost."
    )
    return Listing("Off plan", note, fields, rows, f"Every market was booked as planned {months}.", lead=missed(report))


def _leaked(bought: list[Row], prices: FaresPaid) -> Row | None:
    """Months are netted, so that a market with one ticket a month can follow a split."""
    monthly: dict[object, int] = defaultdict(int)
    for row in bought:
        monthly[row["month"]] += row["tickets"]
    surplus: dict[str, Decimal] = defaultdict(Decimal)
    for row in bought:
        surplus[row["airline"].casefold()] += row["tickets"] - monthly[row["month"]] * row["planned_share_pct"] / 100
    # The published shares are rounded.
    off = int(round(sum((each for each in surplus.values() if each > 0), Decimal()), 2))
    if not off:
        return None
    spelled, key = {row["airline"].casefold(): row["airline"] for row in bought}, key_of(bought[0])
    is_priced = all((key, airline) in prices for airline in surplus)
    return labelled(bought[-1]) | {
        "tickets": sum(monthly.values()),
        "off_plan": off,
        "off_plan_pct": share_of(off, sum(monthly.values())),
        "too_many": spelled[max(surplus, key=surplus.__getitem__)],
        "too_few": spelled[min(surplus, key=surplus.__getitem__)],
        "extra": sum(tickets * prices[key, airline] for airline, tickets in surplus.items()) if is_priced else None,
    }


def _prices(report: Report) -> FaresPaid:
    """What a ticket costs after discounts, in the year's latest plan that has any of them."""
    tickets = pl.col("flown_tickets") + pl.col("planned_tickets")
    lines = (
        report.tables["plan"]
        .filter(pl.col("as_of") <= report.as_of, tickets > 0, year_start=report.year_start, scenario=BASE)
        .sort("as_of")
        .unique(["airline", *MARKET], keep="last", maintain_order=True)
        .select("airline", *MARKET, "paid", tickets=tickets)
    )
    return {(key_of(line), line["airline"].casefold()): line["paid"] / line["tickets"] for line in lines.to_dicts()}
