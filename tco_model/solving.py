"""The cheapest plan: the solver proposes, and the exact pricer decides."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf
from time import monotonic
from typing import Annotated, Literal

from pydantic import BaseModel, Field

from tco_model import solvers
from tco_model.case import Case, Key
from tco_model.errors import NoPlanError, SolverError
from tco_model.formulation import Formulation
from tco_model.priced import Priced
from tco_model.pricing import price
from tco_model.rules import broken_rules
from tco_model.solvers import Backend, Solver
from tco_model.solvers.outcome import Goal

# The relative error that floats may leave between a solver's bound and an exact price.
NOISE = 1e-9


class SolverOptions(BaseModel, frozen=True, extra="forbid"):
    """A solve ends once its plan is proven within `gap` of the optimum, or after `time_limit` seconds."""

    backend: Backend = "auto"
    gap: Annotated[float, Field(ge=0, lt=1)] = 1e-4
    time_limit: Annotated[float, Field(gt=0)] = 600.0


@dataclass(frozen=True, kw_only=True)
class Solution:
    """No plan costs less than `bound`. `solve_seconds` covers building, solving and pricing."""

    priced: Priced
    bound: Fraction
    status: Literal["optimal", "time_limit"]
    solver: Solver
    solve_seconds: float

    @property
    def tco(self) -> Fraction:
        return self.priced.tco

    @property
    def plan(self) -> dict[Key, int]:
        return self.priced.plan


def solve(case: Case, options: SolverOptions | None = None) -> Solution:
    """Raises `NoPlanError` if no plan obeys the rules, and `SolverError` if the solver finds none in time."""
    options, started = options or SolverOptions(), monotonic()
    formulation = Formulation(case)
    goal = Goal(gap=options.gap, deadline=started + options.time_limit)
    backend, best, bound = options.backend, None, -inf
    while True:
        backend, outcome = solvers.run(backend, formulation.program(), goal)
        bound = max(bound, outcome.bound * formulation.unit)
        if outcome.values is None:
            break
        plan = formulation.plan(outcome.values)
        priced, broken = price(case, plan), broken_rules(case, plan)
        if not broken and (best is None or priced.tco < best.tco):
            best = priced
        if not outcome.finished or (best and _within_gap(best, bound, options.gap)):
            break
        # The solver's tolerance let it claim more than the plan earns: tighten it, and rule the claim out.
        if not formulation.deny_false_tiers(outcome.values, priced) and goal.strict:
            if broken:
                raise SolverError(f"The plan from {backend} breaks a rule: {broken[0].message}")
            break
        goal = replace(goal, strict=True)

    if best is None:
        raise _no_plan(case) if outcome.finished else _out_of_time(options)
    if bound == inf:
        raise SolverError(f"{backend} found a plan and then none; try the other solver.")
    return Solution(
        priced=best,
        bound=min(best.tco, Fraction(max(bound, formulation.cost_floor()))),
        status="optimal" if outcome.finished else "time_limit",
        solver=backend,
        solve_seconds=monotonic() - started,
    )


def _within_gap(priced: Priced, bound: float, gap: float) -> bool:
    return priced.tco - bound <= (gap + NOISE) * abs(priced.tco) + NOISE


def _no_plan(case: Case) -> Exception:
    """Every other rule is fitted to what the markets allow, so only a limit on airlines can leave no plan."""
    limit = case.policy.max_airlines
    if limit is None:
        return SolverError("The solver found no plan, although one exists; try the other solver.")
    return NoPlanError(
        f"No plan obeys the rules: max_airlines = {limit} is too few to serve every market under the other rules. "
        "Raise it, or relax min_airlines, min_carriers or the rules that close fares."
    )


def _out_of_time(options: SolverOptions) -> Exception:
    return SolverError(f"No plan was found within time_limit = {options.time_limit:g} seconds. Raise it.")
