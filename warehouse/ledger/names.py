"""From the names in an agency's files to those of the company's own tables."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import polars as pl

from schemas.inputs import match_key
from schemas.inputs.cells import per_name
from schemas.problems import Problem
from schemas.settings import InputSettings
from warehouse.ingest import city_of

_IS_A_PREFIX = "is an accounting prefix. Give each airline its own in the prefix column of the airline table."


class PublishedNames(NamedTuple):
    airlines: frozenset[str] = frozenset()
    places: frozenset[str] = frozenset()


class Names:
    def __init__(self, settings: InputSettings, terms: Mapping[str, pl.DataFrame]) -> None:
        self._settings, self._terms = settings, terms
        table = terms["airlines"].drop_nulls("airline")
        self._listed: dict[str, str] = {match_key(code): code for code in table["airline"]}
        self._prefixes = {
            match_key(code): prefix for code, prefix in table.select("airline", "prefix").drop_nulls().rows()
        }
        others = {
            (match_key(name), match_key(code))
            for column in ("name", "prefix")
            for name, code in table.select(column, "airline").drop_nulls().rows()
        }
        uses = Counter(name for name, _ in others)
        self._also = {name: self._listed[code] for name, code in others if uses[name] == 1 and name not in self._listed}
        self._aliases: dict[str, dict[str, str]] = {
            section: {match_key(old): new for old, new in getattr(settings, section).items()}
            for section in ("airlines", "places", "cabins")
        }

    def airline(self, name: str) -> str:
        """By its alias, then by its name or prefix in the airline table."""
        name = self._aliases["airlines"].get(match_key(name), name)
        return self._also.get(name.zfill(3) if name.isdigit() and name not in self._listed else match_key(name), name)

    def prefix(self, name: str) -> str | None:
        airline = self.airline(name)
        return self._prefixes.get(match_key(airline), airline if _is_prefix(airline) else None)

    def place(self, name: str) -> str:
        """An alias may name an airport, or the city that it was merged into."""
        aliases = self._aliases["places"]
        if (key := match_key(name)) in aliases or not self._settings.cities:
            return aliases.get(key, name)
        return aliases.get(match_key(city := city_of(name)), city)

    def applied(self, rows: pl.DataFrame) -> pl.DataFrame:
        rows = rows.with_columns(
            per_name(rows["airline"], self.airline),
            per_name(rows["origin"], self.place),
            per_name(rows["destination"], self.place),
            per_name(rows["cabin"], lambda cabin: self._aliases["cabins"].get(match_key(cabin), cabin)),
        )
        return self._in_one_direction(rows) if self._settings.both_directions else rows

    def unknown_prefixes(self, bought: pl.DataFrame) -> Iterator[Problem]:
        """With no prefix in the table, every contract would seem to have had no tickets."""
        if self._listed and not self._prefixes:
            for rows in bought.partition_by("file"):
                if all(_is_prefix(name) and name not in self._listed for name in rows["airline"].unique()):
                    file, row, prefix = rows.select("file", "row", "airline").row(0)
                    yield Problem(file=file, row=row, column="airline", value=prefix, message=_IS_A_PREFIX)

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


def _is_prefix(name: str) -> bool:
    return len(name) == 3 and name.isdigit()
