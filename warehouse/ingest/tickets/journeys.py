"""Where a trip really went, and whether it came back, from the points of its routing."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

import polars as pl

from schemas.inputs import FOLLOWS_A_TICKET, IS_KEPT, Outcome, label, match_key
from schemas.inputs.cells import distinct, spread
from warehouse.ingest.tickets.findings import Findings
from warehouse.ingest.tickets.routings import points_of
from warehouse.reference import city_of, find_place, has_position, kilometres

# A trip that ends this near its start, beside how far it went, has come home to another airport.
_NEARLY_HOME = 0.2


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


def with_journeys(rows: pl.DataFrame, found: Findings) -> pl.DataFrame:
    """Fills in from `routing`, and `longest_stay` if there is one, whatever the rows do not state."""
    routings = distinct(rows["routing"])
    points = [points_of(routing) if routing else [] for routing in routings]
    journeys = list(map(journey, points))
    parts = (pl.Series([each and each[part] for each in journeys], dtype=pl.String) for part in range(3))
    origin, destination, trip = (pl.lit(spread(rows["routing"], routings, part)) for part in parts)
    if "longest_stay" in rows.columns:
        destination = pl.coalesce(pl.when(trip == "return").then("longest_stay"), destination)
    # Some systems give a return trip's last point, its origin, as its destination.
    stated = pl.when(pl.col("destination").ne_missing(pl.coalesce("origin", origin))).then("destination")
    rows = rows.with_columns(
        origin=pl.coalesce("origin", origin),
        destination=pl.coalesce("true_destination", stated, destination, "destination"),
        trip=pl.coalesce("trip", trip),
    )
    lost = {routing: its for routing, its, each in zip(routings, points, journeys, strict=True) if routing and not each}
    return _without_lost(rows, lost, found) if lost else rows


def _without_lost(rows: pl.DataFrame, lost: Mapping[str, list[str]], found: Findings) -> pl.DataFrame:
    """Free text is not quoted, as it often names the traveller."""
    is_lost = pl.col("routing").is_in(list(lost)) & pl.col("destination").is_null() & IS_KEPT & ~FOLLOWS_A_TICKET
    single = [routing for routing, points in lost.items() if points and find_place(points[0])]
    goes_nowhere = (is_lost & pl.col("routing").is_in(single)).fill_null(False)
    message = "names one airport only in {rows}. Such rows are left out until they have a destination."
    found.doubt("no_route", rows.filter(goes_nowhere), "routing", message)
    message = (
        "is no list of places. Write it like BRU/JFK/BRU, or name another column as routing under [input.columns]."
    )
    found.refuse(rows.filter(is_lost & ~goes_nowhere).drop("routing"), pl.lit(True), "routing", message)
    return rows.with_columns(left_out=pl.when(is_lost).then(label(Outcome.NO_ROUTE)).otherwise("left_out"))


def _comes_home(points: Sequence[str]) -> bool:
    start, *between, end = points
    if between and match_key(city_of(start)) == match_key(city_of(end)):
        return True
    if not between or not all(map(has_position, points)):
        return False
    return kilometres(start, end) < _NEARLY_HOME * max(kilometres(start, each) for each in between)


def _turning_point(points: Sequence[str]) -> str:
    """The way out and back may share their hubs, and a hub may lie beyond the destination."""
    between = list(points[1:-1])
    while len(between) > 2 and between[0] == between[-1]:
        between = between[1:-1]
    unknown = [point for point in between if not has_position(point)]
    if unknown or not has_position(points[0]):
        candidates = unknown or between  # hubs are well known
        return candidates[len(candidates) // 2]
    return max(between, key=lambda point: kilometres(points[0], point))
