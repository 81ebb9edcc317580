"""A ladder as intervals: each a tier, the conditions on which a plan may claim it, and its rebate as a linear term."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, inf
from typing import NamedTuple

from tco_model.data import Ladder
from tco_model.optimize.milp.divisors import common_divisor
from tco_model.optimize.milp.thresholds import ExactInterval
from tco_model.rules import Margin


class Range(NamedTuple):
    least: float
    most: float


class Edge(NamedTuple):
    """amount + share × turnover."""

    amount: float
    share: float = 0.0

    def at(self, turnover: float) -> float:
        return self.amount + self.share * turnover


NO_LOWER, NO_UPPER = Edge(-inf), Edge(inf)


@dataclass(frozen=True)
class TierInterval:
    """A tier, and the volumes that earn it: from `lower` to `upper`. Only a relative ladder's have a `turnover`.

    Under a margin a tier has an interval for each tier that may be `counted` on in it. To count on more, a plan must
    also reach what is `cleared`, or plan `every_ticket`.
    """

    ladder: Ladder
    tier: int
    counted: int
    lower: Edge = NO_LOWER
    upper: Edge = NO_UPPER
    cleared: Edge = NO_LOWER
    every_ticket: Edge = NO_LOWER
    turnover: Range | None = None

    def __str__(self) -> str:
        return f"{self.ladder} tier {self.tier}" + (f" as {self.counted}" if self.counted < self.tier else "")

    @property
    def ticket_rate(self) -> float:
        return float(self.ladder.ticket_pct(self.tier)) / 100

    @property
    def rate(self) -> float:
        """The rebate counted on is `rate` × spend + `lump`, up to the ladder's cap."""
        return float(self.ladder.counted_pct(self.tier, self.counted)) / 100

    @property
    def lump(self) -> float:
        """The bonuses, less what an incremental rate does not pay: each rise, on the spend below its threshold."""
        ladder = self.ladder
        rises = (ladder.discount_pct(tier + 1) - ladder.discount_pct(tier) for tier in range(self.tier))
        unpaid = sum(rise * tier.threshold for rise, tier in zip(rises, ladder.tiers, strict=False))
        return float(sum(tier.bonus for tier in ladder.tiers[: self.counted]) - ladder.incremental * unpaid / 100)

    def reachable(self, volume: Range) -> bool:
        """False only if no plan can end in it. The slack covers the rounding in the sums that give the ranges."""
        turnover = self.turnover or Range(0.0, 0.0)
        slack = 1e-11 * max(1.0, *(abs(end) for end in (*volume, *turnover)))
        least = max(self.lower.at(turnover.least), self.cleared.at(turnover.least), volume.least)
        most = min(self.upper.at(turnover.most), volume.most)
        return bool(turnover.least <= turnover.most + slack and least <= most + slack)


def absolute_interval(ladder: Ladder, exact: ExactInterval, divisor: Fraction) -> TierInterval:
    """(13d, 13e) From the first multiple of the divisor that reaches the threshold, to the last below the next."""
    lower = NO_LOWER if exact.start is None else Edge(float(ceil(exact.start / divisor) * divisor))
    upper = NO_UPPER if exact.stop is None else Edge(float((ceil(exact.stop / divisor) - 1) * divisor))
    return TierInterval(ladder, exact.tier, exact.tier, lower, upper)


def relative_interval(
    ladder: Ladder, exact: ExactInterval, divisor: Fraction, turnover_divisor: Fraction, turnover: Range
) -> TierInterval:
    """(13i, 13j) From the threshold's share of turnover, to one divisor below the next."""
    below = None if exact.stop is None else -float(common_divisor([divisor, exact.stop / 100 * turnover_divisor]))
    lower = NO_LOWER if exact.start is None else Edge(0.0, float(exact.start) / 100)
    upper = NO_UPPER if below is None else Edge(below, float(exact.stop or 0) / 100)
    return TierInterval(ladder, exact.tier, exact.tier, lower, upper, turnover=turnover)


class EveryTicket(NamedTuple):
    """The tickets to choose that could count on a ladder, and at least what volume they would make."""

    tickets: int
    volume: float


def under_margin(
    interval: TierInterval, tiers: list[ExactInterval], margin: Margin, divisor: Fraction, every: EveryTicket
) -> list[TierInterval]:
    """The interval once for each tier that it may count on, down to one that its own threshold already clears.

    None has to shut out the plans that could count on more: those are cheaper in their own interval.
    """
    intervals = []
    for exact in reversed([exact for exact in tiers if exact.tier <= interval.tier]):
        intervals.append(_counting_on(interval, exact, margin, divisor))
        if intervals[-1] == replace(interval, counted=exact.tier):
            break
    top = intervals[0]
    too_close = max(top.lower.amount, top.cleared.at(interval.turnover.most if interval.turnover else 0))
    if len(intervals) > 1 and every.volume <= too_close + 1e-9 * abs(too_close):
        intervals.insert(1, replace(interval, every_ticket=Edge(every.tickets)))
    return intervals[::-1]


def _counting_on(interval: TierInterval, exact: ExactInterval, margin: Margin, divisor: Fraction) -> TierInterval:
    interval = replace(interval, counted=exact.tier)
    if exact.start is None:
        return interval
    if interval.turnover is None:
        cleared = Edge(float(ceil(margin.cleared(interval.ladder, exact.start) / divisor) * divisor))
        return replace(interval, lower=max(interval.lower, cleared))
    # volume ≥ needed + margin × (needed − flown), where what is needed is a share of turnover.
    cleared = Edge(-float(margin.share * margin.flown(interval.ladder)), float((1 + margin.share) * exact.start) / 100)
    implied = all(cleared.at(end) < interval.lower.at(end) * (1 - 1e-9) for end in interval.turnover)
    return interval if implied else replace(interval, cleared=cleared)
