"""The one idea behind every back-end discount: thresholds, each with what it earns."""

from bisect import bisect_right
from enum import IntEnum
from fractions import Fraction
from itertools import pairwise
from typing import Literal

from pydantic.dataclasses import dataclass

from tco_model.data.market import Scope
from tco_model.data.numbers import STRICT_KEYS, ZERO, Amount, Percent, Signed

Measure = Literal["amount", "share_pct", "tickets", "share_gap_pts"]


class Level(IntEnum):
    """Discounts stack in this order, each level on what the one before has left. Within a level they add up."""

    SHARE = 0
    AIRLINE = 1
    ALLIANCE = 2


@dataclass(frozen=True, config=STRICT_KEYS)
class Tier:
    """Every tier that is reached pays its `bonus`, once."""

    threshold: Signed
    discount_pct: Percent
    bonus: Amount = ZERO


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class Ladder:
    """The tiers of an airline, or of an alliance or joint venture.

    A scope, a region or a market group makes it a share ladder; without any it is a volume ladder. With the measure
    `share_pct`, a share ladder counts tickets and a volume ladder counts spend against turnover. `share_gap_pts` is
    the share of tickets less the fair share.
    """

    tiers: tuple[Tier, ...]
    measure: Measure
    airline: str = ""
    alliance: str = ""
    scope: Scope | None = None
    applies_to: Literal["total", "non_route_deal"] = "total"
    name: str = ""
    region: str = ""
    market_group: str = ""
    incremental: bool = False
    cap: Amount | None = None

    def __post_init__(self) -> None:
        if bool(self.airline) == bool(self.alliance):
            raise ValueError("a ladder belongs to either an airline or an alliance")
        if not self.tiers or any(low.threshold >= high.threshold for low, high in pairwise(self.tiers)):
            raise ValueError("a ladder needs at least one tier, and rising thresholds")
        if self.tiers[0].threshold < 0 and self.measure != "share_gap_pts":
            raise ValueError("a threshold must be 0 or more")
        if self.lowest_tier and self.tiers[0].bonus:
            raise ValueError("a bonus needs a threshold above 0")
        if self.incremental and (self.measure, self.applies_to) != ("amount", "total"):
            raise ValueError("an incremental ladder is measured by amount, and applies to the total")

    def __str__(self) -> str:
        markets = ", ".join(str(part) for part in (self.market_group, self.region, self.scope) if part)
        label = f"{self.party} volume" if self.is_volume else f"{self.party} share of {markets}"
        return f"{label} ({self.name})" if self.name else label

    @property
    def key(self) -> tuple[Level, str, tuple[str, ...], str, str, str]:
        """What tells a case's ladders apart, in the order in which they stack."""
        return self.level, self.party, self.scope or (), self.region, self.market_group, self.name

    @property
    def party(self) -> str:
        return self.airline or self.alliance

    @property
    def is_volume(self) -> bool:
        return self.scope is None and not self.region and not self.market_group

    @property
    def level(self) -> Level:
        if self.alliance:
            return Level.ALLIANCE
        return Level.AIRLINE if self.is_volume else Level.SHARE

    @property
    def is_relative(self) -> bool:
        """Whether its thresholds are shares of turnover."""
        return self.measure == "share_pct" and self.is_volume

    @property
    def counts_tickets(self) -> bool:
        return self.measure != "amount" and not self.is_relative

    @property
    def is_flat(self) -> bool:
        """Whether its rebate is one rate on every ticket, and nothing else."""
        return not self.incremental and self.cap is None and not any(tier.bonus for tier in self.tiers)

    @property
    def lowest_tier(self) -> int:
        """The tier that holds whatever is bought: one at 0, unless 0 stands for the fair share."""
        return int(self.tiers[0].threshold == 0 and self.measure != "share_gap_pts")

    def tier(self, reached: Fraction) -> int:
        """The number of the highest tier reached, or 0. A tier starts on its threshold."""
        return max(self.lowest_tier, bisect_right(self.tiers, reached, key=lambda tier: tier.threshold))

    def discount_pct(self, tier: int) -> Fraction:
        return self.tiers[tier - 1].discount_pct if tier else ZERO

    def ticket_pct(self, tier: int) -> Fraction:
        """The rate that comes off every ticket, and so off the spend that later levels see.

        Bonuses, the higher bands of an incremental ladder and the cap belong to no ticket: they are paid as a sum.
        """
        return self.discount_pct(self.lowest_tier if self.incremental else tier)

    def counted_pct(self, tier: int, counted: int) -> Fraction:
        """The rate to count on in a tier, if only the tiers up to `counted` are safe.

        An incremental ladder has no cliff to fall off, so its rate needs no margin.
        """
        return min(map(self.discount_pct, range(tier if self.incremental else counted, tier + 1)))

    def rebate(self, tier: int, spend: Fraction, counted: int | None = None) -> Fraction:
        """What a tier earns on the spend that it applies to or, given the tier `counted` on, the safe part of that."""
        counted = tier if counted is None else counted
        if self.incremental:
            edges = [*(each.threshold for each in self.tiers[:tier]), spend]
            earned = sum(
                (self.discount_pct(n) * (high - low) for n, (low, high) in enumerate(pairwise(edges), 1)), ZERO
            )
        else:
            earned = self.counted_pct(tier, counted) * spend
        rebate = sum((each.bonus for each in self.tiers[:counted] if each.bonus), earned / 100)
        return rebate if self.cap is None else min(rebate, self.cap)
