"""Which column of an export is which, by the mapping in the settings and by the titles that agencies use."""

import re
from collections.abc import Collection
from functools import lru_cache

from schemas.inputs.cells import unit_in_title
from schemas.settings import InputSettings
from warehouse.ingest.formats import Sought, column_name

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
        "true destination, destination airport code, destination code, destination city code, destination airport, "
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
}
KNOWN = {column: [column, *titles.split(", ")] for column, titles in _TITLES.items()}
KNOWN["amount"].remove("amount")  # in an agency's export, a bare amount tends to be the total

# An export needs one column of each.
NEEDED = (
    ("issue_date", "travel_date", "month"),
    ("airline",),
    ("destination", "routing", "routing 1"),
    ("amount", "total", "market_amount"),
)


def sought_columns(settings: InputSettings) -> Sought:
    return Sought(
        table="bsp", recognise=lambda titles: recognise(titles, settings), is_complete=is_complete, adds_up=True
    )


def is_complete(columns: Collection[str]) -> bool:
    return all(any(column in columns for column in choice) for choice in NEEDED)


def recognise(titles: list[str], settings: InputSettings) -> dict[str, int]:
    """Each column's place. A routing may be spread over numbered columns."""
    places, keys = mapped(titles, settings), [title_key(title) for title in titles]
    unwanted = {column for column, its in settings.columns.items() if "" in its} | (
        {"amount"} if "total" in places else set()
    )
    for column, known in KNOWN.items():
        found = (keys.index(key) for key in map(title_key, known) if key in keys)
        if column not in unwanted and (free := [place for place in found if place not in places.values()]):
            places.setdefault(column, free[0])
    if "routing" not in {*places, *unwanted}:
        numbered = (re.fullmatch(r"(?:routing|route)(\d+)", key) for key in keys)
        parts = sorted((int(number[1]), place) for place, number in enumerate(numbered) if number)
        places |= {f"routing {number}": place for number, (_, place) in enumerate(parts, 1)}
    if "amount" in places or "total" not in places or "total" not in keys[places["total"]]:
        places.pop("taxes", None)  # only a total is sure to hold them
    if "amount" in places:
        places.pop("total", None)
    money = places.get("amount", places.get("total"))
    if money is not None and (unit_in_title(titles[money]) or "").isalpha() and "currency" not in settings.columns:
        places.pop("currency", None)  # beside "Fare EUR", it is that of another column
    return places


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
