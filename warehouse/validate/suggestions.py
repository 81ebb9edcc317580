"""Aliases and merges that the tickets seem to call for. Only the user can tell, so they are proposed, never applied."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

import polars as pl

from schemas.inputs import match_key
from schemas.problems import nearest, toml_line
from warehouse.ingest import city_of
from warehouse.ingest.tickets import cabin_rank
from warehouse.validate.inputs import Inputs

_ALIKE = 0.8


def suggested_settings(inputs: Inputs) -> list[str]:
    """Lines for `tco.toml`."""
    bought = inputs.tables["bsp"]
    planned = pl.concat(inputs.tables[name].select("origin", "destination", "cabin") for name in ("demand", "fares"))
    places, own_places = _names(bought, "origin", "destination"), _names(planned, "origin", "destination")
    sections = {
        "input": _merges(bought, places, own_places) if any(file.titles for file in inputs.extracts) else (),
        "input.airlines": _airlines(_names(bought, "airline"), inputs),
        "input.places": _places(places, own_places),
        "input.cabins": _cabins(_names(bought, "cabin"), _names(planned, "cabin")),
    }
    return [line for name, its in sections.items() if (lines := list(its)) for line in (f"[{name}]", *lines)]


def _names(rows: pl.DataFrame, *columns: str) -> Counter[str]:
    return Counter(
        dict(pl.concat(rows[column] for column in columns).drop_nulls().value_counts().sort(columns[0]).rows())
    )


def _strangers(names: Mapping[str, int], own: Mapping[str, object]) -> list[str]:
    known = set(map(match_key, own))
    return [name for name in names if match_key(name) not in known]


def _merges(bought: pl.DataFrame, places: Counter[str], own: Counter[str]) -> Iterator[str]:
    cities = Counter(map(city_of, places))
    if any(city_of(place) in own if own else cities[city_of(place)] > 1 for place in _strangers(places, own)):
        yield "cities = true    # counts a city's airports as one place"
    routes = set(bought.select("origin", "destination").drop_nulls().unique().rows())
    if any(here != there and (there, here) in routes for here, there in routes):
        yield "both_directions = true    # counts a route's two directions as one market"


def _airlines(flown: Counter[str], inputs: Inputs) -> Iterator[str]:
    """A name that holds or resembles a listed airline's, or that of one flown more often."""
    rows = inputs.tables["airlines"].select("airline", "name").rows()
    listed = {name: code for code, full in rows for name in (code, full) if name}
    for name in _strangers(flown, listed):
        others = {other: other for other in flown if flown[other] > flown[name]} | listed
        within = (
            other
            for other in others
            if len(other) > 2 and re.search(rf"\b{re.escape(match_key(other))}\b", match_key(name))
        )
        if meant := next(within, None) or nearest(name, listed, _ALIKE):
            yield toml_line(name, others[meant])


def _places(places: Counter[str], own: Counter[str]) -> Iterator[str]:
    """As in "London - LHR" beside "London - LGW"."""
    towns = defaultdict(list)
    for place in places:
        towns[re.split(r" -| \(", place)[0]].append(place)
    strangers = set(_strangers(places, own))
    for town, its in towns.items():
        meant = nearest(town, own, _ALIKE) if own else town if len(its) > 1 else None
        yield from (toml_line(place, meant) for place in its if meant and place != meant and place in strangers)


def _cabins(cabins: Counter[str], own: Counter[str]) -> Iterator[str]:
    ranked = {rank: cabin for cabin in own if (rank := cabin_rank(cabin))}
    return (toml_line(cabin, meant) for cabin in _strangers(cabins, own) if (meant := ranked.get(cabin_rank(cabin))))
