"""The solver proposes, and the exact pricer decides."""

from dataclasses import replace
from fractions import Fraction
from math import inf

from tco_model.data import Floats, Plan, sums
from tco_model.errors import SolverError
from tco_model.optimize.backends import Box, Proof, Solver, SolverResult, Termination, run_solver
from tco_model.optimize.milp import Formulation
from tco_model.pricing import Priced, price
from tco_model.rules import breaches, first_plan

# The relative error that floats may leave between a solver's figure and an exact price.
NOISE = 1e-9
NODES_PER_SUB_MIP = 50


class Incumbent:
    """The cheapest plan so far that obeys the rules. Bounds and cutoffs are in the formulation's unit of money.

    A plan's `cost` is its TCO, plus any rebates that it earns too narrowly for the margin.
    """

    def __init__(self, formulation: Formulation, termination: Termination) -> None:
        self.best: Priced | None = None
        self.cost = Fraction(0)
        self.termination = termination
        self._case, self._formulation = formulation.case, formulation

    def offer(self, plan: Plan) -> Priced | None:
        """The plan's price, unless it breaks a rule. From then on, only plans cheaper by more than the gap matter."""
        if breaches(self._case, self._formulation.sourcing, plan):
            return None
        priced = price(self._case, plan)
        counted = priced.tco + self._formulation.margin.not_counted(*priced.standings)
        if self.best is None or counted < self.cost:
            self.best, self.cost, cost = priced, counted, float(counted) / self._formulation.unit
            self.termination = replace(self.termination, cutoff=cost - self.termination.gap * abs(cost) * (1 - 1e-4))
        return priced

    def prove(self, box: Box | None = None, solver: Solver = "highs") -> Proof:
        """Has the solver prove that no plan in the box beats the cutoff, taking up each plan that does."""
        bound, strict = -inf, False
        while True:
            result = self._run(
                solver, box, replace(self.termination if box else self._termination_without_box(), strict=strict)
            )
            bound = max(bound, result.bound)
            if result.values is None:
                return Proof(bound, result.finished)
            plan = self._formulation.plan(result.values)
            priced = self.offer(plan)
            if not result.finished or bound >= self.termination.cutoff - NOISE * (1 + abs(bound)):
                return Proof(bound, result.finished)
            # The solver's tolerance let it claim more than the plan earns: rule the claim out, and tighten it.
            if not (priced and self._formulation.deny_false_tiers(result.values, priced)) and strict:
                if not priced:
                    rule, how = breaches(self._case, self._formulation.sourcing, plan)[0]
                    raise SolverError(f"The plan from {solver} breaks {rule}: {how} Try the other solver.")
                return Proof(bound, finished=True)
            strict = True

    def solve_sub_mip(self, box: Box) -> None:
        """Has the solver look briefly for a good plan. It proves nothing, so its failing loses nothing."""
        try:
            result = self._run(
                "highs", box, replace(self.termination, gap=self.termination.gap / 5, most_nodes=NODES_PER_SUB_MIP)
            )
        except SolverError:
            return
        if result.values is not None:
            self.offer(self._formulation.plan(result.values))

    def round_relaxation(self, values: Floats) -> None:
        """Tries the plan that gives each market to the airline that has most of it in a relaxation."""
        self.offer(first_plan(self._formulation.sourcing, self._formulation.rounded_plan(values)))

    def _termination_without_box(self) -> Termination:
        """The cutoff lies just above the best plan, so that the solver reports its own bound and not the gap's edge."""
        if self.best is None:
            return self.termination
        cost = float(self.cost) / self._formulation.unit
        return replace(self.termination, gap=self.termination.gap * 0.999, cutoff=cost + 1e-3 * (1 + abs(cost)))

    def _run(self, solver: Solver, box: Box | None, termination: Termination) -> SolverResult:
        whole = self._formulation.program()
        if box is None:
            return run_solver(solver, whole, termination)
        program, columns = whole.within(box)
        result = run_solver(solver, program, termination)
        if result.values is None:
            return result
        return replace(result, values=sums(columns, result.values, len(whole.cost)))
