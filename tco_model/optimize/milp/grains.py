"""The finest steps in which each ladder's volume can move."""

from collections import defaultdict
from fractions import Fraction

from tco_model.data import Case, Ladder, Level
from tco_model.optimize.milp.lines import Line
from tco_model.optimize.milp.thresholds import grain


class Grains:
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
        return grain(self._before(airline, ladder.level) for airline in self._case.members(ladder) & self._gross.keys())

    def _before(self, airline: str, level: Level) -> Fraction:
        size = self._gross[airline]
        for earlier in range(level):
            size *= self._kept.get((airline, Level(earlier)), 1)
        return size
