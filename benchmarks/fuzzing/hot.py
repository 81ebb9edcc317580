"""Made-up HOT files, whose few ticket numbers make the transactions refund, exchange and repeat each other."""

from itertools import pairwise
from random import Random

from benchmarks.fuzzing.damage import damaged
from tests.warehouse.ingest.tickets import hot_files
from tests.warehouse.ingest.tickets.hot_files import Record, Transaction

_NUMBERS = (*(f"074100000000{digit}" for digit in range(5)), "1000000001", "")
_CODES = (*["TKTT"] * 8, *["RFND"] * 5, "CANX", "RFNC", "EMDS", "EMDA", "TASF", "ADMA")
_PLACES = ("BRU", "BRU", "AMS", "JFK", "NYC", "LHR", "LON", "SYD", "QQZ", "")
_CENTS = (0, 1, 300_00, 300_00, 3000_00, 10**9)
_TEXTS = ("", " " * 14, "0", "9999999", "X", "é", "²", "-", "EX", "NR", "29FEB00", "000000", "680101", "A B")
_SETTINGS = (
    "",
    "",
    'keep = { customer = "ACME" }',
    'leave_out = { TOUR = "" }',
    'month_of = "travel"',
    "cities = true",
)
_RATES = b"month,currency,rate\n2026-01,KWD,3\n2026-02,KWD,3.1\n2026-01,JPY,0.006\n2026-02,JPY,0.007\n"


def damaged_bytes(random: Random) -> dict[str, bytes]:
    return {"bsp/a.hot": damaged(hot_files.hot_file(*_transactions(random)).encode(), random), "rates.csv": _RATES}


def damaged_records(random: Random) -> dict[str, bytes]:
    """Counters and totals agree with the damage, so that it gets past them."""
    files = {"tco.toml": random.choice(_SETTINGS).encode(), "rates.csv": _RATES}
    for name in "ab":
        parts = ([_changed(each, random) for each in _transactions(random)] for _ in range(random.choice((1, 1, 2))))
        files[f"bsp/{name}.hot"] = "".join(hot_files.hot_file(*part) for part in parts).encode()
    return files


def _transactions(random: Random) -> list[Transaction]:
    return [_transaction(random) for _ in range(random.randint(0, 8))]


def _transaction(random: Random) -> Transaction:
    pick = random.choice
    code = pick(_CODES)
    sign = -1 if code.startswith("RFN") else 1
    more = [hot_files.conjunction(pick(_NUMBERS)) for _ in range(pick((0, 0, 0, 1, 2)))]
    if code == "TKTT":
        more += [hot_files.replacing(pick(_NUMBERS)) for _ in range(pick((0, 0, 1)))] + _flights(random)
    elif sign < 0:
        more += [
            hot_files.refunding(pick(_NUMBERS), pick(("1200", "0200", "0000", ""))) for _ in range(pick((0, 1, 3)))
        ]
    return hot_files.transaction(
        code,
        pick(_NUMBERS),
        sign * pick(_CENTS),
        *more,
        issued=pick(("260105", "260120", "260203")),
        currency=pick((*["EUR2"] * 10, "KWD3", "JPY0")),
        taxes=[(pick(("YQ", "YR", "CP", "BE")), pick((1, -1)) * pick(_CENTS)) for _ in range(pick((0, 1, 4)))],
        net=pick((None, None, None, 0, sign * 200_00)),
        paid=pick((0, 0, pick(_CENTS))),
        customer=pick(("", "ACME", "ACME", "C1001")),
        tour=pick(("", "ACME01")),
        turnaround=pick(("", pick(_PLACES))),
    )


def _flights(random: Random) -> list[Record]:
    pick = random.choice
    points = ["BRU", "MAD", *random.choices(_PLACES, k=random.randint(0, 4))]
    points[1:-1] = random.sample(points[1:-1], len(points) - 2)
    days = ("10FEB26", "10FEB26", "17FEB26", "")
    return [
        hot_files.flight(here, there, pick(days), pick("YJF "), pick("1234Q "), pick("XO "))
        for here, there in pairwise(points)
    ]


def _changed(transaction: Transaction, random: Random) -> Transaction:
    """Now and then a record is lost, doubled or moved, or a field overwritten."""
    (start, *records), currency, total = transaction
    if random.random() < 0.1:
        kind, fields = record = records.pop(random.randrange(len(records)))
        overwritten = kind, fields | {random.choice([*fields]): random.choice(_TEXTS)}
        for new in random.choice(([], [record], [record, record], [overwritten], [overwritten])):
            records.insert(random.randint(0, len(records)), new)
        first = next((fields for kind, fields in records if kind == "BKS30"), {})
        total = total if first.get(120) == hot_files.signed(total) else 0
    return [(start[0], start[1] | {22: f"{len(records) + 1:03}"}), *records], currency, total
