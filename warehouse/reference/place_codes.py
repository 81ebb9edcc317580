"""Airports, cities and stations by their codes, from the OpenTravelData file that NeoBase bundles."""

from functools import cache
from importlib.resources import files
from math import acos, cos, radians, sin
from typing import Literal, NamedTuple

import polars as pl

PlaceKind = Literal["airport", "city", "station", "country", "continent", "region"]

EARTH_RADIUS_KM = 6371
FAR_BUSIER = 3
# The data lists these as open.
_CLOSED = ("DSA", "PLH")
# Runs have published these, so they stand however traffic shifts between their airports.
CITY_CODES_IN_USE = (
    *("ANK", "BFS", "BHZ", "BJS", "BKK", "BRU", "BUE", "CHI", "DFW", "DKR", "DXB", "HOU", "IEV", "IST", "JKT", "JNB"),
    *("JOG", "LON", "MEL", "MIL", "MOW", "NGO", "NYC", "OSA", "OSL", "PAR", "REK", "RIO", "ROM", "SAO", "SEL", "SHA"),
    *("SLU", "SPK", "STO", "TCI", "THR", "TPE", "TYO", "WAS", "YTO"),
)


class Place(NamedTuple):
    """`city` is the code under which a city's airports count together, and `country` a code of two letters.

    What does not apply is blank. A continent or a region has its name for a code.
    """

    kind: PlaceKind
    code: str
    city: str = ""
    country: str = ""
    continent: str = ""
    is_open: bool = True


def place_by_code(code: str) -> Place | None:
    """Where an airport and its city share a code, the airport."""
    return _by_code()[code][0] if has_position(code) else None


def identity_of(place: Place) -> str:
    """The same for a city and for the airport that serves it nearly alone, or that is its busiest and has its code."""
    if place.kind != "city":
        return place.code
    if place.code in CITY_CODES_IN_USE and _busiest_airports().get(place.code) != place.code:
        return f"{place.code} city" if _by_code()[place.code][0].kind == "airport" else place.code
    return _main_airports().get(place.code, place.code)


def has_position(code: str) -> bool:
    return code in _by_code()


def kilometres(here: str, there: str) -> float:
    (north, east), (other_north, other_east) = (map(radians, _by_code()[code][1:]) for code in (here, there))
    cosine = sin(north) * sin(other_north) + cos(north) * cos(other_north) * cos(east - other_east)
    return EARTH_RADIUS_KM * acos(max(-1.0, min(1.0, cosine)))


def read_points(*columns: str) -> pl.DataFrame:
    path = str(files("neobase") / "optd_por_public.csv")
    return pl.read_csv(path, separator="^", quote_char=None, infer_schema=False, columns=columns)


@cache
def points() -> pl.DataFrame:
    """The fields of a Place, its position and `traffic`, and its `line` in the file. A code's own point is first."""
    return _listed_points().with_columns(pl.col("city").replace(_main_airports()))


@cache
def _main_airports() -> dict[str, str]:
    """A city that one airport serves nearly alone goes by that airport's code: OTP, not BUH."""
    return _far_the_busiest(_listed_points().filter(~pl.col("city").is_in(CITY_CODES_IN_USE)), "city", "code")


@cache
def _busiest_airports() -> dict[str, str]:
    return dict(points().filter(kind="airport").group_by("city").agg(pl.first("code")).rows())


@cache
def _listed_points() -> pl.DataFrame:
    rows = read_points(
        *("iata_code", "envelope_id", "latitude", "longitude", "fcode", "page_rank"),
        *("country_code", "continent_name", "city_code_list", "location_type"),
    )
    is_a, is_current = pl.col("location_type").str.contains, pl.col("envelope_id").is_null()
    # The code of an abandoned airport that still has traffic has moved to its successor.
    is_in_use = pl.col("fcode").ne_missing("AIRQ") | pl.col("page_rank").is_not_null()
    kind = pl.when(is_a("A|H")).then(pl.lit("airport")).when(is_a("C|O")).then(pl.lit("city"))
    rows = rows.with_row_index("line").filter(is_current | ~is_current.any().over("iata_code"))
    rows = rows.select(
        "line",
        pl.col("latitude", "longitude").cast(pl.Float64),
        kind=kind.otherwise(pl.lit("station")),
        code="iata_code",
        city=pl.col("city_code_list").str.head(3),
        country="country_code",
        continent="continent_name",
        is_open=is_current & is_in_use & ~pl.col("iata_code").is_in(_CLOSED),
        traffic=pl.col("page_rank").cast(pl.Float64).fill_null(0),
    ).drop_nulls()
    rows = rows.sort("kind", "traffic", descending=[False, True], maintain_order=True)
    return rows.with_columns(pl.first("city").over("code"))  # Newark is a city too, but counts with its airport


@cache
def sole_gateways() -> dict[str, str]:
    """By country, the city of an airport that serves it nearly alone."""
    return _far_the_busiest(points(), "country", "city")


def _far_the_busiest(rows: pl.DataFrame, within: str, column: str) -> dict[str, str]:
    groups = rows.filter("is_open", kind="airport").group_by(within)
    first = groups.agg(pl.first(column, "traffic"), others=pl.col("traffic").slice(1, 1).sum())
    return dict(first.filter(pl.col("traffic") > FAR_BUSIER * pl.col("others")).select(within, column).rows())


@cache
def _by_code() -> dict[str, tuple[Place, float, float]]:
    rows = points().unique("code", keep="first").select(*Place._fields, "latitude", "longitude").rows()
    return {row[1]: (Place._make(row[:-2]), row[-2], row[-1]) for row in rows}
