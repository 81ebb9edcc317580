"""Which airline a ticket's name stands for: by an alias, by the user's tables, and only then by the lookup."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

import polars as pl

from schemas.inputs import match_key
from schemas.problems import nearest
from schemas.settings import Settings
from warehouse.ledger.joining import Aliases, Spellings, first_names, in_order_of, sole_names
from warehouse.reference import Airline, find_airline

_TABLES = ("baseline", "discounts", "fares", "airlines")


class AirlineNames:
    def __init__(self, settings: Settings, terms: Mapping[str, pl.DataFrame]) -> None:
        self._aliases, self._year = Aliases(settings.input.airlines), settings.year_start.year
        self.listed = Spellings(
            name for table in _TABLES for name in terms[table]["airline"].drop_nulls().unique(maintain_order=True)
        )
        table = terms["airlines"].drop_nulls("airline")
        self._full_names, self.prefixes = _by_airline(table, "name"), _by_airline(table, "prefix")
        codes = Spellings(table["airline"])
        others = {
            (match_key(name), match_key(code))
            for column in ("name", "prefix")
            for name, code in table.select(column, "airline").drop_nulls().rows()
        }
        uses = Counter(name for name, _ in others)
        self._also = {name: codes[code] for name, code in others if uses[name] == 1 and name not in codes}

    def own(self, name: str) -> str:
        """By its alias, then by its name or prefix in the airline table."""
        name = self._aliases.of(name)
        return self._also.get(match_key(name if self.listed.has(name) else _padded(name)), name)

    def meaning(self, name: str) -> Airline | None:
        """The airline in the world, unless the user's table gives the name to another."""
        if self._aliases.keeps(name):
            return None
        airline = self._find(name if self.listed.has(name) else _padded(name))
        full_name, prefix = self._full_names.get(match_key(name)), self.prefixes.get(match_key(name))
        if full_name and (named := self._find(full_name)):
            return named
        if airline and prefix and airline.prefix:
            return airline if prefix == airline.prefix else None if full_name else self._find(prefix)
        if full_name:
            return airline if airline and _resembles(full_name, airline) else None
        return airline or (self._find(prefix) if prefix else None)

    def identity(self, name: str) -> str:
        """The same for all spellings of an airline, whatever they are published as."""
        if self.listed.has(name := self.own(name)) or not (airline := self.meaning(name)):
            return name
        return self._in_tables.get(airline, f"{airline.code} {airline.name}")

    def looked_up(self, spellings: Sequence[str], published: Collection[str]) -> dict[str, str]:
        """A name for each of the `own` spellings, given earliest first, that the lookup knows and no table has."""
        strangers = {name: it for name in spellings if not self.listed.has(name) and (it := self.meaning(name))}
        if not strangers:
            return {}
        settled = [*self._aliases.renames.values(), *in_order_of(spellings, published)]
        # What an alias calls another name is that airline however it is spelled, unless it may be a code of the user's.
        aliased = [(old, new) for old, new in self._aliases.renames.items() if len(old) > 2 or self.meaning(new)]
        chosen = first_names(
            [
                *((self.meaning(old), self._as_listed(self.own(new))) for old, new in aliased),
                *((self.meaning(name), name) for name in settled if not self._is_taken(name)),
                *((airline, self._spelled(name, airline)) for name, airline in strangers.items()),
            ]
        )
        stays = Spellings(settled).has
        return {
            name: self._in_tables.get(airline) or (name if stays(name) else chosen[airline])
            for name, airline in strangers.items()
        }

    @cached_property
    def _in_tables(self) -> dict[Airline, str]:
        return sole_names(self.listed.values(), self.meaning)

    def _as_listed(self, name: str) -> str:
        airline = None if self.listed.has(name) else self.meaning(name)
        return self._in_tables.get(airline, name) if airline else name

    def _spelled(self, name: str, airline: Airline) -> str:
        """A bare prefix becomes the code, if that is free."""
        is_free = not self._is_taken(airline.code) and self._find(airline.code) == airline
        return airline.code if is_prefix(name) and is_free else name

    def _is_taken(self, name: str) -> bool:
        return self.listed.has(name) or self._aliases.has(name) or match_key(name) in self._also

    def _find(self, name: str) -> Airline | None:
        return find_airline(name, self._year)


def is_prefix(name: str) -> bool:
    return len(name) == 3 and name.isdigit()


def _by_airline(table: pl.DataFrame, column: str) -> dict[str, str]:
    return {match_key(code): cell for code, cell in table.select("airline", column).drop_nulls().rows()}


def _padded(name: str) -> str:
    """A spreadsheet drops the zero that a prefix like 074 starts with."""
    return name.zfill(3) if name.isdigit() else name


def _resembles(name: str, airline: Airline) -> bool:
    ours, theirs = match_key(name), match_key(airline.name)
    return f" {ours} " in f" {theirs} " or f" {theirs} " in f" {ours} " or nearest(ours, [theirs], 0.85) is not None
