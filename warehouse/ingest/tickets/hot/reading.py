"""A whole transmission as tickets, and what there is to say about it."""

import re
from collections.abc import Iterator
from decimal import Decimal

import polars as pl

from schemas.inputs import NO_TICKETS, Outcome, as_tickets
from schemas.inputs.cells import Locale
from schemas.problems import QUESTION, Choice, Problem
from schemas.rows import Row
from schemas.words import counted
from warehouse.ingest.tickets.findings import Findings
from warehouse.ingest.tickets.hot.customers import Marked, marks_of, sifted
from warehouse.ingest.tickets.hot.fares import is_net_reported
from warehouse.ingest.tickets.hot.records import Transaction, files_in, records_of
from warehouse.ingest.tickets.hot.transactions import code_of, kind_of_code, rows_of, with_penalty_as_fee
from warehouse.ingest.tickets.hot.trips import Flight
from warehouse.reference import city_of

_MEANINGS = {
    "fee": "It is no flight",
    "sale": "It sells a ticket",
    "refund": "It refunds one",
    "void": "It cancels one",
}


def read_hot(data: bytes, locale: Locale) -> Findings:
    found, read, is_test = Findings(locale.file), [], False
    for header, its in files_in(records_of(data, locale.file)):
        is_test |= header.text(23, 4) == "TEST"
        read += [_marked(transaction, locale) for transaction in its]
    kept, warnings = sifted(read, locale)
    firsts = [rows[0] for rows in kept if rows[0].get("left_out") is not Outcome.FILTERED]
    if locale.upgraded:
        warnings += _keep_cities(firsts, locale)
    rows = pl.DataFrame([row for its in kept for row in with_penalty_as_fee(its)], schema=NO_TICKETS.schema)
    found.rows = as_tickets(rows.with_columns(file=pl.lit(locale.file), month=pl.col("day").dt.month_start()))

    if is_test:
        found.warn("test_file", "is marked TEST, so its tickets may be made up. If so, remove it.")
    if guessed := sum(row["cabin_guessed"] for row in firsts):
        message = f"states no known cabin for {counted(guessed, 'ticket')}, so the booking class stands in."
        found.warn("cabin_guessed", message)
    found.warnings += [*warnings, *_net_fares(firsts, locale)]
    found.errors += _unknown_codes(firsts, locale)
    return found


def _marked(transaction: Transaction, locale: Locale) -> Marked:
    """The first row also notes what the warnings need, which is not stored."""
    flights = [Flight.of(record) for record in transaction["BKI63"]]
    rows = rows_of(transaction, flights, locale.settings)
    rows[0] |= {
        "code": code_of(transaction),
        "turnaround": transaction.document.text(103, 5),
        "is_net": is_net_reported(transaction),
        "cabin_guessed": "cabin" in rows[0] and not all(flight.stated_cabin for flight in flights),
    }
    return Marked(rows, marks_of(transaction))


def _keep_cities(rows: list[Row], locale: Locale) -> Iterator[Problem]:
    """Earlier releases published a stated city as the market. It stays one, unless that splits a market in two."""
    trips = [row for row in rows if "destination" in row]
    unstated = {row["destination"] for row in trips if not row["turnaround"]}
    renamed = {}
    for row in trips:
        city, airport = row["turnaround"], row["destination"]
        if city and city != airport and city == city_of(airport) != city_of(row["origin"]) and airport not in unstated:
            row["destination"], renamed[city] = city, airport
    for city, airport in renamed.items():
        if not locale.settings.cities and city not in locale.settings.places:
            choice = Choice("input.places", city, airport)
            message = f"has tickets to {airport} that count under its city, {city}. If both are markets, set {choice}."
            yield Problem(file=locale.file, kind="turnaround_city", message=message, choices=(choice,))


def _net_fares(rows: list[Row], locale: Locale) -> Iterator[Problem]:
    if net := [row for row in rows if row.get("published_fare") not in (None, row["amount"])]:
        message = (
            f"has {counted(len(net), 'transaction')} at a net fare. What the company paid counts, and the published "
            "fare is kept beside it. Do not enter that discount as a contract too, or it is taken off twice."
        )
        at_stake = sum((row["published_fare"] - row["amount"] for row in net), Decimal(0))
        in_ours = all(row["currency"] == locale.currency for row in net)
        place = {"file": locale.file, "row": net[0]["row"]}
        yield Problem(**place, kind="net_fare", message=message, at_stake=abs(at_stake) if in_ours else None)
    fares = (row for row in rows if row["is_net"] and row["amount"] and "transaction_type" in row)
    if gross := [row for row in fares if row["published_fare"] is None]:
        message = (
            f"has {counted(len(gross), 'transaction')} marked as net, but without the net fare. "
            "The published fare counts, which may be more than the company paid."
        )
        yield Problem(file=locale.file, row=gross[0]["row"], kind="net_fare_missing", message=message)


def _unknown_codes(rows: list[Row], locale: Locale) -> Iterator[Problem]:
    for code, row in {row["code"]: row["row"] for row in reversed(rows)}.items():
        if kind_of_code(code, locale.settings):
            continue
        # Anything else may be part of a name that slid here.
        shown = code if re.fullmatch("[A-Z0-9]{0,4}", code) else "????"
        choices = tuple(Choice("input.transactions", shown, word, means) for word, means in _MEANINGS.items())
        message = (
            f"is not a known transaction code. If it is no flight, set {choices[0]}. "
            'Otherwise give it "sale", "refund", "void" or "exchange" there.'
        )
        yield Problem(file=locale.file, row=row, value=shown, kind=QUESTION, message=message, choices=choices)
