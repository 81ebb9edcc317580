"""The best plan under each margin, on the same simulated years, and which of them to use."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import sqrt

from tco_model.analysis.risk.simulation import Outlook, simulate
from tco_model.data import Case, rounded
from tco_model.demand import RiskOptions, Spread
from tco_model.optimize import Solution, SolverOptions, solve, solve_or_explain
from tco_model.rules import objective

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Trial:
    margin_pct: Fraction
    solution: Solution
    outlook: Outlook

    def extra_over(self, other: "Trial") -> tuple[float, float]:
        """What this plan costs more on average, and twice that figure's standard error. Years are compared in pairs."""
        extra = self.outlook.tco - other.outlook.tco
        return float(extra.mean()), 2 * float(extra.std(ddof=1)) / sqrt(len(extra))


@dataclass(frozen=True)
class Trials:
    """From the smallest margin to the largest."""

    each: Sequence[Trial]
    in_force: Trial

    @property
    def recommended(self) -> Trial:
        """The lowest expected TCO. Of those that the draws cannot tell from it: the one in force, else the smallest."""
        best = min(self.each, key=lambda trial: trial.outlook.expected_tco)
        extras = ((trial, *trial.extra_over(best)) for trial in (self.in_force, *self.each))
        return next(trial for trial, extra, noise in extras if extra <= noise + 0.005)


def try_margins(case: Case, options: RiskOptions, spread: Spread, solver: SolverOptions) -> Trials:
    """The margin in force is solved first and from scratch, as a run solves it."""
    own = case.policy.margin_pct
    margins = sorted({rounded(each): each for each in (*options.margins_pct, own)}.values())  # as they are published
    log.info("Solving with the margin in force")
    solution = solve_or_explain(case, solver)
    in_force = Trial(own, solution, simulate(case, solution.priced, options, spread))
    trials: list[Trial] = []
    for number, margin in enumerate(margins, 1):
        if margin == own:
            trials.append(in_force)
        elif trials and _clears(case, trials[-1], margin):
            trials.append(replace(trials[-1], margin_pct=margin))
        else:
            log.info("Solving with a margin of %g%% (%d of %d)", margin, number, len(margins))
            if solution.solver == "highs":  # so that falling back to it is not announced for each margin
                solver = solver.model_copy(update={"backend": "highs"})
            solution = solve(with_margin(case, margin), solver, start=solution.plan)
            trials.append(Trial(margin, solution, simulate(case, solution.priced, options, spread)))
    return Trials(trials, in_force)


def with_margin(case: Case, margin_pct: Fraction) -> Case:
    return replace(case, policy=case.policy.model_copy(update={"margin_pct": margin_pct}))


def _clears(case: Case, trial: Trial, wider: Fraction) -> bool:
    """A wider margin makes no plan cheaper, so the best plan stays the best if it loses nothing by it."""
    before, after = (objective(with_margin(case, each), trial.solution.priced) for each in (trial.margin_pct, wider))
    return before == after
