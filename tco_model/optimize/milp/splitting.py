"""Splits the lots by the tiers of every ladder that measures more than one fare."""

from collections import defaultdict
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from tco_model.data import Case, Floats, Ladder, Level, Market
from tco_model.optimize.milp.bands import AllIn, Band, Range, absolute_band, relative_band, under_margin
from tco_model.optimize.milp.grains import Grains
from tco_model.optimize.milp.lines import Line
from tco_model.optimize.milp.lots import NONE, Lots, lots_of
from tco_model.optimize.milp.slots import Slot, sort_into_slots
from tco_model.optimize.milp.thresholds import spans
from tco_model.rules import Margin


@dataclass(frozen=True)
class Split:
    """`contested` holds the numbers of the bands of each ladder that needs a choice, and `loose` which do not nest."""

    lots: Lots
    bands: list[Band]
    contested: list[range]
    loose: list[bool]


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


class Splitting:
    def __init__(self, case: Case, lines: list[Line], turnover: Range, margin: Margin) -> None:
        self._case, self._lines, self._turnover, self._margin = case, lines, turnover, margin
        self._grains = Grains(case, lines)
        self._settled = np.array([line.settled for line in lines], dtype=bool)
        self._route_deal = np.array([line.route_deal for line in lines], dtype=bool)
        self._settled_tickets = np.array([line.settled_tickets for line in lines])
        self._bands: list[Band] = []
        self._contested: list[range] = []
        self._loose: list[bool] = []

    def split(self) -> Split:
        """(13, 14, 15) Level by level, each lot gets a copy per reachable band, with that band's rate off its spend."""
        slots = sort_into_slots(self._case, self._lines)
        lots = lots_of(self._lines, len(slots))
        for level in Level:
            places = [place for place, slot in enumerate(slots) if slot.level is level]
            for place in places:
                lots = self._split_by(lots, place, slots[place])
            lots = self._discounted(lots, places)
        return Split(lots, self._bands, self._contested, self._loose)

    def _split_by(self, lots: Lots, place: int, slot: Slot) -> Lots:
        counts_tickets = np.zeros(len(self._lines), dtype=bool)
        for ladder, members in slot.covered:
            counts_tickets[members] = ladder.counts_tickets
        spend = lots.gross if slot.level is Level.SHARE else lots.spend
        volume = np.where(counts_tickets[lots.line], self._settled_tickets[lots.line] + lots.tickets, spend)
        least, most = lots.extremes(volume, self._settled)
        per_ticket = lots.least_per_ticket(volume, self._settled) if self._margin.share else least

        first, count = np.full(len(self._lines), NONE), np.ones(len(self._lines), dtype=np.intp)
        for ladder, members in slot.covered:
            reach = Range(least[members].sum(), most[members].sum())
            all_in = self._all_in(members, reach.least, per_ticket) if self._margin.share else None
            bands = [band for band in self._bands_of(ladder, all_in) if band.reachable(reach)]
            first[members], count[members] = len(self._bands), len(bands)
            if len(bands) > 1 or not ladder.is_flat:
                self._contested.append(range(len(self._bands), len(self._bands) + len(bands)))
                self._loose.append(place >= len(Level))
            self._bands += bands
        return lots.split(place, first[lots.line], count[lots.line], volume)

    def _discounted(self, lots: Lots, places: list[int]) -> Lots:
        """The ladders of one level see the same spend, and their rates add up."""
        terms = [(band.ticket_rate, band.rate, band.ladder.applies_to == "total") for band in self._bands]
        band = lots.band[:, places]
        ticket_rate, rate, total = (column[band] for column in np.array([*terms, (0, 0, 0)]).T)
        applies = (total > 0) | ~self._route_deal[lots.line, None]
        seen = lots.gross if places[0] == Level.SHARE else lots.spend
        lots.rebate[:, places] = rate * applies * seen[:, None]
        return replace(
            lots,
            spend=seen * (1 - (ticket_rate * applies).sum(axis=1)) - (seen - lots.spend),
            surcharge=lots.surcharge + seen * ((ticket_rate - rate) * applies).sum(axis=1),
        )

    def _all_in(self, members: list[int], settled_volume: float, per_ticket: Floats) -> AllIn:
        """A plan that takes every ticket adds, in each market, at least its lowest volume per ticket."""
        lowest: dict[Market, float] = defaultdict(lambda: inf)
        for number in members:
            if market := self._lines[number].market:
                lowest[market] = min(lowest[market], per_ticket[number])
        left = self._case.tickets_left
        more = sum(left[market] * volume for market, volume in lowest.items())
        return AllIn(sum(left[market] for market in lowest), settled_volume + more)

    def _bands_of(self, ladder: Ladder, all_in: AllIn | None) -> list[Band]:
        size, tiers, (least, most) = self._grains.of(ladder), spans(self._case, ladder), self._turnover
        if ladder.is_relative:
            positive = Range(max(least, float(self._grains.turnover)), most)
            bands = [relative_band(ladder, span, size, self._grains.turnover, positive) for span in tiers]
        else:
            bands = [absolute_band(ladder, span, size) for span in tiers]
        has_cliffs = not ladder.incremental or any(tier.bonus for tier in ladder.tiers)
        if all_in and all_in.tickets and has_cliffs:
            bands = [each for band in bands for each in under_margin(band, tiers, self._margin, size, all_in)]
        if ladder.is_relative:
            # Where refunds leave no turnover every share is 0, whatever the spend: that takes a band of its own.
            lowest = ladder.lowest_tier
            bands.append(Band(ladder=ladder, tier=lowest, counted=lowest, turnover=Range(least, min(most, 0.0))))
        return bands
