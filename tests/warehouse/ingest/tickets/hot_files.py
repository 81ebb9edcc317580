"""Writes made-up HOT files, with counters and totals that agree."""

from collections import Counter

NAME, CARD = "TESTER/MADEUP MR", "4111111111111111"


def signed(cents, width=11):
    digits = f"{abs(cents):0{width}}"
    return digits[:-1] + ("}JKLMNOPQR" if cents < 0 else "{ABCDEFGHI")[int(digits[-1])]


def flight(here, there, day, booked="Y", cabin=" "):
    return "BKI63", {53: here, 58: there, 63: "KL", 66: cabin, 72: booked, 74: day, 106: CARD}


def transaction(code, number, cents, *more, issued="260115", currency="EUR2"):
    """Taxes are a tenth of the fare."""
    total = cents * 11 // 10
    records = [
        ("BKS24", {14: issued, 26: number, 72: code, 76: "BRUBRU"}),
        ("BKS30", {41: signed(cents), 63: "BE", 71: signed(total - cents), 120: signed(total), 133: currency}),
        *more,
        ("BAR65", {41: NAME}),
        ("BKP84", {26: "CC", 36: signed(total), 47: CARD}),
    ]
    return [("BKT06", {22: f"{len(records) + 1:03}", 25: number[:3]}), *records], currency, total


def hot_file(*transactions, mode="PROD"):
    totals = Counter({"EUR2": 0})
    for _, currency, total in transactions:
        totals[currency] += total
    records = [
        ("BFH01", {17: "AGE", 20: "230", 23: mode, 39: "000001"}),
        ("BCH02", {18: "260131"}),
        *(record for its, _, _ in transactions for record in its),
        *(("BFT99", {22: signed(total, 15), 133: currency}) for currency, total in totals.items()),
    ]
    return "".join(_line(number, *record) for number, record in enumerate(records, 1))


def _line(number, kind, fields):
    line = f"{kind[:3]}{number:08}{kind[3:]}".ljust(136)
    for start, text in fields.items():
        line = line[: start - 1] + text + line[start - 1 + len(text) :]
    return f"{line}\n"
