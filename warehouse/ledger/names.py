"""From the names in an agency's files to those of the company's own tables."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import polars as pl

from schemas.inputs import match_key
from schemas.inputs.cells import per_name
from schemas.problems import Problem
from schemas.settings import Settings
from warehouse.ledger.airline_names import AirlineNames, is_prefix
from warehouse.ledger.joining import Aliases
from warehouse.ledger.place_names import PlaceNames

_IS_A_PREFIX = "is an accounting prefix. Give each airline its own in the prefix column of the airline table."
_SERIAL_DIGITS = 10


class PublishedNames(NamedTuple):
    """`cities` are the places of runs that had that setting on, and `places` those of the others."""

    airlines: frozenset[str] = frozenset()
    places: frozenset[str] = frozenset()
    cities: frozenset[str] = frozenset()


class Names:
    """`numbered` are the rows whose ticket numbers will be matched."""

    def __init__(
        self, settings: Settings, terms: Mapping[str, pl.DataFrame], published: PublishedNames, numbered: pl.DataFrame
    ) -> None:
        self._settings, self._terms, self._published = settings.input, terms, published
        self._airlines, self._places = AirlineNames(settings, terms), PlaceNames(settings, terms)
        number = pl.col("document").cast(pl.String)
        seen = numbered.select("airline", prefix=number.str.head(-_SERIAL_DIGITS)).drop_nulls().unique()
        self._prefixes_seen = {(self.airline(name), prefix) for name, prefix in seen.rows()}

    def airline(self, name: str) -> str:
        """The same for all spellings of an airline."""
        return self._airlines.identity(name)

    def prefix(self, name: str) -> str | None:
        """The lookup's does not hold for an airline whose flights were also sold on others' tickets."""
        airline = self.airline(name)
        if own := self._airlines.prefixes.get(match_key(airline)):
            return own
        if is_prefix(name := self._airlines.own(name)):
            return name
        if not self._prefixes_seen or not (known := self._airlines.meaning(name)):
            return None
        seen = {prefix.zfill(3) for its, prefix in self._prefixes_seen if prefix and its == airline}
        return known.prefix if seen <= {known.prefix} else None

    def applied(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Also says in `looked_up_airline` and the like what the lookup changed."""
        rows = rows.with_columns(
            per_name(rows["airline"], self._airlines.own),
            per_name(rows["origin"], self._places.own),
            per_name(rows["destination"], self._places.own),
            per_name(rows["cabin"], Aliases(self._settings.cabins).of),
        )
        airlines, places, cities = self._published
        published = (cities, places) if self._settings.cities else (places, cities)
        ends = ("origin", "destination") if self._origins_count() else ("destination",)
        new_places = self._places.looked_up(_earliest_first(rows, *ends), *published)
        rows = rows.with_columns(
            *_renamed("airline", self._airlines.looked_up(_earliest_first(rows, "airline"), airlines)),
            *_renamed("origin", new_places if "origin" in ends else {}),
            *_renamed("destination", new_places),
        )
        return self._in_one_direction(rows) if self._settings.both_directions else rows

    def unknown_prefixes(self, named: pl.DataFrame) -> Iterator[Problem]:
        """An unknown prefix may be that of a listed airline, whose contract would seem to have had no tickets."""
        strangers = named.filter(pl.col("looked_up_airline").is_null()).select("file", "row", "airline")
        for rows in strangers.unique(["file", "airline"], keep="first", maintain_order=True).partition_by("file"):
            are_unknown = all(is_prefix(name) and not self._airlines.listed.has(name) for name in rows["airline"])
            if are_unknown and self._lacks_prefixes():
                file, row, prefix = rows.row(0)
                yield Problem(file=file, row=row, column="airline", value=prefix, message=_IS_A_PREFIX)

    def _lacks_prefixes(self) -> bool:
        known = map(self._airlines.meaning, self._terms["airlines"]["airline"].drop_nulls())
        return not self._airlines.prefixes and not all(airline and airline.prefix for airline in known)

    def _origins_count(self) -> bool:
        demand = self._terms["demand"]
        is_planned = demand.is_empty() or demand["origin"].is_not_null().any()
        return is_planned or self._settings.cities or self._settings.both_directions

    def _in_one_direction(self, rows: pl.DataFrame) -> pl.DataFrame:
        """The direction that demand or fares have, else the alphabetical one, which no later ticket can change."""
        routes = pl.concat(self._terms[table].select("origin", "destination") for table in ("demand", "fares"))
        planned = {(match_key(here), match_key(there)) for here, there in routes.drop_nulls().unique().rows()}

        def turns(here: str, there: str) -> bool:
            route = match_key(here), match_key(there)
            return route not in planned and (route[::-1] in planned or route[1] < route[0])

        pairs = rows.select("origin", "destination").drop_nulls().unique()
        turned = pairs.with_columns(turns=pl.Series([turns(*pair) for pair in pairs.rows()], dtype=pl.Boolean))
        rows = rows.join(turned, on=["origin", "destination"], how="left", maintain_order="left")
        return rows.with_columns(
            origin=pl.when("turns").then("destination").otherwise("origin"),
            destination=pl.when("turns").then("origin").otherwise("destination"),
        ).drop("turns")


def _earliest_first(rows: pl.DataFrame, *columns: str) -> list[str]:
    names = pl.concat(rows.select("month", "file", "row", name=column) for column in columns).drop_nulls("name")
    return names.sort("month", "file", "row", maintain_order=True)["name"].unique(maintain_order=True).to_list()


def _renamed(column: str, names: Mapping[str, str]) -> tuple[pl.Expr, pl.Expr]:
    changes = {old: new for old, new in names.items() if match_key(old) != match_key(new)}
    said = {old: f'"{old}" as {new}' for old, new in changes.items()}
    looked_up = pl.col(column).replace_strict(said, default=None, return_dtype=pl.String)
    return pl.col(column).replace(changes), looked_up.alias(f"looked_up_{column}")
