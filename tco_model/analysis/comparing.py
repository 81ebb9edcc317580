"""Two optima side by side. Each is known only to within its gap, and what lies within the gaps is no finding."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from tco_model.data import ZERO, Case, Key, Market, Plan
from tco_model.optimize import Solution, SolverOptions, solve
from tco_model.pricing import price
from tco_model.rules import broken_rules, objective

HALF_A_CENT = Fraction(1, 200)
SECONDS_TO_TIGHTEN = 30.0
# Going back market by market prices the whole plan each time, so a large one gets only so many tries.
LINES_TO_PRICE = 20_000


@dataclass(frozen=True)
class Difference:
    """What one optimum costs above another: between the plans `found`, and the range that the bounds allow."""

    found: Fraction
    least: Fraction
    most: Fraction

    @property
    def is_noise(self) -> bool:
        """Whether the true difference may be none, or of the other sign."""
        return self.least < HALF_A_CENT and self.most > -HALF_A_CENT and self.tolerance >= HALF_A_CENT

    @property
    def tolerance(self) -> Fraction:
        return max(self.found - self.least, self.most - self.found)

    def __neg__(self) -> "Difference":
        return Difference(-self.found, -self.most, -self.least)


def difference(other: Solution, base: Solution) -> Difference:
    return Difference(other.tco - base.tco, other.bound - base.tco, other.tco - base.bound)


def airlines_by_market(plan: Plan) -> dict[Market, set[str]]:
    airlines = defaultdict(set)
    for (airline, market), tickets in plan.items():
        if tickets:
            airlines[market].add(airline)
    return airlines


def markets_changed(plan: Plan, base: Plan) -> list[Market]:
    """Those whose tickets still to buy go to another set of airlines."""
    now, before = airlines_by_market(plan), airlines_by_market(base)
    return sorted(market for market in now.keys() | before.keys() if now.get(market) != before.get(market))


def tightened(case: Case, solution: Solution, options: SolverOptions, times: int = 100) -> Solution:
    """Tries briefly for a gap that is so many times smaller."""
    if solution.status == "time_limit" or solution.tco - solution.bound < HALF_A_CENT:
        return solution
    finer = {"gap": options.gap / times, "time_limit": min(options.time_limit, SECONDS_TO_TIGHTEN)}
    again = solve(case, options.model_copy(update=finer), start=solution.plan)
    return replace(again, bound=min(again.tco, max(again.bound, solution.bound)), status=solution.status)


def aligned(solved: Sequence[tuple[Case, Solution]]) -> list[Solution]:
    """The base case comes first. It takes up any better plan that the others found, and they keep to its plan where
    that costs no more. So no rule seems to save money, and no market to change, by the luck of a solve."""
    (case, base), *others = solved
    for _, other in others:
        better = _no_dearer(case, base, other.plan)
        if better and objective(case, better.priced) < objective(case, base.priced):
            base = better
    return [base, *(nearest_to(base.plan, *other) for other in others)]


def nearest_to(base: Plan, case: Case, solution: Solution) -> Solution:
    """The solution, gone back to the base plan in each market where that costs no more."""
    if whole := _no_dearer(case, solution, base):
        return whole
    for market in markets_changed(solution.plan, base)[: LINES_TO_PRICE // max(1, len(base))]:
        plan: dict[Key, int] = {key: tickets for key, tickets in solution.plan.items() if key[1] != market}
        plan |= {key: tickets for key, tickets in base.items() if key[1] == market}
        solution = _no_dearer(case, solution, plan) or solution
    return solution


def _no_dearer(case: Case, solution: Solution, plan: Plan) -> Solution | None:
    """The solution with this plan in place of its own, unless that costs more or breaks a rule."""
    if not plan.keys() <= case.fare_of.keys():
        return None
    priced = price(case, plan)
    saved = objective(case, solution.priced) - objective(case, priced)
    if saved < 0 or broken_rules(case, plan):
        return None
    return replace(solution, priced=priced, bound=priced.tco - max(ZERO, solution.tco - solution.bound - saved))
