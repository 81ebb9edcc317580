"""The points of a routing, however it is written."""

import re
from functools import lru_cache, partial
from itertools import pairwise
from unicodedata import normalize

import polars as pl

from schemas.inputs.cells import per_name
from warehouse.reference import find_place, has_position

BETWEEN_POINTS = "\x1f"
"""Joins points that came from separate cells, whose names may hold a slash or a hyphen."""

ROUTE = ("origin", "destination", "routing")
"""The columns that say where a row of an export goes."""

_AND_BACK = (
    r"RT|RTN|R/T|A/R|ret\.?|return|round ?-?trip|retour|v\.? ?v\.?|v/v|vice versa|(and|&) back|(hin )?und zurück"
)
_BOTH_WAYS = r"<-*>|[⇄⇆↔]"
_VIA = r"(?i)[ ,(]+(via|über) +\w.*?(\)|(?= to )|(?= - )|$)"
_AIRPORTS = r"(?<![\w/-])[A-Z]{3}(?: ?[-/>] ?[A-Z]{3})+(?![\w/])"
_LONGEST_NAME = 8


@lru_cache(maxsize=100_000)
def points_of(routing: str) -> list[str]:
    """None at all of free text in which no one list of airports stands out."""
    if BETWEEN_POINTS in (routing := normalize("NFC", routing)):
        return routing.split(BETWEEN_POINTS)
    if and_back := re.fullmatch(rf"(?i)(.*[\w)])(?:[ ,(]+({_AND_BACK})|[/-]RTN?)\)?", routing):
        return _and_back(points_of(and_back[1]))
    if re.search(_BOTH_WAYS, routing):
        return _and_back(points_of(re.sub(_BOTH_WAYS, ">", routing)))
    points = _listed(_bare(routing))
    is_list = all(len(point.split()) <= _LONGEST_NAME and not re.search(r"\d\d|[:@]", point) for point in points)
    return points if is_list and not _has_stray_words(points) else _in_free_text(routing)


def _and_back(points: list[str]) -> list[str]:
    """The way back passes the same hubs."""
    return points if points[:1] == points[-1:] else points + points[-2::-1]


def _bare(routing: str) -> str:
    """Hubs say nothing about where a trip goes, and ARNK is a stretch that is not flown."""
    routing = re.sub(r"(?i)[ ,(]+(OW|O/W|one ?-?way)\)?$|\W+ARNK\b", "", routing)
    routing = re.sub(r"^([A-Z]{3}(?:[-/][A-Z]{3})+) +\(?[A-Za-z]{1,3}\)?$", r"\1", routing)  # a cabin, say
    routing = re.sub(r"(?i)(?<=\w) +via +[A-Z]{3}(?=[-/][A-Z]{3}.)", "", routing)
    routing = re.sub(r"(?<![A-Za-z])[xX]/?(?=[A-Z]{3}\b)", lambda mark: "" if mark[0] != "X" else mark[0], routing)
    return re.sub(r"(?i)^from +| +to +| *(→|-+>|=>) *| +[\u2013\u2014] +", ">", re.sub(_VIA, " ", routing)).strip("> ")


def _listed(routing: str) -> list[str]:
    words = re.findall(r"\w+", routing.upper())
    if all(len(word) <= 3 for word in words):  # carriers may stand between the airports
        return [word for word in words if len(word) == 3 and word.isalpha()]
    if len(words) > 1 and all(len(one) == len(other) == 6 and one[3:] == other[:3] for one, other in pairwise(words)):
        return [words[0][:3], *(word[3:] for word in words)]
    codes = [word[start : start + 3] for word in words for start in range(0, len(word), 3)]
    # BERLIN is no trip from BER to LIN.
    if all(map(has_position, codes)) and not any(len(word) > 3 and find_place(word) for word in words):
        return codes
    between = next((mark for mark in (">", "/", " - ", ";", ",") if mark in routing), "-")
    return [point for part in routing.split(between) if (point := part.strip(" -"))]


def _has_stray_words(points: list[str]) -> bool:
    """As in "Flight for Jo Doe BRU/JFK", where a bare code stands beside a sentence that ends in one."""
    has_code = any(re.fullmatch("[A-Z]{3}", point) for point in points)
    return has_code and any(re.search(r"\w [A-Z]{3}$|^[A-Z]{3} \w", each) and not find_place(each) for each in points)


def _in_free_text(text: str) -> list[str]:
    lists = [re.findall("[A-Z]{3}", each) for each in re.findall(_AIRPORTS, text)]
    flights = list(dict.fromkeys(tuple(points) for points in lists if all(map(has_position, points))))
    is_one_trip = all(one[-1] == other[0] for one, other in pairwise(flights))
    return [point for points in flights for point in points] if is_one_trip else []


def ends_of(routings: pl.Series) -> tuple[pl.Series, pl.Series]:
    first, last = (per_name(routings, partial(_point, at)) for at in (0, -1))
    return first.cast(pl.Categorical), last.cast(pl.Categorical)


def _point(at: int, routing: str) -> str | None:
    return points[at] if (points := points_of(routing)) else None
