"""What a ticket is bought for, and which markets a contract covers."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple


class Market(NamedTuple):
    """A destination, and as much further detail as the demand is planned in."""

    destination: str
    origin: str = ""
    cabin: str = ""
    trip: str = "return"

    def __str__(self) -> str:
        return _label(self.destination, self.origin, self.cabin, "" if self.trip == "return" else self.trip)

    def scopes(self) -> set["Scope"]:
        """Every scope that covers this market."""
        return {Scope(*parts) for parts in product(*((part, "") for part in self))}


class Scope(NamedTuple):
    """The markets that match every part filled in. A blank part matches anything."""

    destination: str = ""
    origin: str = ""
    cabin: str = ""
    trip: str = ""

    def __str__(self) -> str:
        return _label(*self)


def _label(destination: str, origin: str, cabin: str, trip: str) -> str:
    route = f"{origin} to {destination or 'anywhere'}" if origin else destination
    return ", ".join(part for part in (route, cabin, trip.replace("_", " ")) if part)


def first_few(names: Sequence[object], most: int = 5, between: str = "; ") -> str:
    return between.join(map(str, names[:most])) + (f" and {len(names) - most:,} more" if len(names) > most else "")
