"""A user who knows what the file means, and says so only when asked."""

import re

from schemas.problems import Choice
from schemas.settings.reading import EXPORT_COLUMNS
from tests.warehouse.ingest.dialects.ledger import AGENCY, AIRLINES, CITIES, RAILWAY, RATES
from tests.warehouse.ingest.dialects.rows import supplier
from tests.warehouse.ingest.dialects.sheets import title
from tests.warehouse.ingest.dialects.words import LETTERS, SIGNS, WORDS

HARMLESS = ("traveller", "purpose", "online", "advance", "cabin", "booking_class", "fare_basis", "lowest", "co2")
DATE_ORDERS = {"%d": "day_first", "%m": "month_first", "%b": "month_first"}
ROLES = {
    "side": "transaction_type",
    "refunded": "transaction_type",
    "voided": "status",
    "exchanged": "status",
    "stop": "routing",
}
INSTEAD = {"issue_date": ("month", "year"), "destination": ("routing",)}
"""What the user names, when asked for a column that the file does not have."""


def true_settings(columns, dialect):
    """Every setting that is true of the file, as its section, key and one value."""
    words = WORDS[dialect.titles]
    for column in columns:
        name = column.split()[0]
        role = "document" if name == "booking" and "document" not in columns else ROLES.get(name, name)
        for its in dict.fromkeys(title(column, dialect, currency) for currency in RATES):
            if role in EXPORT_COLUMNS:
                yield "input.columns", role, its
            if name in (*HARMLESS, "cost_centre", "trip", "taxes", "total") or role == "booking":
                yield "input", "ignore", its
    if "tickets" not in columns:
        yield "input.columns", "tickets", ""
    kinds = {words[kind.upper()]: kind for kind in LETTERS} | {words["ISSUED"]: "sale", words["REFUNDED"]: "refund"}
    kinds |= {words["DEBIT"]: "sale", words["CREDIT"]: "refund", words["SALES"]: "sale", words["REFUNDS"]: "refund"}
    kinds |= {letter: kind for kind, letter in LETTERS.items()}
    yield from (("input.transactions", word, kind) for word, kind in kinds.items())
    yield from (("input.airlines", supplier(airline, dialect), airline.code) for airline in AIRLINES)
    yield from (("input.places", city, code) for code, city in CITIES.items())
    yield from (("input.currencies", sign, code) for code, sign in SIGNS.items())
    yield from (("input.leave_out", words["airline"], other.name) for other in (RAILWAY, AGENCY))
    yield from (("input.leave_out", words["travel_type"], words[other]) for other in ("RAIL", "FEE"))
    yield "input.keep", words["travel_type"], words["AIR"]
    yield "input.leave_out", words["voided"], words["YES"]
    if dialect.voids == "status of the sale":
        yield "input.leave_out", words["status"], words["VOID"]
    yield "input", "decimal_mark", dialect.numbers[-3]
    yield "input", "date_order", DATE_ORDERS.get(dialect.dates[:2], "year_first")
    yield "input", "year", 2026
    yield "input", "flight_amounts", "repeat" if dialect.route == "fare repeated" else "add"
    yield "input", "split_amounts", "repeat" if "whole" in dialect.splits else "add"
    yield "input", "purchases", "negative" if dialect.credits == "signs reversed" else "positive"


def answers(problem, truths):
    """What the message spells out and is true. Failing that, what is true of the setting that it names."""
    said = f"{problem['column']}: {problem['message']}"
    listed = [Choice(section, key, (value,) if _is_list(section, key) else value) for section, key, value in truths]
    if spelled_out := [choice for choice in listed if str(choice) in said]:
        return spelled_out[:1]
    there = [choice for choice in listed if f"[{choice.section}]" in said and choice.key != "ignore"]
    named = [it for it in there if _is_named(it, problem["column"], said)]
    # Sent to a row, the user finds its kind of transaction there, or that it is the fee and has no route.
    return named or [it for it in there if it.section == "input.transactions" or it.value == (AGENCY.name,)]


def _is_named(choice, column, said):
    if choice.section == "input.columns":
        return choice.key in (column, *INSTEAD.get(column, ()))
    return re.search(rf"\b{re.escape(choice.key)}\b", said)


def _is_list(section, key):
    return section in ("input.keep", "input.leave_out") or key == "ignore"
