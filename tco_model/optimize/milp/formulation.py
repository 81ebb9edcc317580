"""Puts the program together, once for every solver, and reads plans off its solutions.

The names of its rows and columns appear in users' model files, so they stay as they were released.
"""

from math import log2

import numpy as np

from tco_model.data import Case, Floats, Key, sums
from tco_model.optimize.backends import Builder, Program
from tco_model.optimize.milp.demand import keep_limits, limit_airlines, limit_shifts, meet_demand, require_carriers
from tco_model.optimize.milp.intervals import TierInterval
from tco_model.optimize.milp.lines import sort_into_lines
from tco_model.optimize.milp.purchases import add_purchases
from tco_model.optimize.milp.repair import deny_tier
from tco_model.optimize.milp.splitting import Splitting, turnover_range
from tco_model.optimize.milp.tiers import cap_rebates, choose_tiers, earn_tiers
from tco_model.pricing import Attainment, Priced
from tco_model.rules import Margin, fit_rules

# Solvers' tolerances are absolute, so money is counted in a unit that brings every case to about this turnover.
TURNOVER_IN_UNITS = 1e5


class Formulation:
    def __init__(self, case: Case, margin: Margin) -> None:
        self.sourcing = sourcing = fit_rules(case)
        self.margin = margin
        lines = sort_into_lines(case, sourcing, self.margin)
        turnover = turnover_range(case, lines.all)
        split = Splitting(case, lines.all, turnover, self.margin).split()
        size = max(abs(turnover.least), np.abs(split.columns.gross).max(initial=0) / 100, 1.0)
        self.unit = 2.0 ** round(log2(size / TURNOVER_IN_UNITS))

        model = Builder()
        buy = add_purchases(model, case, lines, split.columns, self.unit)
        meet_demand(model, buy, sourcing)
        require_carriers(model, buy, sourcing)
        limit_airlines(model, buy, sourcing, lines.forced)
        limit_shifts(model, buy, sourcing)
        keep_limits(model, buy, sourcing)
        tiers = choose_tiers(model, buy, split, turnover)
        earn_tiers(model, buy, tiers)
        cap_rebates(model, buy, tiers)
        self.case, self._forced, self._model, self.buy, self.tiers = case, lines.forced, model, buy, tiers
        self._program: Program | None = None

    def program(self) -> Program:
        if self._program is None:
            self._program = self._model.build()
        return self._program

    def cost_floor(self) -> float:
        """A crude bound for when the solver has had no time to prove one: every column at its cheaper end."""
        program = self.program()
        cheapest = np.minimum(program.cost * program.lower, program.cost * program.upper)
        return float(cheapest.sum() + program.offset) * self.unit

    def plan(self, values: Floats) -> dict[Key, int]:
        """The plan that a solver's values stand for."""
        return self._plan(values[self.buy.tickets])

    def rounded_plan(self, values: Floats) -> dict[Key, int]:
        """Roughly the tickets that a relaxation's weights stand for."""
        columns = self.buy.columns
        return self._plan(sums(columns.line, values[self.buy.weight] * columns.tickets))

    def _plan(self, counts: Floats) -> dict[Key, int]:
        tickets = np.rint(counts)
        fares = ((self.buy.lines[number], int(tickets[number])) for number in np.flatnonzero(tickets))
        return self._forced | {(fare.airline, fare.market): count for fare, count in fares if fare.market}

    def deny_false_tiers(self, values: Floats, priced: Priced) -> bool:
        """Rules out each tier that the values claim and the exact price denies. False if there is none."""
        earned = {each.ladder.key: each for each in priced.standings}
        false = [
            (interval.ladder, chosen)
            for interval, chosen in zip(self.tiers.intervals, self.tiers.chosen, strict=True)
            if values[chosen] > 0.5 and self._is_false(interval, earned[interval.ladder.key])
        ]
        for ladder, chosen in false:
            deny_tier(self._model, self.buy, self.case, priced.plan, ladder, chosen)
            self._program = None
        return bool(false)

    def _is_false(self, interval: TierInterval, attainment: Attainment) -> bool:
        if interval.tier != attainment.tier:
            return True
        counted = interval.counted, self.margin.counted_tier(attainment)
        claimed, safe = (interval.ladder.rebate(interval.tier, attainment.spend, tier) for tier in counted)
        return claimed > safe
