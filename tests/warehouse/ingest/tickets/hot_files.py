"""Writes made-up HOT files, with counters and totals that agree."""

from collections import Counter

NAME, CARD = "TESTER/MADEUP MR", "4111111111111111"


def signed(cents, width=11):
    digits = f"{abs(cents):0{width}}"
    return digits[:-1] + ("}JKLMNOPQR" if cents < 0 else "{ABCDEFGHI")[int(digits[-1])]


def flight(here, there, day, booked="Y", cabin=" ", stop="O", basis=""):
    return "BKI63", {42: stop, 53: here, 58: there, 63: "KL", 66: cabin, 72: booked, 74: day, 91: basis, 106: CARD}


def conjunction(number):
    return "BKS24", {26: number, 45: "CNJ", 72: "TKTT"}


def refunding(number, coupons="1200"):
    return "BKS45", {26: number, 60: coupons}


def replacing(number):
    return "BKS46", {41: number}


def transaction(code, number, cents, *more, issued="260115", currency="EUR2", taxes=None, net=None, paid=0, **marks):
    """`taxes` are pairs of a code and cents, else a tenth of the fare. `net` and `paid` are those of a net fare.

    `marks` are any of customer, agreement, agent, tour and turnaround.
    """
    taxes = [("BE", cents * 11 // 10 - cents)] if taxes is None else taxes
    total = cents + sum(tax for _, tax in taxes)
    amounts = [{41: signed(cents), 52: signed(net or 0), 120: signed(total), 133: currency}]
    amounts += [{41: signed(0), 120: signed(0), 133: currency} for _ in taxes[3::3]]
    for index, (name, tax) in enumerate(taxes):
        amounts[index // 3] |= {63 + index % 3 * 19: name, 71 + index % 3 * 19: signed(tax)}
    start = {20: "" if net is None else "NR", 28: marks.get("agreement", ""), 38: marks.get("customer", "")}
    stated = {48: marks.get("agent", "08212341"), 57: marks.get("tour", ""), 103: marks.get("turnaround", "")}
    records = [
        ("BKS24", {14: issued, 26: number, 72: code, 76: "BRUBRU"} | stated),
        *(("BKS30", fields) for fields in amounts),
        *([("BKS39", {104: signed(paid), 133: currency})] if paid else []),
        *more,
        ("BAR65", {41: NAME}),
        ("BKP84", {26: "CC", 36: signed(total), 47: CARD}),
    ]
    return [("BKT06", {22: f"{len(records) + 1:03}", 25: number[:3]} | start), *records], currency, total


def hot_file(*transactions, mode="PROD", revision="230", country="BE"):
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


def _line(number, kind, fields):
    line = f"{kind[:3]}{number:08}{kind[3:]}".ljust(136)
    for start, text in fields.items():
        line = line[: start - 1] + text + line[start - 1 + len(text) :]
    return f"{line}\n"
