"""Which place a ticket's name stands for: by an alias, by the user's tables, and only then by the lookup."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

import polars as pl

from schemas.settings import Settings
from warehouse.ledger.joining import Aliases, Spellings, first_names, in_order_of, sole_names
from warehouse.reference import city_of, find_place, identity_of, places_called

_TABLES = ("baseline", "discounts", "fares", "demand")
# In a travel report, these are more often a continent or a state than the country with that code.
_DOUBTFUL_CODES = ("AF", "AS", "CA", "LA", "ME", "NA", "SA")


class PlaceNames:
    def __init__(self, settings: Settings, terms: Mapping[str, pl.DataFrame]) -> None:
        self._aliases, self._cities = Aliases(settings.input.places), settings.input.cities
        self._listed = Spellings(_places_in(terms[table] for table in _TABLES))
        planned = terms["demand" if terms["demand"].height or settings.estimates.from_history else "fares"]
        # A fare to one airport does not keep it out of its city, but a market to plan does.
        self._markets = Spellings(_places_in([planned])) if self._cities else self._listed

    def own(self, name: str) -> str:
        return self._aliases.of(name)

    def looked_up(
        self, spellings: Sequence[str], published: Collection[str], before: Collection[str]
    ) -> dict[str, str]:
        """A name for each of the `own` spellings, given earliest first, that the lookup knows and no table has.

        The `published` names stay. Those from `before` the setting `cities` changed are only preferred.
        """
        strangers = [name for name in spellings if not self._markets.has(name) and not self._aliases.keeps(name)]
        renames = self._aliases.renames
        everyone = (*strangers, *self._listed.values(), *published, *before, *renames, *renames.values())
        if not strangers or (not self._cities and all(map(_is_code, everyone))):
            return {}
        settled = [*renames.values(), *in_order_of(spellings, published)]
        stays, markets = Spellings(settled), sole_names(self._markets.values(), self._meaning)
        meaning = self._city if self._cities else self._meaning
        candidates = [name for name in (*settled, *in_order_of(spellings, before)) if not self._is_taken(name)]
        chosen = first_names(
            [
                *((meaning(old), new) for old, new in renames.items() if self._cities and old.upper() == meaning(old)),
                *sole_names(filter(self._is_whole, self._listed.values()), meaning).items(),
                *((meaning(old), new) for old, new in renames.items() if self._is_whole(old)),
                *((meaning(name), name) for name in candidates if self._cities and name == meaning(name)),
                *((meaning(name), name) for name in candidates if self._is_whole(name)),
                *((meaning(name), name if self._is_whole(name) else city_of(name)) for name in strangers),
            ]
        )

        def name_for(name: str) -> str:
            place, whole = self._meaning(name), meaning(name)
            if place in markets and not (_is_code(name) and _is_code(markets[place])):
                return markets[place]
            if whole is None or stays.has(name):
                return name
            if self._cities:  # an airport that was published apart keeps its other spellings too
                return place if place and place != whole and stays.has(place) else chosen[whole]
            return name if _is_code(name) and _is_code(chosen[whole]) else chosen[whole]

        return {name: name_for(name) for name in strangers}

    def _meaning(self, name: str) -> str | None:
        place = None if self._is_in_doubt(name) else find_place(name)
        return identity_of(place) if place else None

    def _city(self, name: str) -> str | None:
        return city if _is_code(city := city_of(name)) and not self._is_in_doubt(name) else self._meaning(name)

    def _is_in_doubt(self, name: str) -> bool:
        """The busier Birmingham will not do for a company that lists the other."""
        if self._aliases.keeps(name) or name.upper() in _DOUBTFUL_CODES:
            return True
        return any(
            self._listed.has(town.code) or self._listed.has(identity_of(town)) for town in places_called(name)[1:]
        )

    def _is_whole(self, name: str) -> bool:
        """Whether the name may stand for all that is counted with it, as one of a city's airports may not."""
        if not self._cities or not (place := find_place(name)):
            return not self._cities or city_of(name) == name
        return not place.city or place.city in (place.code, identity_of(place))

    def _is_taken(self, name: str) -> bool:
        return self._markets.has(name) or self._aliases.has(name)


def _places_in(tables: Iterable[pl.DataFrame]) -> list[str]:
    columns = (table[column] for table in tables for column in ("origin", "destination"))
    return [name for column in columns for name in column.drop_nulls().unique(maintain_order=True)]


def _is_code(name: str) -> bool:
    return re.fullmatch("[A-Z]{3}", name) is not None and name not in ("USA", "UAE")
