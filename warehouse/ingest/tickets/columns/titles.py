"""The titles that name a column: those in the settings, and those that agencies use."""

import re
from collections.abc import Collection
from functools import cache, lru_cache

from schemas.inputs.cells import unit_in_title
from schemas.settings import InputSettings
from warehouse.ingest.formats import Sought, column_name
from warehouse.ingest.tickets.columns.title_words import suggested_by

# For each column, its own name and then these, the likeliest first. A bare "passenger" or "name" is never read.
_TITLES = {
    "month": "issue month, invoice month, year month, period, monat, mois, maand",
    "issue_date": (
        "date of issue, date issued, issued, ticket issue date, ticketing date, ticket date, transaction date, "
        "invoice date, purchase date, booking date, date, ausstellungsdatum, rechnungsdatum, date d émission, datum"
    ),
    "travel_date": (
        "departure date, date of travel, flight date, depart date, outbound date, trip start date, travel start date, "
        "start date, reisedatum, abflugdatum, date de départ, vertrekdatum"
    ),
    "return_date": "date of return, inbound date",
    "airline": (
        "validating carrier code, validating carrier, carrier validating, validating airline, ticketing airline, "
        "ticketing carrier, plating carrier, airline code, carrier code, carrier, air carrier, airline name, "
        "carrier name, marketing carrier, vendor code, vendor name, vendor, supplier name, supplier, "
        "fluggesellschaft, compagnie, maatschappij"
    ),
    "origin": (
        "origin airport code, origin code, origin city code, origin airport, departure airport code, "
        "departure airport, origin city name, origin city, departure city, from destination, from, "
        "journey start point, abflugort, von, origine"
    ),
    "destination": (
        "destination airport code, destination code, destination city code, destination airport, "
        "arrival airport code, arrival airport, destination city name, destination city, arrival city, "
        "to destination, to, journey finish point, zielort, nach, bestemming"
    ),
    "routing": "route, itinerary, full routing, ticket routing, city pair, strecke, parcours",
    "cabin": (
        "cabin class, cabin class name, cabin name, travel class, class of travel, class of service, service class, "
        "class, klasse, classe"
    ),
    "trip": "trip type, ticket single or return, single or return, one way or return, ow rt, journey type",
    "tickets": (
        "number of tickets, no of tickets, ticket count, net tickets, number of travellers, number of travelers, "
        "number of passengers, passenger count, pax count, quantity, qty"
    ),
    "amount": (
        "base fare, base amount, base fare amount, fare before tax, fare before taxes, fare excl tax, net fare, "
        "fare amount, air fare, fare, tarif"
    ),
    "total": (
        "total amount, total fare, total cost, total cost ex vat, total price, total paid, ticket total, "
        "flight gross amount, gross amount, gross fare, paid fare, ticket amount, ticket price, ticket value, "
        "invoice amount, amount, price, cost, spend, betrag, preis, montant, bedrag"
    ),
    "taxes": "tax, tax amount, total tax, total taxes, taxes and fees, airport taxes",
    "currency": (
        "currency code, ticket currency, invoice currency, transaction currency, ccy, curr, währung, devise, valuta"
    ),
    "document": (
        "ticket number, ticket no, ticket n, ticket nr, ticket num, ticket code, e ticket number, tkt number, tkt no, "
        "ticket, document number, document no, ticketnummer, numéro de billet"
    ),
    "original_document": (
        "original ticket number, original ticket no, original ticket, original document number, "
        "exchanged ticket number, related ticket number, related document"
    ),
    "transaction_type": "transaction, transaction code, trans type, document type, doc type, type",
    "travel_type": "product type, product, service type, travel mode, mode of travel, mode, line of business",
    "segment": "segment number, segment no, coupon number, coupon no, coupon, leg number, leg no",
    "share_pct": "share, market share, market share pct, ticket share, ticket share pct",
    "amount_share_pct": "spend share, spend share pct, amount share",
    "market_tickets": "market total tickets",
    "market_amount": "market total amount, market spend, market total",
    "children": "child, chd, no of children, number of children",
    "year": "calendar year, issue year, travel year, jahr, année, jaar, ano, año",
    "true_destination": "final destination, main destination, trip destination, turnaround, turnaround point",
    "refund_amount": (
        "refunded amount, amount refunded, refund value, refunded fare, credit amount, refund, refunds, credit"
    ),
    "exchange_amount": "additional collection, add collect, add coll, adc, fare difference, additional fare",
    "allocation_pct": "allocation, split pct, split, allocation percentage, cost share pct, anteil, anteil pct",
    "booking_class": "rbd, booking code, booking class code, fare class, reservation class, buchungsklasse",
    "fare_basis": "fare basis code, fbc, farebase, tarifbasis",
    "point_of_sale": "pos, pos country, point of sale country, country of sale, issuing country, ticketing country",
    "tour_code": "tourcode, deal code, contract code",
    "published_fare": (
        "published fare amount, published base fare, public fare, fare before discount, undiscounted fare"
    ),
    "surcharge": "surcharges, yq yr, yq, carrier surcharge, carrier surcharges, fuel surcharge, yq amount, yq tax",
    "second_surcharge": "yr, yr amount, yr tax",
    "penalty": "penalties, penalty amount, cancellation penalty, cancellation fee, change fee, change penalty",
}
KNOWN = {column: [column, *titles.split(", ")] for column, titles in _TITLES.items()}
KNOWN["amount"].remove("amount")  # in an agency's export, a bare amount tends to be the total


NUMBERED_ROUTING = r"(?:routing|route|station|stop|airport|arpt|apt|city|point)(\d+)"

# An export needs one column of each.
NEEDED = (
    ("issue_date", "travel_date", "month"),
    ("airline",),
    ("destination", "routing", "routing 1", "true_destination"),
    ("amount", "total", "market_amount"),
)


def is_complete(columns: Collection[str]) -> bool:
    return all(any(column in columns for column in choice) for choice in NEEDED)


def mapped(titles: list[str], settings: InputSettings) -> dict[str, int]:
    found = ((column, place_of(title, titles)) for column, its in settings.columns.items() for title in reversed(its))
    return {column: place for column, place in found if place is not None}


def place_of(title: str, titles: list[str]) -> int | None:
    names, name = [column_name(each) for each in titles], column_name(title)
    return names.index(name) if name and name in names else None


@lru_cache(maxsize=10_000)
def title_key(title: str) -> str:
    """ "Ticket No." and "TicketNo" are one title, and so are "Fare in CHF" and "Fare"."""
    words = column_name(title).split("_")
    if len(words) > 1 and unit_in_title(words[-1]) == words[-1].upper():
        words = words[: -2 if words[-2] == "in" else -1]
    return "".join(words)


def sought_columns(settings: InputSettings) -> Sought:
    def recognise(titles: list[str]) -> set[str]:
        # A row of tickets has words like "airline" too, but also figures.
        is_worded = not any(re.fullmatch(r"[\W\d]*\d[\W\d]*", title) for title in titles)
        columns = (listed_as(title) or (next(iter(suggested_by(title)), "") if is_worded else "") for title in titles)
        return {*mapped(titles, settings), *filter(None, columns)} - switched_off(settings)

    return Sought(table="bsp", recognise=recognise, is_complete=is_complete, adds_up=True)


def switched_off(settings: InputSettings) -> set[str]:
    return {column for column, its in settings.columns.items() if "" in its}


def listed_as(title: str) -> str | None:
    key = title_key(title)
    return "routing 1" if re.fullmatch(NUMBERED_ROUTING, key) else _listed().get(key)


@cache
def _listed() -> dict[str, str]:
    return {title_key(title): column for column, titles in reversed(KNOWN.items()) for title in titles}
