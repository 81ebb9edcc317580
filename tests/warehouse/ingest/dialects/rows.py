"""What a dialect says about each entry: rows of values by column, before they are given titles and a locale."""

from decimal import Decimal

from tests.warehouse.ingest.dialects.dialect import ROW_PER_FLIGHT
from tests.warehouse.ingest.dialects.ledger import AIRLINES, CITIES
from tests.warehouse.ingest.dialects.words import LETTERS, WORDS

CENT = Decimal("0.01")
UNSIGNED = ("words", "letters", "D/C", "flag", "status", "refund column", "heading", "own sheet")


def rows_of(ledger, dialect):
    """Pairs of an entry and a row. Money is a `Decimal`, and nothing else is."""
    voided = {entry.original for entry in ledger if entry.kind == "void" and dialect.voids != "credited"}
    changed = {entry.original for entry in ledger}
    for whole in (entry for entry in ledger if entry.original not in voided):
        for entry in _travellers(whole, dialect):
            row = _ticket(entry, dialect) | _marks(entry, dialect, whole in voided)
            shared = whole not in changed and whole.kind == "sale" and whole.serial % 4 == 0
            for part in _cost_centres(row, dialect, shared):
                for line in _flights(entry, part, dialect):
                    yield entry, _money(entry, line, dialect)


def _travellers(entry, dialect):
    if dialect.parties == "counted":
        return [entry]
    return [entry._replace(serial=entry.serial + at, travellers=(name,)) for at, name in enumerate(entry.travellers)]


def supplier(airline, dialect):
    if airline not in AIRLINES:
        return airline.name
    both = f"{airline.code} - {airline.name}"
    return {**airline._asdict(), "capitals": airline.name.upper(), "code and name": both}[dialect.airline]


def _number(entry, dialect):
    prefix = {"13 digits": entry.airline.prefix, "hyphenated": f"{entry.airline.prefix}-", "10 digits": ""}
    return f"{prefix[dialect.key]}{entry.serial}"


def _ticket(entry, dialect):
    words, flown = WORDS[dialect.titles], entry.airline in AIRLINES
    row = {"issue_date": entry.day}
    if dialect.dates == "month and year":
        row = {"year": entry.day.year, "month": words[f"MONTH_{entry.day.month}"]}
    if dialect.key == "booking reference":
        row |= {"booking": entry.booking, "traveller": entry.travellers[0]}
    else:
        row["document"] = _number(entry, dialect)
    if dialect.others == "product column":
        row["travel_type"] = words["AIR" if flown else entry.kind.upper()]
    if dialect.parties == "counted":
        row["tickets"] = len(entry.travellers)
    if dialect.extras == "who and why":
        purpose, online = ("Client visit", "Training", "Conference")[entry.leaves.day % 3], entry.leaves.day % 2
        row |= {"booking": entry.booking, "traveller": entry.travellers[0], "purpose": purpose}
        row |= {"online": words["YES" if online else "NO"], "advance": (entry.leaves - entry.day).days}
    if dialect.extras == "fare details" and flown:
        letter = "YBMHKQ"[entry.leaves.day % 6]
        row |= {"cabin": "Economy", "booking_class": letter, "fare_basis": f"{letter}FLEXBE"}
    if dialect.extras == "savings" and flown:
        row["co2"] = 310 * len(entry.flights) + entry.leaves.day
    return row | {"airline": supplier(entry.airline, dialect), "amount": entry.fare * len(entry.travellers)}


def _marks(entry, dialect, voided):
    """The columns that tell a sale from a refund, a void and an exchange."""
    words, kind = WORDS[dialect.titles], entry.kind if entry.original else "sale"
    flag = {True: words["YES"], False: words["NO"]}
    row = {
        "words and minus": {"transaction_type": words[kind.upper()]},
        "words": {"transaction_type": words[kind.upper()]},
        "letters": {"transaction_type": LETTERS[kind]},
        "D/C": {"side": words["CREDIT" if entry.is_credit else "DEBIT"]},
        "flag": {"refunded": flag[entry.is_credit]},
        "status": {"status": words[{"refund": "REFUNDED", "void": "VOID"}.get(kind, "ISSUED")]},
    }.get(dialect.credits, {})
    if dialect.voids == "status of the sale":
        row["status"] = words["VOID"] if voided else row.get("status", words["ISSUED"])
    if dialect.voids == "flag on the sale":
        row["voided"] = flag[voided]
    if dialect.exchanges == "flagged" or dialect.key == "booking reference":
        row["exchanged"] = flag[kind == "exchange"]
    else:
        row["original_document"] = _number(entry.original, dialect) if kind == "exchange" else None
    return row


def _cost_centres(row, dialect, shared):
    if dialect.splits == "none":
        return [row]
    first = (row["amount"] / 2).quantize(CENT)
    parts = [("CC-4100", 50, first), ("CC-5200", 50, row["amount"] - first)]
    return [
        row
        | {"cost_centre": centre, "amount": row["amount"] if "whole" in dialect.splits else amount}
        | ({"allocation_pct": share} if "percentage" in dialect.splits else {})
        for centre, share, amount in (parts if shared else [("CC-4100", 100, row["amount"])])
    ]


def _flights(entry, row, dialect):
    if not entry.stops:
        return [row]
    if dialect.route not in ROW_PER_FLIGHT:
        return [row | _route(entry, row, dialect)]
    fare, count, lines = row["amount"], len(entry.flights), []
    parts = [(fare * (10 - at) / 10 / count).quantize(CENT) for at in range(1, count)]
    later = {"fare repeated": [fare] * (count - 1), "fare split": parts}.get(dialect.route, [None] * (count - 1))
    amounts = [fare - sum(parts) if dialect.route == "fare split" else fare, *later]
    for at, (origin, destination, day) in enumerate(entry.flights):
        line = {} if at and dialect.route == "continuation rows" else row | {"amount": amounts[at]}
        order = {"numbered": {"segment": at + 1}, "dated": {"travel_date": day}, "bare": {}}[dialect.flights]
        lines.append(line | order | {"origin": origin, "destination": destination})
    return lines


def _route(entry, row, dialect):
    origin, *hubs, destination = entry.way_out
    trip = {"trip": WORDS[dialect.titles]["RETURN" if entry.returns else "ONE_WAY"]}
    ends = {"origin": origin, "destination": destination}
    match dialect.route:
        case "ends":
            return ends | trip
        case "ends and return date":
            return ends | {"travel_date": entry.leaves, "return_date": entry.returns}
        case "city names":
            return {end: CITIES.get(place, place) for end, place in ends.items()} | trip
        case "column per stop":
            return {f"stop {at}": stop for at, stop in enumerate(entry.stops, 1)}
        case "value per flight":
            origins, destinations, _ = zip(*entry.flights, strict=True)
            each = {"airline": [row["airline"]] * len(origins), "origin": origins, "destination": destinations}
            return {column: "||".join(values) for column, values in each.items()}
        case "BRU-FRA:FRA-SIN":
            return {"routing": ":".join(f"{start}-{end}" for start, end, _ in entry.flights)}
        case "via":
            via = "".join(f" via {hub}" for hub in hubs)
            return {"routing": f"{origin}-{destination}{via}{' v.v.' if entry.returns else ''}"}
    between = dialect.route.removeprefix("BRU").partition("FRA")[0]
    return {"routing": (between if entry.kind != "rail" else " - ").join(entry.stops)}


def _money(entry, row, dialect):
    if (amount := row.get("amount")) is None:
        return row
    if dialect.credits not in UNSIGNED and entry.is_credit != (dialect.credits == "signs reversed"):
        amount = -amount
    money = {"amount": amount}
    if dialect.exchanges == "new fare and collection" and entry.kind == "exchange":
        money = {"amount": (amount + amount / entry.fare * entry.original.fare), "exchange_amount": amount}
    if dialect.credits == "refund column":
        money = {"amount": None, "refund_amount": amount} if entry.is_credit else money
    if dialect.currency == "column each":
        money = {"amount": None, f"amount {entry.currency}": amount}
    elif dialect.extras == "taxes and total" and money["amount"]:
        taxes = (amount * (8 + entry.leaves.day) / 100).quantize(CENT)
        money |= {"taxes": taxes, "total": amount + taxes}
    elif dialect.extras == "savings":
        money["lowest"] = round(amount * (70 + entry.leaves.day) / 100, 2)
    return row | money | ({"currency": entry.currency} if dialect.currency == "column" else {})
