"""One name for the spellings that mean one thing, the same from month to month."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

from schemas.inputs import match_key

Thing = TypeVar("Thing", bound=Hashable)


class Spellings(dict[str, str]):
    """Names by their `match_key`."""

    def __init__(self, names: Iterable[str]) -> None:
        super().__init__((match_key(name), name) for name in names)

    def has(self, name: str) -> bool:
        return match_key(name) in self


class Aliases:
    """A section of `tco.toml`. An alias of a name to itself keeps that name from being looked up."""

    def __init__(self, section: Mapping[str, str]) -> None:
        self._all = {match_key(old): new for old, new in section.items()}
        self.renames = {old: new for old, new in section.items() if match_key(old) != match_key(new)}

    def of(self, name: str) -> str:
        return self._all.get(match_key(name), name)

    def has(self, name: str) -> bool:
        return match_key(name) in self._all

    def keeps(self, name: str) -> bool:
        return self.has(name) and match_key(self.of(name)) == match_key(name)


def sole_names(names: Iterable[str], meaning: Callable[[str], Thing | None]) -> dict[Thing, str]:
    """What the user's tables list under two names is two things to them, and neither is the one that a third means."""
    groups = defaultdict(list)
    for name in names:
        groups[meaning(name)].append(name)
    return {thing: its[0] for thing, its in groups.items() if thing is not None and len(its) == 1}


def first_names(pairs: Iterable[tuple[Thing | None, str]]) -> dict[Thing, str]:
    return {thing: name for thing, name in reversed(list(pairs)) if thing is not None}


def in_order_of(spellings: Sequence[str], published: Iterable[str]) -> list[str]:
    """The published names, as the tickets first have them."""
    order = {match_key(name): number for number, name in enumerate(spellings)}
    return sorted(published, key=lambda name: (order.get(match_key(name), len(order)), name))
