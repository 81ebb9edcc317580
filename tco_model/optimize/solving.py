"""The cheapest plan for a case, and which way to look for it."""

import logging
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf
from time import monotonic
from typing import Annotated, Literal

from pydantic import BaseModel, Field

from tco_model.data import ZERO, Case, Key, Plan
from tco_model.errors import NoPlanError, SolverError, SolverUnavailableError
from tco_model.optimize.backends import Backend, Proof, Solver, Termination
from tco_model.optimize.incumbent import Incumbent
from tco_model.optimize.lagrangian import BranchAndBound, decompose
from tco_model.optimize.milp import Formulation
from tco_model.pricing import Priced
from tco_model.rules import breaches, first_plan, fit_rules, margin_of

log = logging.getLogger(__name__)

# On programs of these sizes HiGHS alone is as quick as the search. On smaller ones, where plans are few, it can lose
# the best if another misses a threshold by about its tolerance, and the search leaves it less to decide.
COLUMNS_WITHOUT_SEARCH = range(200, 1000)


class SolverOptions(BaseModel, frozen=True, extra="forbid"):
    """A solve ends once its plan is proven within `gap` of the optimum, or after `time_limit` seconds."""

    backend: Backend = "auto"
    gap: Annotated[float, Field(ge=0, lt=1)] = 1e-4
    time_limit: Annotated[float, Field(gt=0)] = 600.0


@dataclass(frozen=True, kw_only=True)
class Solution:
    """No plan costs less than `bound`. `solve_seconds` covers building, solving and pricing.

    With a margin, a plan is charged for the rebates that it earns too narrowly to count on. No plan then costs less
    than `bound` with that charge, and none beats this one by more than `tco` − `bound`. `fallback` says why
    `auto` did without Gurobi, if it did.
    """

    priced: Priced
    bound: Fraction
    status: Literal["optimal", "time_limit"]
    solver: Solver
    solve_seconds: float
    fallback: str | None = None

    @property
    def tco(self) -> Fraction:
        return self.priced.tco

    @property
    def plan(self) -> dict[Key, int]:
        return self.priced.plan


def solve(case: Case, options: SolverOptions | None = None, *, start: Plan | None = None) -> Solution:
    """The cheapest plan, and never a dearer one than `start` if that still obeys the rules.

    Raises `NoPlanError` if no plan obeys them, and `SolverError` if none is found in time.
    """
    options, started = options or SolverOptions(), monotonic()
    formulation = Formulation(case, margin_of(case))
    incumbent = Incumbent(formulation, Termination(gap=options.gap, deadline=started + options.time_limit))
    for limit in formulation.sourcing.limits:
        if limit.least > limit.most:
            raise NoPlanError(f"No plan obeys the rules: {limit.rule} asks for {limit}, which the fares do not allow.")
    if not (start and incumbent.offer(start)):
        incumbent.offer(first_plan(formulation.sourcing, start or {}))
    solver, fallback, (bound, finished) = _optimise(options.backend, formulation, incumbent)
    if incumbent.best is None:
        raise _no_plan(case) if finished else _out_of_time(options)
    bound = min(max(bound * formulation.unit, formulation.cost_floor()), float(incumbent.cost) + 1)
    room = max(ZERO, incumbent.cost - Fraction(bound))
    return Solution(
        priced=incumbent.best,
        bound=min(incumbent.best.tco, incumbent.cost) - room,
        status="optimal" if finished else "time_limit",
        solver=solver,
        solve_seconds=monotonic() - started,
        fallback=fallback,
    )


def find_plan(case: Case, options: SolverOptions | None = None) -> dict[Key, int] | None:
    """Any plan that obeys the rules, or None. Ladders change only a plan's cost, so they are left out."""
    sourcing = fit_rules(case)
    if not breaches(case, sourcing, plan := first_plan(sourcing, {})):
        return plan
    try:
        return solve(replace(case, ladders=()), (options or SolverOptions()).model_copy(update={"gap": 0.5})).plan
    except NoPlanError:
        return None


def _optimise(backend: Backend, formulation: Formulation, incumbent: Incumbent) -> tuple[Solver, str | None, Proof]:
    """`auto` tries Gurobi and falls back to HiGHS. A solver that was asked for by name does not fall back."""
    fallback = None
    if backend != "highs":
        try:
            return "gurobi", None, incumbent.prove(solver="gurobi")
        except SolverUnavailableError as error:
            if backend == "gurobi":
                raise
            log.warning("%s; solving with HiGHS instead.", fallback := error.reason)
    return "highs", fallback, _with_highs(formulation, incumbent)


def _with_highs(formulation: Formulation, incumbent: Incumbent) -> Proof:
    if len(formulation.program().cost) in COLUMNS_WITHOUT_SEARCH or not formulation.case.tickets_left:
        return incumbent.prove()

    # The search needs a plan to beat. Ladders change only a plan's cost, so without them one is found far sooner.
    if incumbent.best is None:
        plain = replace(formulation.case, ladders=())
        first = Incumbent(Formulation(plain, margin_of(plain)), replace(incumbent.termination, gap=0.5))
        finished = first.prove().finished
        if first.best is None:
            return Proof(-inf, finished)
        incumbent.offer(first.best.plan)

    return BranchAndBound(decompose(formulation), incumbent).run()


def _no_plan(case: Case) -> Exception:
    rules = case.policy.hard_rules
    if not rules:
        return SolverError("The solver found no plan, although one exists; try the other solver.")
    if rules == ["max_airlines"]:
        return NoPlanError(
            f"No plan obeys the rules: max_airlines = {case.policy.max_airlines} is too few to serve every market "
            "under the other rules. Raise it, or relax min_airlines, min_carriers or the rules that close fares."
        )
    return NoPlanError(f"No plan obeys {' and '.join(rules)} together with the other rules. Relax one of them.")


def _out_of_time(options: SolverOptions) -> Exception:
    return SolverError(f"No plan was found within time_limit = {options.time_limit:g} seconds. Raise it.")
