"""A ladder as bands: each a tier, the conditions on which a plan may claim it, and its rebate as a linear term."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, inf
from typing import NamedTuple

from tco_model.data import Ladder
from tco_model.optimize.milp.thresholds import Span, grain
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


NO_FLOOR, NO_CEILING = Edge(-inf), Edge(inf)


@dataclass(frozen=True, kw_only=True)
class Band:
    """A tier, and the volumes that earn it: from `lower` to `upper`. Only a relative ladder's have a `turnover`.

    Under a margin a tier has a band for each tier that may be `counted` on in it. To count on more, a plan must also
    reach what is `cleared`, or plan `every_ticket`.
    """

    ladder: Ladder
    tier: int
    counted: int
    lower: Edge = NO_FLOOR
    upper: Edge = NO_CEILING
    cleared: Edge = NO_FLOOR
    every_ticket: Edge = NO_FLOOR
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
        """False only if no plan can end in the band. The slack covers the rounding in the sums that give the ranges."""
        turnover = self.turnover or Range(0.0, 0.0)
        slack = 1e-11 * max(1.0, *(abs(end) for end in (*volume, *turnover)))
        least = max(self.lower.at(turnover.least), self.cleared.at(turnover.least), volume.least)
        most = min(self.upper.at(turnover.most), volume.most)
        return bool(turnover.least <= turnover.most + slack and least <= most + slack)


def absolute_band(ladder: Ladder, span: Span, size: Fraction) -> Band:
    """(13d, 13e) From the first multiple of the grain that reaches the threshold, to the last below the next."""
    return Band(
        ladder=ladder,
        tier=span.tier,
        counted=span.tier,
        lower=NO_FLOOR if span.start is None else Edge(float(ceil(span.start / size) * size)),
        upper=NO_CEILING if span.stop is None else Edge(float((ceil(span.stop / size) - 1) * size)),
    )


def relative_band(ladder: Ladder, span: Span, size: Fraction, turnover_grain: Fraction, turnover: Range) -> Band:
    """(13i, 13j) From the threshold's share of turnover, to one grain below the next."""
    below = None if span.stop is None else -float(grain([size, span.stop / 100 * turnover_grain]))
    return Band(
        ladder=ladder,
        tier=span.tier,
        counted=span.tier,
        lower=NO_FLOOR if span.start is None else Edge(0.0, float(span.start) / 100),
        upper=NO_CEILING if below is None else Edge(below, float(span.stop or 0) / 100),
        turnover=turnover,
    )


class AllIn(NamedTuple):
    """The tickets to choose that could count on a ladder, and at least what volume they would make."""

    tickets: int
    volume: float


def under_margin(band: Band, spans: list[Span], margin: Margin, size: Fraction, all_in: AllIn) -> list[Band]:
    """The band once for each tier that it may count on, down to one that its own threshold already clears.

    None has to shut out the plans that could count on more: those are cheaper in their own band.
    """
    bands = []
    for span in reversed([span for span in spans if span.tier <= band.tier]):
        bands.append(_counting_on(band, span, margin, size))
        if bands[-1] == replace(band, counted=span.tier):
            break
    too_close = max(bands[0].lower.amount, bands[0].cleared.at(band.turnover.most if band.turnover else 0))
    if len(bands) > 1 and all_in.volume <= too_close + 1e-9 * abs(too_close):
        bands.insert(1, replace(band, every_ticket=Edge(all_in.tickets)))
    return bands[::-1]


def _counting_on(band: Band, span: Span, margin: Margin, size: Fraction) -> Band:
    band = replace(band, counted=span.tier)
    if span.start is None:
        return band
    if band.turnover is None:
        cleared = Edge(float(ceil(margin.cleared(band.ladder, span.start) / size) * size))
        return replace(band, lower=max(band.lower, cleared))
    # volume ≥ needed + margin × (needed − flown), where what is needed is a share of turnover.
    cleared = Edge(-float(margin.share * margin.flown(band.ladder)), float((1 + margin.share) * span.start) / 100)
    implied = all(cleared.at(end) < band.lower.at(end) * (1 - 1e-9) for end in band.turnover)
    return band if implied else replace(band, cleared=cleared)
