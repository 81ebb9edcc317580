"""Writes made-up HOT files, with counters and totals that agree. The fuzzer uses it too."""

from collections import Counter

NAME, CARD = "TESTER/MADEUP MR", "4111111111111111"
Record = tuple[str, dict[int, str]]
"""Its type, and each field's text by its start."""
Transaction = tuple[list[Record], str, int]
"""Its records, currency and total."""


def signed(cents: int, width: int = 11) -> str:
    digits = f"{abs(cents):0{width}}"
    return digits[:-1] + ("}JKLMNOPQR" if cents < 0 else "{ABCDEFGHI")[int(digits[-1])]


def flight(
    here: str, there: str, day: str, booked: str = "Y", cabin: str = " ", stop: str = "O", basis: str = ""
) -> Record:
    return "BKI63", {42: stop, 53: here, 58: there, 63: "KL", 66: cabin, 72: booked, 74: day, 91: basis, 106: CARD}


def conjunction(number: str) -> Record:
    return "BKS24", {26: number, 45: "CNJ", 72: "TKTT"}


def refunding(number: str, coupons: str = "1200") -> Record:
    return "BKS45", {26: number, 60: coupons}


def replacing(number: str) -> Record:
    return "BKS46", {41: number}


def transaction(
    code: str,
    number: str,
    cents: int,
    *more: Record,
    issued: str = "260115",
    currency: str = "EUR2",
    taxes: list[tuple[str, int]] | None = None,
    net: int | None = None,
    paid: int = 0,
    customer: str = "",
    agreement: str = "",
    agent: str = "08212341",
    tour: str = "",
    turnaround: str = "",
) -> Transaction:
    """Unless they are given, taxes are a tenth of the fare. `net` and `paid` are those of a net fare."""
    taxes = [("BE", cents * 11 // 10 - cents)] if taxes is None else taxes
    total = cents + sum(tax for _, tax in taxes)
    amounts = [{41: signed(cents), 52: signed(net or 0), 120: signed(total), 133: currency}]
    amounts += [{41: signed(0), 120: signed(0), 133: currency} for _ in taxes[3::3]]
    for index, (name, tax) in enumerate(taxes):
        amounts[index // 3] |= {63 + index % 3 * 19: name, 71 + index % 3 * 19: signed(tax)}
    records = [
        ("BKS24", {14: issued, 26: number, 48: agent, 57: tour, 72: code, 76: "BRUBRU", 103: turnaround}),
        *(("BKS30", fields) for fields in amounts),
        *([("BKS39", {104: signed(paid), 133: currency})] if paid else []),
        *more,
        ("BAR65", {41: NAME}),
        ("BKP84", {26: "CC", 36: signed(total), 47: CARD}),
    ]
    start = {20: "" if net is None else "NR", 22: f"{len(records) + 1:03}", 25: number[:3], 28: agreement, 38: customer}
    return [("BKT06", start), *records], currency, total


def hot_file(*transactions: Transaction, mode: str = "PROD", revision: str = "230", country: str = "BE") -> str:
    totals = Counter({"EUR2": 0})
    for _, currency, total in transactions:
        totals[currency] += total
    records = [
        ("BFH01", {17: "AGE", 20: revision, 23: mode, 37: country, 39: "000001"}),
        ("BCH02", {18: "260131"}),
        *(record for its, _, _ in transactions for record in its),
        *(("BFT99", {22: signed(total, 15), 133: currency}) for currency, total in totals.items()),
    ]
    return "".join(_line(number, *record) for number, record in enumerate(records, 1))


def _line(number: int, kind: str, fields: dict[int, str]) -> str:
    line = f"{kind[:3]}{number:08}{kind[3:]}".ljust(136)
    for start, text in fields.items():
        line = line[: start - 1] + text + line[start - 1 + len(text) :]
    return f"{line}\n"
