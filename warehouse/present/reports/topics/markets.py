"""Rows by market, and the plan market by market."""

from collections.abc import Iterable, Sequence

from schemas.published import MARKET
from schemas.rows import Row
from tco_model import Market
from warehouse.present.reports.figures import Style
from warehouse.present.reports.listing import Field, Listing
from warehouse.present.reports.report import Report

MarketKey = tuple[str, ...]


def key_of(row: Row) -> MarketKey:
    """Runs may spell a market differently."""
    return tuple((row[column] or "").casefold() for column in MARKET)


def by_market(rows: Iterable[Row]) -> dict[MarketKey, list[Row]]:
    markets: dict[MarketKey, list[Row]] = {}
    for row in rows:
        markets.setdefault(key_of(row), []).append(row)
    return markets


def largest_first(plan: Sequence[Row]) -> dict[MarketKey, list[Row]]:
    return dict(sorted(by_market(plan).items(), key=lambda market: -sum(line["gross"] for line in market[1])))


def labelled(row: Row) -> Row:
    """The market's columns, and its name."""
    parts = {column: row[column] or "" for column in MARKET}
    trip = parts["trip"].replace("_", " ")
    return parts | {"trip": trip, "market": str(Market(**parts)), "region": row.get("region")}


def market_fields(rows: Sequence[Row]) -> list[Field]:
    """The name or, for a sheet's filters, the parts of it. A part that no market fills in is left out."""
    parts = [column for column in MARKET if any(row[column] not in ("", "return") for row in rows)]
    return [
        Field("market", "Market", page_only=len(parts) > 1),
        *(Field(column, column.capitalize(), needs="sheet") for column in parts if len(parts) > 1),
        Field("region", "Region", needs="sheet", sparse=True),
    ]


def markets(report: Report) -> Listing:
    rows = [
        line
        | labelled(line)
        | {"discounts": line["gross"] - line["paid"]}
        | {"fare": "Estimated" if line["price_source"] == "estimate" and line["planned_tickets"] else None}
        for lines in largest_first(report.plan).values()
        for line in sorted(lines, key=lambda line: -line["share_pct"])
    ]
    fields = [
        *market_fields(rows),
        Field("airline", "Airline"),
        Field("flown_tickets", "Tickets flown", Style.COUNT, summed=True, sparse=True),
        Field("planned_tickets", "Tickets to buy", Style.COUNT, summed=True, sparse=True),
        Field("share_pct", "Share of market", Style.PERCENT),
        Field("gross", "Gross fares", Style.MONEY, "desk", summed=True),
        Field("discounts", "Discounts", Style.MONEY, "desk", summed=True),
        Field("paid", "Paid", Style.MONEY, "desk", summed=True),
        Field("co2_tonnes", "Tonnes of CO2", Style.TENTHS, "desk", summed=True, sparse=True),
        Field("fare", "Fare", needs="desk", sparse=True),
    ]
    return Listing(
        "Markets", "Each airline's tickets and share over the whole year, largest market first.", fields, rows
    )
