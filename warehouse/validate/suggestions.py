"""Aliases and merges that the tickets seem to call for. Only the user can tell, so they are proposed, never applied."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain

import polars as pl

from schemas.inputs import match_key
from schemas.problems import nearest, toml_line
from warehouse.ingest.tickets import cabin_rank
from warehouse.ledger import AirlineNames
from warehouse.reference import Place, city_of, find_place, places_called
from warehouse.validate.inputs import Inputs

_ALIKE = 0.8
_ANY_AIRLINES_WORD = "air|airlines?|airways|lines|plc|inc|ltd|limited|gmbh|ag|sa|nv"


def suggested_settings(inputs: Inputs) -> list[str]:
    """Lines for `tco.toml`."""
    bought = inputs.tables["bsp"]
    planned = pl.concat(inputs.tables[name].select("origin", "destination", "cabin") for name in ("demand", "fares"))
    places, own_places = _names(bought, "origin", "destination"), _names(planned, "origin", "destination")
    merged = inputs.settings.input.cities
    sections = {
        "input": _merges(bought, places, own_places, merged) if any(file.titles for file in inputs.extracts) else (),
        "input.airlines": _airlines(_names(bought, "airline"), inputs),
        "input.places": _places(places, own_places, merged),
        "input.cabins": _cabins(_names(bought, "cabin"), _names(planned, "cabin")),
    }
    return [line for name, its in sections.items() if (lines := list(its)) for line in (f"[{name}]", *lines)]


def _names(rows: pl.DataFrame, *columns: str) -> Counter[str]:
    """With the tickets of each, or its rows where there are none."""
    weight = pl.col("tickets") if "tickets" in rows.columns else pl.lit(1)
    names = pl.concat(rows.select(name=column, weight=weight) for column in columns).drop_nulls()
    return Counter(dict(names.group_by("name").agg(pl.sum("weight")).sort("name").rows()))


def _strangers(names: Mapping[str, int], own: Mapping[str, object]) -> list[str]:
    known = set(map(match_key, own))
    return [name for name in names if match_key(name) not in known]


def _merges(bought: pl.DataFrame, places: Counter[str], own: Counter[str], merged: bool) -> Iterator[str]:
    if not merged and _splits_a_city(places, own):
        yield "cities = true    # counts a city's airports as one place"
    routes = set(bought.select("origin", "destination").drop_nulls().unique().rows())
    if any(here != there and (there, here) in routes for here, there in routes):
        yield "both_directions = true    # counts a route's two directions as one market"


def _splits_a_city(places: Counter[str], own: Counter[str]) -> bool:
    if not (strangers := _strangers(places, own)):
        return False
    cities = Counter(map(city_of, places))
    planned = {city_of(name) for name in own if not (place := find_place(name)) or place.code == place.city}
    return any(city_of(place) in planned if own else cities[city_of(place)] > 1 for place in strangers)


def _airlines(flown: Counter[str], inputs: Inputs) -> Iterator[str]:
    """A name that means, holds or resembles a listed airline's, or means or holds that of one flown more often."""
    names = AirlineNames(inputs.settings, inputs.tables)
    rows = inputs.tables["airlines"].select("name", "airline").drop_nulls().rows()
    listed = dict(rows) | {name: name for name in names.listed.values()}
    for name in _strangers(flown, listed):
        others = listed | {other: other for other in flown if (-flown[other], other) < (-flown[name], name)}
        airline = names.meaning(name)
        same = (other for other in others if airline and names.meaning(others[other]) == airline)
        maybe = [other for other in others if not (airline and names.meaning(others[other]))]
        within = (other for other in maybe if len(other) > 2 and _holds(name, other))
        if meant := next(chain(same, within), None) or _misspelled(name, (each for each in maybe if each in listed)):
            yield toml_line(name, others[meant])


def _holds(name: str, other: str) -> bool:
    """Set off by marks or by words that any airline may bear. Any other word may name a sister, as Express does."""
    pattern = rf"(^|[^\w ] ?){re.escape(match_key(other))}( ({_ANY_AIRLINES_WORD})\b\.?)*($| ?[^\w ])"
    return re.search(pattern, match_key(name)) is not None


def _misspelled(name: str, known: Iterable[str]) -> str | None:
    """A word more or less is no slip of the keys."""
    words = set(match_key(name).split())
    alike = (each for each in known if not (its := set(match_key(each).split())) < words and not words < its)
    return nearest(name, alike, _ALIKE)


def _places(places: Counter[str], own: Counter[str], cities: bool) -> Iterator[str]:
    """A name that may mean or resembles one of the user's places, or that means one flown more often."""

    def code_of(place: Place) -> str:
        return (cities and place.city) or place.code

    def rank(name: str) -> tuple[bool, int]:
        """A city's own name before its airports'."""
        return places_called(name)[0].code != codes[name], -places[name]

    if not (strangers := _strangers(places, own)):
        return
    codes = {name: code_of(place) for name in (*own, *places) if (place := find_place(name))}
    for name in strangers:
        maybe = set(map(code_of, places_called(name)))
        same = [other for other in own if codes.get(other) in maybe]
        if not same and name in codes:
            same = [min((other for other in places if codes.get(other) == codes[name]), key=rank)]
        alike = (other for other in own if not (maybe and places_called(other)))
        if meant := same[0] if len(same) == 1 and same != [name] else _misspelled(name, alike):
            yield toml_line(name, meant)


def _cabins(cabins: Counter[str], own: Counter[str]) -> Iterator[str]:
    ranked = {rank: cabin for cabin in own if (rank := cabin_rank(cabin))}
    return (toml_line(cabin, meant) for cabin in _strangers(cabins, own) if (meant := ranked.get(cabin_rank(cabin))))
