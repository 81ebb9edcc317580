"""Where airports are and which city they serve, from the airportsdata package."""

import re
from functools import cache
from math import acos, cos, radians, sin

EARTH_RADIUS_KM = 6371
# The package still lists these.
_CLOSED = ("DSA", "PLH", "SXF", "THF", "TXL")


def is_known(place: str) -> bool:
    return place in _positions() and place not in _CLOSED


def has_position(place: str) -> bool:
    return place in _positions()


def city_of(place: str) -> str:
    """The metropolitan code, for "LHR" as for "London - LHR". Any other place is its own city."""
    code = re.fullmatch(r"(?:.*[-(] ?)?([A-Z]{3})\)?", place.upper())
    return _cities().get(code[1], place) if code else place


def kilometres(here: str, there: str) -> float:
    (north, east), (other_north, other_east) = _positions()[here], _positions()[there]
    cosine = sin(north) * sin(other_north) + cos(north) * cos(other_north) * cos(east - other_east)
    return EARTH_RADIUS_KM * acos(max(-1.0, min(1.0, cosine)))


@cache
def _cities() -> dict[str, str]:
    import airportsdata  # a workspace without routings or cities never needs it

    return {code: city for city, its in airportsdata.load_iata_macs().items() for code in its["airports"]}


@cache
def _positions() -> dict[str, tuple[float, float]]:
    import airportsdata

    airports = {code: (radians(its["lat"]), radians(its["lon"])) for code, its in airportsdata.load("IATA").items()}
    return airports | {city: airports[code] for code, city in _cities().items() if code in airports}
