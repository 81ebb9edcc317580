"""One transaction as rows of tickets."""

from schemas.inputs import Kind, Outcome
from schemas.rows import Row
from schemas.settings import InputSettings
from warehouse.ingest.tickets.hot.fares import fare_of
from warehouse.ingest.tickets.hot.records import Record, Transaction
from warehouse.ingest.tickets.hot.trips import Flight, trip_of

_KINDS = {"TKTT": Kind.SALE, "RFND": Kind.REFUND, "CANX": Kind.VOID, "CANN": Kind.VOID, "RFNC": Kind.VOID}
# Extras, the agency's fee, and the memos and adjustments between an agency and an airline.
_FEES = ("EMD", "MCO", "MPD", "TASF", "ADM", "ACM", "ADNT", "ACNT", "SPCR", "SPDR", "SSAC", "SSAD")


def code_of(transaction: Transaction) -> str:
    return transaction.document.text(72, 4)


def kind_of_code(code: str, settings: InputSettings) -> Kind | Outcome | None:
    """None for a code that neither the handbook nor `[input.transactions]` explains."""
    if kind := _KINDS.get(code) or (Outcome.FEE if code.startswith(_FEES) else None):
        return kind
    word = next((word for name, word in settings.transactions.items() if name.strip().upper() == code.upper()), None)
    return Outcome.FEE if word == "fee" else Kind(word.upper()) if word else None


def rows_of(transaction: Transaction, flights: list[Flight], settings: InputSettings) -> list[Row]:
    """One row, but a refund has one for each ticket that it names."""
    start, document = transaction.start, transaction.document
    kind, fare, issued = kind_of_code(code_of(transaction), settings), fare_of(transaction), document.day(14)
    row: Row = {"row": start.row, "row_count": 1, "document": document.text(26, 14) or None, "tickets": 0}
    if kind not in (Kind.REFUND, Kind.VOID):
        row["conjunction"] = " ".join(filter(None, (each.text(26, 14) for each in transaction["BKS24"][1:]))) or None
    if not isinstance(kind, Kind):
        return [row | {"day": issued, "amount": fare["amount"], "currency": fare["currency"], "left_out": Outcome.FEE}]

    row |= fare | {
        "day": issued,
        "issue_date": issued,
        "airline": start.text(25, 3) or document.text(26, 3),
        "transaction_type": kind,
        "point_of_sale": transaction.country,
        "tour_code": document.text(57, 15) or None,
    }
    if kind is Kind.REFUND:
        return _refunds(row, transaction["BKS45"])
    if kind is Kind.VOID:
        return [row | {"original_document": _named(transaction["BKS45"], 26)}]
    if not transaction["BKS30"] or not (trip := trip_of(flights, document.text(103, 5))):
        raise document.fault("is a ticket without its amounts or its flights")
    if settings.month_of == "travel":
        row["day"] = trip["travel_date"] or issued
    original = _named(transaction["BKS46"], 41)
    if kind is Kind.EXCHANGE or original or any(each.text(26, 10) == "EX" for each in transaction["BKP84"]):
        return [row | trip | {"transaction_type": Kind.EXCHANGE, "original_document": original}]
    return [row | trip | {"tickets": 1}]


def with_penalty_as_fee(rows: list[Row]) -> list[Row]:
    """The airline keeps a penalty, but no contract counts it. It is part of a row, and so is none itself."""
    if not (penalty := rows[0].get("penalty")):
        return rows
    fee = {name: rows[0][name] for name in ("row", "day", "currency")}
    fee |= {"row_count": 0, "tickets": 0, "amount": penalty, "left_out": Outcome.FEE}
    return [rows[0] | {"penalty": penalty if penalty > 0 else None}, *rows[1:], fee]


def _refunds(row: Row, links: list[Record]) -> list[Row]:
    """The first has all the money. The ledger shares it out, as the sales may be in other files."""
    tickets: dict[str | None, int] = {}
    for link in links:
        # Unless the first flight is refunded, the trip was made. A downgrade, with 0000, refunds no flight at all.
        number, coupons = link.text(26, 14) or None, link.text(60, 4)
        tickets[number] = -1 if not coupons or "1" in coupons else tickets.get(number, 0)
    first, *others = (row | {"original_document": name, "tickets": n} for name, n in (tickets or {None: -1}).items())
    no_money = {"row_count": 0, "amount": 0, "published_fare": None, "surcharge": None, "penalty": None}
    return [first, *(other | no_money for other in others)]


def _named(links: list[Record], start: int) -> str | None:
    return next(filter(None, (link.text(start, 14) for link in links)), None)
