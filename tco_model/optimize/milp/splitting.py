"""Splits the columns by the tiers of every ladder that measures more than one fare."""

from collections import defaultdict
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from tco_model.data import Case, Floats, Ladder, Level, Market
from tco_model.optimize.milp.divisors import CommonDivisors
from tco_model.optimize.milp.intervals import (
    EveryTicket,
    Range,
    TierInterval,
    absolute_interval,
    relative_interval,
    under_margin,
)
from tco_model.optimize.milp.lines import Line
from tco_model.optimize.milp.slots import Slot, sort_into_slots
from tco_model.optimize.milp.thresholds import exact_intervals
from tco_model.optimize.milp.ticket_columns import NONE, TicketColumns, columns_of
from tco_model.rules import Margin


@dataclass(frozen=True)
class Split:
    """`contested` numbers the intervals of each ladder that needs a choice, and `crossing` says which do not nest."""

    columns: TicketColumns
    intervals: list[TierInterval]
    contested: list[range]
    crossing: list[bool]


def prices_by_market(lines: list[Line]) -> dict[Market, list[float]]:
    prices = defaultdict(list)
    for line in lines:
        if line.market:
            prices[line.market].append(float(line.price))
    return prices


def turnover_range(case: Case, lines: list[Line]) -> Range:
    """Turnover lies between that of the cheapest and of the dearest fare in every market."""
    prices = prices_by_market(lines)
    fixed = float(sum(line.fixed_gross for line in lines if line.fixed))
    left = case.tickets_left
    return Range(*(fixed + sum(left[market] * end(its) for market, its in prices.items()) for end in (min, max)))


class Splitting:
    def __init__(self, case: Case, lines: list[Line], turnover: Range, margin: Margin) -> None:
        self._case, self._lines, self._turnover, self._margin = case, lines, turnover, margin
        self._divisors = CommonDivisors(case, lines)
        self._fixed = np.array([line.fixed for line in lines], dtype=bool)
        self._route_deal = np.array([line.route_deal for line in lines], dtype=bool)
        self._fixed_tickets = np.array([line.fixed_tickets for line in lines])
        self._intervals: list[TierInterval] = []
        self._contested: list[range] = []
        self._crossing: list[bool] = []

    def split(self) -> Split:
        """(13, 14, 15) Level by level, each column gets a copy per reachable interval, with its rate off the spend."""
        slots = sort_into_slots(self._case, self._lines)
        columns = columns_of(self._lines, len(slots))
        for level in Level:
            places = [place for place, slot in enumerate(slots) if slot.level is level]
            for place in places:
                columns = self._split_by(columns, place, slots[place])
            columns = self._discounted(columns, places)
        return Split(columns, self._intervals, self._contested, self._crossing)

    def _split_by(self, columns: TicketColumns, place: int, slot: Slot) -> TicketColumns:
        counts_tickets = np.zeros(len(self._lines), dtype=bool)
        for ladder, members in slot.covered:
            counts_tickets[members] = ladder.counts_tickets
        spend = columns.gross if slot.level is Level.SHARE else columns.spend
        volume = np.where(counts_tickets[columns.line], self._fixed_tickets[columns.line] + columns.tickets, spend)
        least, most = columns.extremes(volume, self._fixed)
        per_ticket = columns.least_per_ticket(volume, self._fixed) if self._margin.share else least

        first, count = np.full(len(self._lines), NONE), np.ones(len(self._lines), dtype=np.intp)
        for ladder, members in slot.covered:
            reach = Range(least[members].sum(), most[members].sum())
            every = self._every_ticket(members, reach.least, per_ticket) if self._margin.share else None
            intervals = [interval for interval in self._intervals_of(ladder, every) if interval.reachable(reach)]
            first[members], count[members] = len(self._intervals), len(intervals)
            if len(intervals) > 1 or not ladder.is_flat:
                self._contested.append(range(len(self._intervals), len(self._intervals) + len(intervals)))
                self._crossing.append(place >= len(Level))
            self._intervals += intervals
        return columns.split(place, first[columns.line], count[columns.line], volume)

    def _discounted(self, columns: TicketColumns, places: list[int]) -> TicketColumns:
        """The ladders of one level see the same spend, and their rates add up."""
        terms = [(each.ticket_rate, each.rate, each.ladder.applies_to == "total") for each in self._intervals]
        interval = columns.interval[:, places]
        ticket_rate, rate, total = (each[interval] for each in np.array([*terms, (0, 0, 0)]).T)
        applies = (total > 0) | ~self._route_deal[columns.line, None]
        seen = columns.gross if places[0] == Level.SHARE else columns.spend
        columns.rebate[:, places] = rate * applies * seen[:, None]
        return replace(
            columns,
            spend=seen * (1 - (ticket_rate * applies).sum(axis=1)) - (seen - columns.spend),
            surcharge=columns.surcharge + seen * ((ticket_rate - rate) * applies).sum(axis=1),
        )

    def _every_ticket(self, members: list[int], fixed_volume: float, per_ticket: Floats) -> EveryTicket:
        """A plan that takes every ticket adds, in each market, at least its lowest volume per ticket."""
        lowest: dict[Market, float] = defaultdict(lambda: inf)
        for number in members:
            if market := self._lines[number].market:
                lowest[market] = min(lowest[market], per_ticket[number])
        left = self._case.tickets_left
        more = sum(left[market] * volume for market, volume in lowest.items())
        return EveryTicket(sum(left[market] for market in lowest), fixed_volume + more)

    def _intervals_of(self, ladder: Ladder, every: EveryTicket | None) -> list[TierInterval]:
        divisor, tiers, (least, most) = self._divisors.of(ladder), exact_intervals(self._case, ladder), self._turnover
        if ladder.is_relative:
            positive = Range(max(least, float(self._divisors.turnover)), most)
            found = [relative_interval(ladder, exact, divisor, self._divisors.turnover, positive) for exact in tiers]
        else:
            found = [absolute_interval(ladder, exact, divisor) for exact in tiers]
        has_cliffs = not ladder.incremental or any(tier.bonus for tier in ladder.tiers)
        if every and every.tickets and has_cliffs:
            found = [each for interval in found for each in under_margin(interval, tiers, self._margin, divisor, every)]
        if ladder.is_relative:
            # Where refunds leave no turnover every share is 0, whatever the spend: that takes an interval of its own.
            lowest = ladder.lowest_tier
            found.append(TierInterval(ladder, lowest, lowest, turnover=Range(least, min(most, 0))))
        return found
