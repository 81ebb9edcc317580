"""Where a trip really went, and whether it came back, from the points of its routing."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import polars as pl

from schemas.inputs import match_key
from schemas.inputs.cells import distinct, spread
from schemas.settings import InputSettings
from tco_model.data import first_few
from warehouse.ingest import airports
from warehouse.ingest.tickets.findings import Findings

BETWEEN_POINTS = "\x1f"
"""Joins points that came from separate cells, whose names may hold a slash or a hyphen."""

# A trip that ends this near its start, beside how far it went, has come home to another airport.
_NEARLY_HOME = 0.2
_PLACEHOLDERS = ("null", "none", "unknown", "n/a", "tba", "-", "?")


class Journey(NamedTuple):
    origin: str
    destination: str
    trip: str


def journey(points: Sequence[str], longest_stay: str | None = None) -> Journey | None:
    """A one-way trip goes to its last point. A return goes to its longest stay, else where it turns round."""
    points = [point for point, _ in groupby(points)]
    if len(points) < 2:
        return None
    if not _comes_home(points):
        return Journey(points[0], points[-1], "one_way")
    return Journey(points[0], longest_stay or _turning_point(points), "return")


def points_of(routing: str) -> list[str]:
    if BETWEEN_POINTS in routing:
        return routing.split(BETWEEN_POINTS)
    if and_back := re.fullmatch(r"(?i)(.*\w)[ (]+(RT|RTN|return)\)?", routing):
        return (points := points_of(and_back[1])) + points[:1]
    routing = re.sub(r"\W+ARNK\b", "", routing)  # a stretch that is not flown
    words = re.findall(r"\w+", routing.upper())
    if all(len(word) <= 3 for word in words):  # carriers may stand between the airports
        return [word for word in words if len(word) == 3 and word.isalpha()]
    if len(words) > 1 and all(len(one) == len(other) == 6 and one[3:] == other[:3] for one, other in pairwise(words)):
        return [words[0][:3], *(word[3:] for word in words)]
    between = next((mark for mark in ("/", ">", " - ", ";", ",") if mark in routing), "-")
    return [point for part in routing.split(between) if (point := part.strip(" -"))]


def with_journeys(rows: pl.DataFrame) -> pl.DataFrame:
    """Fills in from `routing`, and `longest_stay` if there is one, whatever the rows do not state."""
    routings = distinct(rows["routing"])
    journeys = [journey(points_of(routing)) if routing else None for routing in routings]
    parts = (pl.Series([each and each[part] for each in journeys], dtype=pl.String) for part in range(3))
    origin, destination, trip = (pl.lit(spread(rows["routing"], routings, part)) for part in parts)
    if "longest_stay" in rows.columns:
        destination = pl.coalesce(pl.when(trip == "return").then("longest_stay"), destination)
    # Some systems give a return trip's last point, its origin, as its destination.
    stated = pl.when(pl.col("destination").ne_missing(pl.coalesce("origin", origin))).then("destination")
    return rows.with_columns(
        origin=pl.coalesce("origin", origin),
        destination=pl.coalesce(stated, destination, "destination"),
        trip=pl.coalesce("trip", trip),
    )


def list_unknown_places(rows: pl.DataFrame, settings: InputSettings, found: Findings) -> None:
    """Names are the user's own affair, unless they stand among codes or for a blank."""
    places = {place for column in ("origin", "destination") for place in distinct(rows[column]).drop_nulls()}
    places -= {place for place in places if match_key(place) in set(map(match_key, settings.places))}
    codes = {place for place in places if re.fullmatch("[A-Za-z]{3}", place)}
    suspects = places if 2 * len(codes) > len(places) else {each for each in places if match_key(each) in _PLACEHOLDERS}
    if unknown := sorted(place for place in suspects if not airports.is_known(place.upper())):
        names = first_few(unknown, 20, ", ")
        message = f"No open airport is known as {names}. Each is a market of its own, unless [input.places] renames it."
        found.warn("unknown_place", message)


def _comes_home(points: Sequence[str]) -> bool:
    start, *between, end = points
    if between and match_key(airports.city_of(start)) == match_key(airports.city_of(end)):
        return True
    if not between or not all(map(airports.has_position, points)):
        return False
    return airports.kilometres(start, end) < _NEARLY_HOME * max(airports.kilometres(start, each) for each in between)


def _turning_point(points: Sequence[str]) -> str:
    """The way out and back may share their hubs, and a hub may lie beyond the destination."""
    between = list(points[1:-1])
    while len(between) > 2 and between[0] == between[-1]:
        between = between[1:-1]
    unknown = [point for point in between if not airports.has_position(point)]
    if unknown or not airports.has_position(points[0]):
        candidates = unknown or between  # hubs are well known
        return candidates[len(candidates) // 2]
    return max(between, key=lambda point: airports.kilometres(points[0], point))
