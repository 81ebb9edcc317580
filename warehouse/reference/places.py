"""The place that a text stands for: a code, a name, or both."""

import re
from collections.abc import Iterator
from functools import lru_cache

from warehouse.reference.areas import NO_AIRPORTS, area_called
from warehouse.reference.place_codes import (
    CITY_CODES_IN_USE,
    FAR_BUSIER,
    Place,
    kilometres,
    place_by_code,
    sole_gateways,
)
from warehouse.reference.place_names import Point, Words, points_called, points_in, says_airport, telling_words

_MOST_WORDS = 12
_TWIN_TOWNS_KM = 60


@lru_cache(maxsize=100_000)
def find_place(text: str) -> Place | None:
    """None unless one place is far the busiest of those that the text may mean."""
    text = text.strip()
    if len(text) <= 3 and not re.fullmatch(r"[A-Z]\w[a-z]", text):  # GOA is in Italy, and Goa in India
        return _by_code(text.upper())
    named, area = _far_the_busiest(_ranked(text)), area_called(text)
    # Singapore and Malta are places to fly to, and Mexico is not.
    if area and not (named and named.city == sole_gateways().get(area.country)):
        return area
    return named or _by_code(text.upper())


def places_called(text: str) -> list[Place]:
    """The place and the towns of the same name, or else all between which the text is in doubt."""
    place, ranked = find_place(text), _ranked(text) if len(text) > 3 else []
    if not place:
        return [point.place for point in ranked]
    towns = (point.place for point in ranked if point.is_own_name and point.place.kind == "city")
    return [place, *(town for town in towns if place.city and town.city != place.city)]


def city_of(place: str) -> str:
    """The city's code, for "LHR" as for "London - LHR" or "Heathrow". Any other text is its own city."""
    if found := find_place(place):
        return found.city or place
    # After an unknown name, three letters may be anything, such as a country. Those of a great city's airport will do.
    code = re.fullmatch(r".*[-(] ?([A-Z]{3})\)?", place.upper())
    airport = _by_code(code[1]) if code else None
    return airport.city if airport and airport.kind == "airport" and airport.city in CITY_CODES_IN_USE else place


def _by_code(code: str) -> Place | None:
    return area_called(code) if len(code) == 2 or code in NO_AIRPORTS else place_by_code(code)


def _far_the_busiest(ranked: list[Point]) -> Place | None:
    is_clear = len(ranked) == 1 or (ranked and ranked[0].traffic > FAR_BUSIER * ranked[1].traffic)
    return ranked[0].place if is_clear else None


def _ranked(text: str) -> list[Point]:
    """A point for each city that the text may mean, the busiest first."""
    words, kind = telling_words(text), "airport" if says_airport(text) else "city"
    name, comma, rest = text.rpartition(",")
    points = _within(telling_words(name), telling_words(rest)) if comma else []  # Cali, CO is not Calico
    cities: dict[str, list[Point]] = {}
    for point in sorted(points or _meant(words) or _twin_towns(text), key=lambda point: (-point.traffic, point.place)):
        cities.setdefault(point.place.city, []).append(point)
    return [
        max(its, key=lambda point: (point.is_own_name, point.place.kind == kind))._replace(traffic=its[0].traffic)
        for its in cities.values()
    ]


def _twin_towns(text: str) -> list[Point]:
    """As in "Entebbe/Kampala", of which the busier has the airport."""
    towns = [_meant(telling_words(town)) for town in text.split("/")]
    pairs = ((one, other) for one in towns[0] for other in towns[1]) if len(towns) == 2 else ()
    near = (pair for pair in pairs if kilometres(pair[0].place.code, pair[1].place.code) < _TWIN_TOWNS_KM)
    return [point for pair in near for point in pair if point.place.kind == "city"]


@lru_cache(maxsize=10_000)
def _meant(words: Words) -> list[Point]:
    """A name, perhaps with words before or after it that confirm it or narrow it down."""
    if len(words) > _MOST_WORDS:
        return []
    return points_called(words) or [
        point
        for first, last in ((words[:cut], words[cut:]) for cut in range(1, len(words)))
        for point in (*_within(first, last), *_narrowed(first, last), *_narrowed(last, first))
    ]


def _within(name: Words, rest: Words) -> list[Point]:
    """As in "London, Ontario" or "Nice FR"."""
    area = area_called(" ".join(rest))
    return [
        point
        for point in _meant(name)
        if "".join(rest) in point.state or (area and area.country == point.place.country)
    ]


def _narrowed(name: Words, rest: Words) -> Iterator[Point]:
    """As in "Paris (CDG)" or "Roma Fiumicino"."""
    coded = place_by_code(rest[0].upper()) if len(rest) == 1 else None
    for point in _meant(name):
        place = point.place
        if coded and coded.city == place.city and (place.kind == "city" or coded.code in (place.code, place.city)):
            yield point._replace(place=coded if place.kind == "city" else place, is_own_name=True)
        elif place.kind == "city":
            yield from _airport_of(point, set(rest)) or ([point] if rest == ("city",) else [])


def _airport_of(city: Point, words: set[str]) -> list[Point]:
    """The one airport with these words in its names, unless they only repeat the city's."""
    airports = (each for each in points_in(city.place.city) if each.place.kind == "airport" and each.traffic)
    named = [each for each in airports if each.words >= words]
    return named if len(named) == 1 and not words <= city.words else []
