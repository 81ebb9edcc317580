"""The one idea behind every back-end discount: thresholds, each with a rate."""

from bisect import bisect_right
from enum import IntEnum
from fractions import Fraction
from itertools import pairwise
from typing import Literal

from pydantic.dataclasses import dataclass

from tco_model.exact import STRICT_KEYS, ZERO, Amount, Percent
from tco_model.market import Scope


class Level(IntEnum):
    """Discounts stack in this order, each on what the one before has left."""

    SHARE = 0
    AIRLINE = 1
    ALLIANCE = 2


@dataclass(frozen=True, config=STRICT_KEYS)
class Tier:
    threshold: Amount
    discount_pct: Percent


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class Ladder:
    """An airline's or an alliance's tiers. A scope makes it a share ladder; without one it is a volume ladder.

    With the measure `share_pct`, a share ladder counts tickets and a volume ladder counts spend against turnover.
    """

    tiers: tuple[Tier, ...]
    measure: Literal["amount", "share_pct"]
    airline: str = ""
    alliance: str = ""
    scope: Scope | None = None
    applies_to: Literal["total", "non_route_deal"] = "total"

    def __post_init__(self) -> None:
        if bool(self.airline) == bool(self.alliance):
            raise ValueError("a ladder belongs to either an airline or an alliance")
        if self.alliance and self.scope is not None:
            raise ValueError("only an airline can hold a share ladder")
        if not self.tiers or any(low.threshold >= high.threshold for low, high in pairwise(self.tiers)):
            raise ValueError("a ladder needs at least one tier, and rising thresholds")

    def __str__(self) -> str:
        return f"{self.party} volume" if self.scope is None else f"{self.party} share of {self.scope}"

    @property
    def party(self) -> str:
        return self.airline or self.alliance

    @property
    def level(self) -> Level:
        if self.alliance:
            return Level.ALLIANCE
        return Level.AIRLINE if self.scope is None else Level.SHARE

    @property
    def counts_tickets(self) -> bool:
        return self.scope is not None and self.measure == "share_pct"

    def tier(self, reached: Fraction) -> int:
        """The number of the highest tier reached, or 0. A tier starts on its threshold; one at 0 always holds."""
        return bisect_right(self.tiers, max(reached, ZERO), key=lambda tier: tier.threshold)

    def discount_pct(self, tier: int) -> Fraction:
        return self.tiers[tier - 1].discount_pct if tier else ZERO
