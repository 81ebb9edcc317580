"""Splits the lots by the tiers of every ladder that measures more than one fare."""

from collections import defaultdict
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from tco_model.case import Case
from tco_model.formulation.lines import Line
from tco_model.formulation.lots import NONE, Lots
from tco_model.formulation.thresholds import Span, grain, spans
from tco_model.ladder import Ladder, Level
from tco_model.market import Market


class Range(NamedTuple):
    least: float
    most: float


@dataclass(frozen=True, kw_only=True)
class Band:
    """A tier, and the volumes that earn it: lower + lower_share × turnover ≤ volume ≤ upper + upper_share × turnover.

    Only the bands of a relative ladder have a range of turnover.
    """

    ladder: Ladder
    tier: int
    lower: float = -inf
    upper: float = inf
    lower_share: float = 0.0
    upper_share: float = 0.0
    turnover: Range | None = None

    def __str__(self) -> str:
        return f"{self.ladder} tier {self.tier}"


@dataclass(frozen=True)
class Split:
    """`contested` holds, for each ladder whose tier depends on the plan, the numbers of its bands."""

    lots: Lots
    bands: list[Band]
    contested: list[range]


def split_by_tier(case: Case, lines: list[Line], lots: Lots, turnover: Range) -> Split:
    """(13, 14, 15) Level by level, each lot gets a copy per reachable tier, with that tier's rate off its spend."""
    bands: list[Band] = []
    contested: list[range] = []
    grains = _Grains(case, lines)
    settled = np.array([line.settled for line in lines], dtype=bool)
    route_deal = np.array([line.route_deal for line in lines], dtype=bool)
    settled_tickets = np.array([line.settled_tickets for line in lines])
    for level in Level:
        covered = _covered(case, lines, level)
        counts_tickets = np.zeros(len(lines), dtype=bool)
        for ladder, members in covered:
            counts_tickets[members] = ladder.counts_tickets
        volume = np.where(counts_tickets[lots.line], settled_tickets[lots.line] + lots.tickets, lots.spend)
        least, most = lots.extremes(volume, settled)

        first, count = np.full(len(lines), NONE), np.ones(len(lines), dtype=np.intp)
        discounted = np.zeros(len(lines), dtype=bool)
        for ladder, members in covered:
            reach = Range(least[members].sum(), most[members].sum())
            its_bands = [band for band in _bands(case, ladder, grains, turnover) if _reachable(band, reach)]
            first[members], count[members] = len(bands), len(its_bands)
            discounted[members] = ~route_deal[members] | (ladder.applies_to == "total")
            if len(its_bands) > 1:
                contested.append(range(len(bands), len(bands) + len(its_bands)))
            bands += its_bands

        lots = lots.split(level, first[lots.line], count[lots.line], volume)
        rates = np.array([float(band.ladder.discount_pct(band.tier)) / 100 for band in bands] + [0.0])
        lots = replace(lots, spend=lots.spend * (1 - rates[lots.band[:, level]] * discounted[lots.line]))
    return Split(lots, bands, contested)


def prices_by_market(lines: list[Line]) -> dict[Market, list[float]]:
    prices = defaultdict(list)
    for line in lines:
        if line.market:
            prices[line.market].append(float(line.price))
    return prices


def turnover_range(case: Case, lines: list[Line]) -> Range:
    """Turnover lies between that of the cheapest and of the dearest fare in every market."""
    prices = prices_by_market(lines)
    settled = float(sum(line.settled_gross for line in lines if line.settled))
    left = case.tickets_left
    return Range(*(settled + sum(left[market] * end(its) for market, its in prices.items()) for end in (min, max)))


def _covered(case: Case, lines: list[Line], level: Level) -> list[tuple[Ladder, list[int]]]:
    """The ladders of one level, each with the numbers of the lines that it measures."""
    ladders = {(ladder.party, ladder.scope): ladder for ladder in case.ladders if ladder.level is level}
    members = defaultdict(list)
    for number, line in enumerate(lines if ladders else ()):
        party = case.airline(line.airline).alliance if level is Level.ALLIANCE else line.airline
        scope = line.shared_ladder.scope if level is Level.SHARE and line.shared_ladder else None
        if (party, scope) in ladders:
            members[party, scope].append(number)
    return [(ladders[key], numbers) for key, numbers in members.items()]


class _Grains:
    """A grain of each ladder's volume: that of the gross amounts, times that of each rate taken off before it."""

    def __init__(self, case: Case, lines: list[Line]) -> None:
        self._case = case
        amounts: dict[str, list[Fraction]] = defaultdict(list)
        for line in lines if case.ladders else ():
            amounts[line.airline] += [line.price, line.settled_gross]
        self._gross = {airline: grain(its) for airline, its in amounts.items()}
        self.turnover = grain(self._gross.values())
        rates: dict[tuple[str, Level], set[Fraction]] = defaultdict(set)
        for ladder in case.ladders:
            rates[ladder.airline, ladder.level].update(tier.discount_pct for tier in ladder.tiers)
        self._kept = {key: grain([Fraction(1), *(pct / 100 for pct in its)]) for key, its in rates.items()}

    def of(self, ladder: Ladder) -> Fraction:
        if ladder.counts_tickets:
            return Fraction(1)
        if ladder.airline:
            return self._before(ladder.airline, ladder.level)
        members = (airline for airline in self._gross if self._case.airline(airline).alliance == ladder.alliance)
        return grain(self._before(airline, ladder.level) for airline in members)

    def _before(self, airline: str, level: Level) -> Fraction:
        size = self._gross[airline]
        for earlier in range(level):
            size *= self._kept.get((airline, Level(earlier)), 1)
        return size


def _bands(case: Case, ladder: Ladder, grains: _Grains, turnover: Range) -> list[Band]:
    size, tiers = grains.of(ladder), spans(case, ladder)
    if ladder.measure == "amount" or ladder.counts_tickets:
        return [_absolute_band(ladder, span, size) for span in tiers]
    # Where refunds leave no turnover every share is 0, whatever the spend: that takes a band of its own.
    positive = Range(max(turnover.least, float(grains.turnover)), turnover.most)
    not_positive = Range(turnover.least, min(turnover.most, 0.0))
    bands = [_relative_band(ladder, span, size, grains.turnover, positive) for span in tiers]
    return [*bands, Band(ladder=ladder, tier=tiers[0].tier, turnover=not_positive)]


def _absolute_band(ladder: Ladder, span: Span, size: Fraction) -> Band:
    """(13d, 13e) From the first multiple of the grain that reaches the threshold, to the last below the next."""
    return Band(
        ladder=ladder,
        tier=span.tier,
        lower=-inf if span.start is None else float(ceil(span.start / size) * size),
        upper=inf if span.stop is None else float((ceil(span.stop / size) - 1) * size),
    )


def _relative_band(ladder: Ladder, span: Span, size: Fraction, turnover_grain: Fraction, turnover: Range) -> Band:
    """(13i, 13j) From the threshold's share of turnover, to one grain below the next."""
    return Band(
        ladder=ladder,
        tier=span.tier,
        lower=-inf if span.start is None else 0.0,
        upper=inf if span.stop is None else -float(grain([size, span.stop / 100 * turnover_grain])),
        lower_share=float(span.start or 0) / 100,
        upper_share=float(span.stop or 0) / 100,
        turnover=turnover,
    )


def _reachable(band: Band, volume: Range) -> bool:
    """False only if no plan can end in the band. The slack covers the rounding in the sums that give the ranges."""
    turnover = band.turnover or Range(0.0, 0.0)
    slack = 1e-11 * max(1.0, *(abs(end) for end in (*volume, *turnover)))
    lower = band.lower + band.lower_share * turnover.least
    upper = band.upper + band.upper_share * turnover.most
    return bool(turnover.least <= turnover.most + slack and max(lower, volume.least) <= min(upper, volume.most) + slack)
