"""The airlines that companies fly, by code, ICAO code, ticket prefix and name."""

import csv
import re
from collections import defaultdict
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from warehouse.reference.spelling import key_of, plain_words

# What may follow a name without making it another airline's. "Airways" may not: United Airways is not United.
_ENDING = re.compile(
    r" (air ?lines?|(linhas|lineas) aereas|plc|inc|ltda?|limited|llc|corp|corporation|co|company|pty|pte|gmbh|ag|kg"
    r"|sa|sau|spa|nv|bv|as?|asa|ab|oyj?|dac|p?jsc|berhad|bhd)$"
)


class Airline(NamedTuple):
    """`until` is the last year of one that has gone. Its code may have passed to another."""

    code: str
    name: str
    prefix: str | None
    until: int | None


def airline_code(text: str) -> str | None:
    """None for an airline whose code now stands for another, so that no two come out as one."""
    airline = find_airline(text)
    return airline.code if airline and find_airline(airline.code) == airline else None


def airline_prefix(code: str) -> str | None:
    return airline.prefix if (airline := find_airline(code)) else None


@lru_cache(maxsize=10_000)
def find_airline(text: str, year: int | None = None) -> Airline | None:
    """A code that has changed hands stands for its holder in `year`, or else for the latest."""
    holders = sorted(_called(text) or _called_twice(text), key=lambda airline: airline.until or 9999)
    then = (airline for airline in holders if year and year <= (airline.until or year))
    return next(then, holders[-1]) if holders else None


def _called(text: str) -> set[Airline]:
    name, shortened = " ".join(plain_words(text)), 1
    while shortened:
        if airlines := _index().get(name.replace(" ", "")):
            return airlines
        name, shortened = _ENDING.subn("", name)
        if len(name) <= 2:  # "US Airlines" is no code
            break
    return set()


def _called_twice(text: str) -> set[Airline]:
    """As in "BA - British Airways" or "British Airways (BA)", where both halves must agree."""
    halves = ((text[: gap.start()], text[gap.end() :]) for gap in re.finditer(r"[-\u2013\s(\[/:,]+", text[:80]))
    return next((both for left, right in halves if (both := _called(left) & _called(right))), set())


@cache
def _index() -> dict[str, set[Airline]]:
    index = defaultdict(set)
    with Path(__file__).with_name("airlines.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            airline = Airline(row["code"], row["name"], row["prefix"] or None, int(row["until"] or 0) or None)
            for name in filter(
                None, (row["code"], row["icao"], row["prefix"], row["name"], *row["other_names"].split("|"))
            ):
                index[key_of(name)].add(airline)
    return dict(index)
