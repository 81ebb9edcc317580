"""Which markets a ladder covers."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from tco_model.data.market import Market, Scope


class Place(NamedTuple):
    """A market, with the region and the groups that the demand table gives it."""

    market: Market
    region: str = ""
    groups: tuple[str, ...] = ()


class Places:
    """Looks them up by scope, as there may be thousands of places and of ladders."""

    def __init__(self, places: Sequence[Place], scopes: set[Scope | None]) -> None:
        self._by_scope: dict[Scope | None, list[Place]] = defaultdict(list, {None: list(places)})
        for place in places if scopes - {None} else ():
            for scope in place.market.scopes() & scopes:
                self._by_scope[scope].append(place)

    def within(self, scope: Scope | None, region: str, group: str) -> list[Place]:
        """A blank matches anything."""
        return [each for each in self._by_scope[scope] if region in ("", each.region) and group in ("", *each.groups)]
