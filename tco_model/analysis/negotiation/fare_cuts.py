"""What a plan costs at each cut in a party's fares. It is straight between cliffs, so a few prices give it all."""

from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np

from tco_model.analysis.negotiation.party import Party
from tco_model.analysis.scenario import with_scaled_fares
from tco_model.data import Case, Floats, Plan
from tco_model.pricing import price


class FareCuts:
    """Cuts are counted in steps, from none to `last`, at which tickets are free."""

    def __init__(self, case: Case, party: Party, step_pct: Fraction) -> None:
        self._case, self._keys = case, [key for key in case.fare_of if key[0] in party.members]
        self.step_pct, self.last = step_pct, int(100 / step_pct)
        self.case_at = cache(self._case_at)

    def _case_at(self, cut: int) -> Case:
        return with_scaled_fares(self._case, dict.fromkeys(self._keys, 1 - Fraction(cut, self.last)))


class _Point(NamedTuple):
    tco: float
    tiers: list[tuple[int, bool]]


class Curve:
    """Only guides the search, so floats will do."""

    def __init__(self, cuts: FareCuts, plan: Plan) -> None:
        self._cuts, self.plan = cuts, plan
        self._costs, self._point = np.full(cuts.last + 1, np.nan), cache(self._priced_at)

    def up_to(self, cut: int) -> Floats:
        known = max(0, int(np.isfinite(self._costs).sum()) - 1)
        if np.isnan(self._costs[cut]):
            self._fill(known, cut)
        return self._costs[: cut + 1]

    def _fill(self, low: int, high: int) -> None:
        """Volumes move one way with the cut, so tiers that hold at both ends hold in between."""
        first, last = self._point(low), self._point(high)
        if first.tiers == last.tiers or high - low <= 1:
            self._costs[low : high + 1] = np.linspace(first.tco, last.tco, high - low + 1)
        else:
            self._fill(low, (low + high) // 2)
            self._fill((low + high) // 2, high)

    def _priced_at(self, cut: int) -> _Point:
        priced = price(self._cuts.case_at(cut), self.plan)
        return _Point(float(priced.tco), [(each.tier, each.rebate == each.ladder.cap) for each in priced.standings])
