"""The booking policy: what the travel agency should book for the rest of the year."""

from collections import defaultdict
from decimal import Decimal

from schemas.rows import Row
from warehouse.present.reports.figures import Figure, Style, share_of
from warehouse.present.reports.listing import Field, Listing
from warehouse.present.reports.report import Report
from warehouse.present.reports.topics.markets import (
    MarketKey,
    by_market,
    key_of,
    labelled,
    largest_first,
    market_fields,
)

Ranking = list[tuple[str, Decimal | None]]


def booking_policy(report: Report) -> Listing:
    """It holds no prices, so that it can go to the agency."""
    if report.closed:
        return Listing("Booking policy", "", [], [], "This year is over. The next year's report has the policy.")
    before = by_market(report.previous.plan) if report.previous else {}
    dropped = {key: [line | {"planned_tickets": 0} for line in lines] for key, lines in before.items() if ranked(lines)}
    now, usual_bookings = largest_first(report.plan), _usual_bookings(report)
    rows = []
    for key, lines in (now | {key: lines for key, lines in dropped.items() if key not in now}).items():
        ranking = ranked(lines)
        (first, first_pct), (second, second_pct) = [*ranking, (None, None), (None, None)][:2]
        earlier, usual = ranked(before.get(key, [])), usual_bookings.get(key, [])
        change = _change(earlier, ranking) if report.previous else _break_with(usual, first)
        rows.append(
            labelled(lines[0])
            | {"first": first, "first_pct": first_pct, "second": second, "second_pct": second_pct}
            | {"others": mix(ranking[2:]), "tickets": sum(line["planned_tickets"] for line in lines)}
            | change
        )
    rows.sort(key=lambda row: (not row["tickets"], "emphasis" not in row))
    has_seconds = any(row["second"] for row in rows)
    fields = [
        *market_fields(rows),
        Field("first", "First airline"),
        Field("first_pct", "Target share", Style.PERCENT),
        Field("second", "Second airline", needs="phone" if has_seconds else "sheet"),
        Field("second_pct", "Its target share", Style.PERCENT, "desk" if has_seconds else "sheet"),
        Field("others", "Others", needs="desk", sparse=True),
        Field("tickets", "Tickets to buy", Style.COUNT, "desk"),
    ]
    note = f"Book these shares from {report.as_of:%B %Y} to the end of the contract year."
    if report.previous or usual_bookings:
        since = f"since {report.previous.as_of:%B %Y}" if report.previous else "from past bookings"
        fields.append(Field("change", f"Change {since}", Style.PROSE, "desk"))
        is_shaded = any("emphasis" in row for row in rows)
        note += " Markets with a new first airline come first, shaded." if is_shaded else " No first airline changes."
    else:
        note += " This is the first plan, so there are no changes to show."
    return Listing("Booking policy", note, fields, rows, "There is nothing to buy.")


def shifts(report: Report) -> dict[str, Decimal]:
    """The tickets that each airline gains, against booking each market as usual."""
    usual_bookings = _usual_bookings(report)
    gains: dict[str, Decimal] = defaultdict(Decimal)
    for line in report.plan:
        usual = usual_bookings.get(key_of(line), [])
        for flown in usual:
            moved = Decimal(line["planned_tickets"] * flown["flown_tickets"]) / sum(h["flown_tickets"] for h in usual)
            gains[line["airline"].casefold()] += moved
            gains[flown["airline"].casefold()] -= moved
    return gains


def ranked(lines: list[Row], counting: str = "planned_tickets") -> Ranking:
    """A market's airlines, with their shares of its tickets."""
    wanted = sorted((-line[counting], line["airline"]) for line in lines if line[counting])
    return [(airline, share_of(-tickets, -sum(each for each, _ in wanted))) for tickets, airline in wanted]


def mix(ranking: Ranking) -> str:
    """Like "KL 80%, SN 20%"."""
    return ", ".join(f"{airline} {Figure(share, Style.SHARE)}" for airline, share in ranking)


def _usual_bookings(report: Report) -> dict[MarketKey, list[Row]]:
    """How each market has been flown this year or, before any ticket, in the year just settled."""
    history = report.other_year if report.other_year and not report.total["flown_tickets"] else report
    return by_market(line for line in history.plan if line["flown_tickets"] > 0)


def _break_with(usual: list[Row], first: str | None) -> Row:
    """What a first plan changes."""
    flown = ranked(usual, "flown_tickets")
    leaders = {airline.casefold() for airline, share in flown if share == flown[0][1]}
    if not first or not flown or first.casefold() in leaders:
        return {}
    return {"change": f"New first airline; was booked {mix(flown)}", "emphasis": "alert"}


def _change(before: Ranking, now: Ranking) -> Row:
    """Another first airline is what the agency must not overlook."""
    if mix(before).casefold() == mix(now).casefold():
        return {}
    if not now:
        return {"change": f"Nothing left to buy; was {mix(before)}"}
    if not before:
        return {"change": "New in the policy"}
    if before[0][0].casefold() != now[0][0].casefold():
        return {"change": f"New first airline; was {mix(before)}", "emphasis": "alert"}
    return {"change": f"Was {mix(before)}"}
