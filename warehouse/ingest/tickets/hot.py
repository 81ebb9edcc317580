"""A BSP HOT file's transactions as tickets. The fields with names, birth dates and cards are never read."""

import re
from collections import defaultdict
from contextlib import suppress
from datetime import date, datetime
from itertools import pairwise

import polars as pl

from schemas.inputs import NO_TICKETS, Kind, Outcome, as_tickets
from schemas.inputs.cells import Locale
from schemas.rows import Row
from warehouse.ingest.tickets.findings import Findings
from warehouse.ingest.tickets.hot_records import Record, records_of, transactions
from warehouse.ingest.tickets.journeys import journey, list_unknown_places

_KINDS = {"TKTT": Kind.SALE, "RFND": Kind.REFUND, "CANX": Kind.VOID, "RFNC": Kind.VOID}
# Lowest first. Each has its cabin codes, then the booking classes that most airlines sell in it.
_CABINS = {"economy": ("YM", ""), "premium economy": ("W", "W"), "business": ("CJ", "CJDIZ"), "first": ("FPR", "FA")}


def read_hot(data: bytes, locale: Locale) -> Findings:
    found, records = Findings(locale.file), records_of(data, locale.file)
    header, rows, guessed = next(records), [], 0
    for transaction in transactions(records, header):
        rows.append(row := _ticket(transaction, by_travel=locale.settings.month_of == "travel"))
        guessed += bool(row.get("cabin")) and any(each.type == "BKI63" and not each.text(66, 1) for each in transaction)
    found.rows = as_tickets(pl.DataFrame(rows, schema=NO_TICKETS.schema))
    if header.text(23, 4) == "TEST":
        found.warn("test_file", "is marked TEST, so its tickets may be made up. If so, remove it.")
    if guessed:
        found.warn("cabin_guessed", f"states no cabin for {guessed:,} tickets, so their booking class stands in.")
    list_unknown_places(found.rows, locale.settings, found)
    return found


def _ticket(transaction: list[Record], *, by_travel: bool) -> Row:
    start, records = transaction[0], defaultdict(list)
    for record in transaction:
        records[record.type].append(record)
    if not records["BKS24"]:
        raise start.fault("starts a transaction without a document")
    document, amounts = records["BKS24"][0], records["BKS30"]
    code, issued = document.text(72, 4), document.day(14)
    # A trip's further documents share its transaction, and its amounts.
    row: Row = {
        "file": start.file,
        "row": start.row,
        "row_count": 1,
        "document": document.text(26, 14) or None,
        "tickets": 0,
        "amount": amounts[0].money(41, 11) if amounts else 0,
        "currency": amounts[0].currency if amounts else None,
    }
    if not (kind := _KINDS.get(code)):
        return row | _counted_on(issued) | {"left_out": Outcome.FEE}

    original = next((each.text(26, 14) for each in records["BKS45"]), "")
    flights = records["BKI63"] if kind is Kind.SALE else []
    if kind is Kind.SALE:
        original = next((each.text(41, 14) for each in records["BKS46"]), "")
        kind = Kind.EXCHANGE if original or any(each.text(26, 10) == "EX" for each in records["BKP84"]) else kind
        if not amounts or not (trip := _trip(flights, document.text(103, 5))):
            raise document.fault("is a ticket without its amounts or its flights")
        row |= trip | {"tickets": int(kind is Kind.SALE)}
    elif kind is Kind.REFUND:
        # If the first flight is not refunded, the trip was made.
        coupons = next((each.text(60, 4) for each in records["BKS45"]), "").strip("0")
        row["tickets"] = -1 if not coupons or "1" in coupons else 0
    flown = _flight_day(flights[0]) if by_travel and flights else None
    named = {"airline": start.text(25, 3), "transaction_type": kind, "original_document": original or None}
    return row | _counted_on(flown or issued) | named


def _counted_on(day: date) -> Row:
    return {"day": day, "month": day.replace(day=1)}


def _trip(flights: list[Record], turnaround: str) -> Row | None:
    points = [point for flight in flights for point in (flight.text(53, 5), flight.text(58, 5)) if point]
    if not (trip := journey(points, _longest_stay(flights))):
        return None
    stated = turnaround if re.fullmatch("[A-Z]{3}", turnaround) and turnaround != trip.origin else ""
    cabin = max(map(_cabin, flights), key=list(_CABINS).index)
    return {"origin": trip.origin, "destination": stated or trip.destination, "trip": trip.trip, "cabin": cabin}


def _longest_stay(flights: list[Record]) -> str | None:
    days = [_flight_day(flight) for flight in flights]
    stays = [(leaves - arrives).days for arrives, leaves in pairwise(days) if arrives and leaves]
    if len(stays) < max(len(flights) - 1, 1) or stays.count(max(stays)) > 1:
        return None
    return flights[stays.index(max(stays))].text(58, 5)


def _flight_day(flight: Record) -> date | None:
    """None for an open flight."""
    with suppress(ValueError):
        return datetime.strptime(flight.text(74, 7), "%d%b%y").date()
    return None


def _cabin(flight: Record) -> str:
    stated, booked = flight.text(66, 1), flight.text(72, 2)[:1]
    found = (
        cabin
        for cabin, (codes, classes) in _CABINS.items()
        if (stated in codes if stated else booked and booked in classes)
    )
    return next(found, "economy")
