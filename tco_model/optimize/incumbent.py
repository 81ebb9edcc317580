"""The solver proposes, and the exact pricer decides."""

from dataclasses import replace
from fractions import Fraction
from math import inf

from tco_model.data import Case, Floats, Plan, sums
from tco_model.errors import SolverError
from tco_model.optimize.backends import Box, Goal, Outcome, Proof, Solver, run_solver
from tco_model.optimize.milp import Formulation
from tco_model.pricing import Priced, price
from tco_model.rules import breaches, first_plan

# The relative error that floats may leave between a solver's figure and an exact price.
NOISE = 1e-9
NODES_PER_PROBE = 50


class Referee:
    """Keeps the cheapest plan that obeys the rules. Bounds and cutoffs are in the formulation's unit of money.

    A plan's `cost` is its TCO, plus any rebates that it earns too narrowly for the margin.
    """

    def __init__(self, case: Case, formulation: Formulation, goal: Goal) -> None:
        self.best: Priced | None = None
        self.cost = Fraction(0)
        self.goal = goal
        self._case, self._formulation = case, formulation

    def offer(self, plan: Plan) -> Priced | None:
        """The plan's price, unless it breaks a rule. From then on, only plans cheaper by more than the gap matter."""
        if breaches(self._case, self._formulation.sourcing, plan):
            return None
        priced = price(self._case, plan)
        counted = priced.tco + self._formulation.margin.not_counted(*priced.standings)
        if self.best is None or counted < self.cost:
            self.best, self.cost, cost = priced, counted, float(counted) / self._formulation.unit
            self.goal = replace(self.goal, cutoff=cost - self.goal.gap * abs(cost) * (1 - 1e-4))
        return priced

    def settle(self, box: Box | None = None, solver: Solver = "highs") -> Proof:
        """Has the solver prove that no plan in the box beats the cutoff, taking up each plan that does."""
        bound, strict = -inf, False
        while True:
            outcome = self._run(solver, box, replace(self.goal if box else self._goal_for_whole(), strict=strict))
            bound = max(bound, outcome.bound)
            if outcome.values is None:
                return Proof(bound, outcome.finished)
            plan = self._formulation.plan(outcome.values)
            priced = self.offer(plan)
            if not outcome.finished or bound >= self.goal.cutoff - NOISE * (1 + abs(bound)):
                return Proof(bound, outcome.finished)
            # The solver's tolerance let it claim more than the plan earns: rule the claim out, and tighten it.
            if not (priced and self._formulation.deny_false_tiers(outcome.values, priced)) and strict:
                if not priced:
                    rule, how = breaches(self._case, self._formulation.sourcing, plan)[0]
                    raise SolverError(f"The plan from {solver} breaks {rule}: {how} Try the other solver.")
                return Proof(bound, finished=True)
            strict = True

    def probe(self, box: Box) -> None:
        """Has the solver look briefly for a good plan. It proves nothing, so its failing loses nothing."""
        try:
            outcome = self._run("highs", box, replace(self.goal, gap=self.goal.gap / 5, most_nodes=NODES_PER_PROBE))
        except SolverError:
            return
        if outcome.values is not None:
            self.offer(self._formulation.plan(outcome.values))

    def round_off(self, values: Floats) -> None:
        """Tries the plan that gives each market to the airline that has most of it in a relaxation."""
        self.offer(first_plan(self._formulation.sourcing, self._formulation.leaning(values)))

    def _goal_for_whole(self) -> Goal:
        """The cutoff lies just above the best plan, so that the solver reports its own bound and not the gap's edge."""
        if self.best is None:
            return self.goal
        cost = float(self.cost) / self._formulation.unit
        return replace(self.goal, gap=self.goal.gap * 0.999, cutoff=cost + 1e-3 * (1 + abs(cost)))

    def _run(self, solver: Solver, box: Box | None, goal: Goal) -> Outcome:
        whole = self._formulation.program()
        if box is None:
            return run_solver(solver, whole, goal)
        program, columns = whole.within(box)
        outcome = run_solver(solver, program, goal)
        if outcome.values is None:
            return outcome
        return replace(outcome, values=sums(columns, outcome.values, len(whole.cost)))
