"""The amount of which each ladder's volume is always a whole multiple."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm

from tco_model.data import Case, Ladder, Level
from tco_model.optimize.milp.lines import Line


class CommonDivisors:
    """A divisor of each ladder's volume: that of the gross amounts, times that of each rate taken off before it."""

    def __init__(self, case: Case, lines: list[Line]) -> None:
        self._case = case
        amounts: dict[str, list[Fraction]] = defaultdict(list)
        for line in lines if case.ladders else ():
            amounts[line.airline] += [line.price, line.fixed_gross]
        self._gross = {airline: common_divisor(its) for airline, its in amounts.items()}
        self.turnover = common_divisor(self._gross.values())
        rates: dict[tuple[str, Level], set[Fraction]] = defaultdict(set)
        for ladder in case.ladders:
            rates[ladder.airline, ladder.level].update(tier.discount_pct for tier in ladder.tiers)
        self._kept = {key: common_divisor([Fraction(1), *(pct / 100 for pct in its)]) for key, its in rates.items()}

    def of(self, ladder: Ladder) -> Fraction:
        if ladder.counts_tickets:
            return Fraction(1)
        airlines = self._case.members(ladder) & self._gross.keys()
        return common_divisor(self._before(airline, ladder.level) for airline in airlines)

    def _before(self, airline: str, level: Level) -> Fraction:
        divisor = self._gross[airline]
        for earlier in range(level):
            divisor *= self._kept.get((airline, Level(earlier)), 1)
        return divisor


def common_divisor(amounts: Iterable[Fraction]) -> Fraction:
    """The largest amount of which all of these are whole multiples.

    Any sum of them is a multiple too. So a threshold can be rounded up to a multiple, and "below the threshold",
    which a linear program cannot say, becomes "at least one divisor below".
    """
    ratios = [amount.as_integer_ratio() for amount in amounts]
    return Fraction(gcd(*(top for top, _ in ratios)) or 1, lcm(*(bottom for _, bottom in ratios)))
