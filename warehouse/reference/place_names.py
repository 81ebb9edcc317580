"""The index of the names of airports, cities and stations."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import polars as pl

from warehouse.reference.place_codes import Place, points, read_points
from warehouse.reference.spelling import key_of, plain_words

Words = tuple[str, ...]

# A language, a name and its marks, of which "c" is for a nickname.
_OTHER_NAME = r"^(?:|en|da|de|es|fi|fr|it|nl|no|pl|pt|sv)\|([\p{Latin}\P{L}--|]{4,})\|[^c]*$"
_AIRPORT_WORDS = {"airport", "apt", "arpt", "aeroport", "aeroporto", "aeropuerto", "flughafen", "luchthaven"}
_AIRPORT_WORDS |= {"international", "intl", "int", "internacional"}
_COMMON_WORDS = {"central", "county", "executive", "field", "island", "metropolitan", "municipal", "national"}
_COMMON_WORDS |= {"regional", "capital", "north", "south", "downtown", "airfield", "airbase", "heliport", "harbour"}
_NAMES_THE_DATA_LACKS = {"BAH": "Manama", "DEL": "New Delhi", "EBB": "Kampala", "HPN": "White Plains", "LSI": "Lerwick"}
_SHORT_FORMS = {"saint": "st", "sankt": "st", "fort": "ft"}
# A place's own name counts for more than what it is called abroad, or once was.
_OTHER_NAMES_WEIGHT = 0.25


class Point(NamedTuple):
    """`words` are those of all its names, and `state` has the code and the name of its state or province."""

    place: Place
    traffic: float
    words: frozenset[str]
    state: tuple[str, str]
    is_own_name: bool = True


def telling_words(name: str) -> Words:
    words = plain_words(name.casefold().replace(" de ", " "))  # Palma de Mallorca is also Palma Mallorca
    return tuple([_SHORT_FORMS.get(word, word) for word in words if word not in _AIRPORT_WORDS])


def says_airport(name: str) -> bool:
    return not _AIRPORT_WORDS.isdisjoint(plain_words(name))


def points_called(words: Words) -> list[Point]:
    return _index().by_name.get("".join(words), [])


def points_in(city: str) -> list[Point]:
    return _index().by_city.get(city, [])


class _Index(NamedTuple):
    by_name: dict[str, list[Point]]
    by_city: dict[str, list[Point]]


@cache
def _index() -> _Index:
    index = _Index(defaultdict(list), defaultdict(list))
    words, key = cache(telling_words), cache(key_of)  # towns and states recur
    for *fields, traffic, name, town, state_code, state, others in _named_points().rows():
        place, town_words = Place._make(fields), words(town)
        names = [words(each) for each in dict.fromkeys((name, _NAMES_THE_DATA_LACKS.get(place.code, name), *others))]
        if place.kind == "city":  # Belfast City is an airport
            names[1:] = (each for each in names[1:] if each != (*names[0], "city"))
        point = Point(place, traffic, frozenset().union(*names), (key(state_code), key(state)))
        index.by_city[place.city].append(point)
        own = set(_keys(names[:1], town_words, place))
        for each in own:
            index.by_name[each].append(point)
        if len(names) > 1:
            lesser = point._replace(traffic=traffic * _OTHER_NAMES_WEIGHT, is_own_name=False)
            for each in set(_keys(names[1:], town_words, place)) - own:
                index.by_name[each].append(lesser)
    return index


def _keys(names: list[Words], town: Words, place: Place) -> Iterator[str]:
    """An airport also goes by its name without its town's, like Heathrow."""
    for words in filter(None, names):
        yield "".join(words)
        rest = "".join([word for word in words if word not in town]) if place.kind == "airport" else ""
        if len(rest) > 4 and rest not in _COMMON_WORDS:
            yield rest


def _named_points() -> pl.DataFrame:
    """Only places with flights, or that had them, are worth their other names."""
    names = read_points("name", "adm1_code", "adm1_name_ascii", "city_name_list", "alt_name_section")
    rows = points().join(names.with_row_index("line"), on="line", maintain_order="left")
    others = pl.when((pl.col("traffic") > 0) | ~pl.col("is_open")).then("alt_name_section").fill_null("").str.split("=")
    return rows.select(
        *Place._fields,
        "traffic",
        pl.col("name").fill_null(""),
        pl.col("city_name_list").fill_null("").str.split("=").list.first(),
        pl.col("adm1_code", "adm1_name_ascii").fill_null(""),
        others.list.eval(pl.element().str.extract(_OTHER_NAME).drop_nulls()),
    )
