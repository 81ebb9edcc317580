"""What one market still has to buy, and from whom it may."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from tco_model.data import Fare


@dataclass(frozen=True)
class ResidualDemand:
    """Where shifts are limited, `usual` is the baseline's split of the tickets, and `shift_asked` may leave it."""

    tickets: int
    open_fares: tuple[Fare, ...]
    reopened: bool
    min_tickets: int
    carriers_asked: int
    usual: dict[str, int] | None = None
    shift_asked: int = 0

    @property
    def max_carriers(self) -> int:
        return min(len(self.open_fares), self.tickets // self.min_tickets)

    @property
    def min_carriers(self) -> int:
        return min(self.carriers_asked, self.max_carriers)

    @cached_property
    def max_shift(self) -> int:
        """As many tickets as were asked, or as the other rules force to move."""
        return max(self.shift_asked, self.shift(self.nearest_split()))

    def shift(self, split: dict[str, int]) -> int:
        """The tickets that go to another airline than they usually would."""
        usual = split if self.usual is None else self.usual
        return sum(max(0, tickets - usual.get(airline, 0)) for airline, tickets in split.items())

    def split_for(self, airlines: Sequence[str]) -> dict[str, int]:
        """The first airline gets all but what the back-up carriers after it must have."""
        split = dict.fromkeys(airlines[: self.min_carriers], self.min_tickets)
        split[airlines[0]] += self.tickets - sum(split.values())
        return split

    def nearest_split(self) -> dict[str, int]:
        """The split that shifts the fewest tickets. For any number of carriers, the usual leaders serve best."""
        usual = self.usual or {}
        leaders = sorted((fare.airline for fare in self.open_fares), key=lambda airline: -usual.get(airline, 0))
        splits = []
        for carriers in range(self.min_carriers, self.max_carriers + 1):
            split = dict.fromkeys(leaders[:carriers], self.min_tickets)
            spare = self.tickets - carriers * self.min_tickets
            for airline in split:
                more = min(spare, max(0, usual.get(airline, 0) - self.min_tickets))
                split[airline] += more
                spare -= more
            split[leaders[0]] += spare
            splits.append(split)
        return min(splits, key=self.shift)
