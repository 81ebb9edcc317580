"""The optimum that every finding is measured against, and the solves that follow it."""

from dataclasses import dataclass
from fractions import Fraction

from tco_model.analysis.comparing import Difference, difference, tightened
from tco_model.analysis.scenario import with_rules
from tco_model.data import Case, Ladder, Plan
from tco_model.errors import SolverError
from tco_model.optimize import Solution, SolverOptions, solve, solve_or_explain
from tco_model.pricing import Priced


@dataclass(frozen=True)
class Alternative:
    """The best plan found under some change, and what it costs above the best plan `before` it."""

    priced: Priced
    extra: Difference
    before: Priced

    @classmethod
    def of(cls, found: Solution, before: Solution) -> "Alternative":
        return cls(found.priced, difference(found, before), before.priced)


@dataclass(frozen=True)
class BaseSolution:
    case: Case
    solution: Solution
    options: SolverOptions

    @classmethod
    def of(cls, case: Case, options: SolverOptions) -> "BaseSolution":
        """Every finding inherits the optimum's gap, so that one is closed if it can be.

        Contracts are valued at what they pay: a margin would mix caution into every difference.
        """
        case = with_rules(case, margin_pct=0)
        solution = solve_or_explain(case, options)
        backend = "highs" if solution.solver == "highs" else options.backend
        options = options.model_copy(update={"backend": backend})
        return cls(case, tightened(case, solution, options.model_copy(update={"gap": 0})), options)

    @property
    def is_exact(self) -> bool:
        return self.options.gap == 0

    @property
    def tolerance(self) -> Fraction:
        """The largest saving that a finished solve may overlook."""
        return Fraction(self.options.gap) * abs(self.solution.tco) + self.solution.tco - self.solution.bound

    @property
    def gap_share(self) -> float:
        """The share of the gap to solve to where close plans decide a figure, if the case is easy enough for it."""
        return 0.1 if self.solution.tco - self.solution.bound < self.tolerance / 10 else 1

    def alternative(self, found: Solution) -> Alternative:
        return Alternative.of(found, self.solution)

    def solve(self, case: Case, start: Plan | None = None, gaps: float = 1) -> Solution:
        """To so many times the usual gap."""
        options = self.options.model_copy(update={"gap": min(0.5, gaps * self.options.gap)})
        return solve(case, options, start=start or self.solution.plan)

    def solve_to_the_end(self, case: Case, start: Plan | None = None, gaps: float = 1) -> Solution:
        """For a question of yes or no, which an unfinished solve cannot answer with a range."""
        found = self.solve(case, start, gaps)
        if found.status == "time_limit":
            raise SolverError(f"A solve did not finish in {self.options.time_limit:g} seconds.")
        return found

    def solve_refined(self, case: Case, start: Plan | None = None) -> Solution:
        return self.refined(case, self.solve(case, start))

    def refined(self, case: Case, found: Solution) -> Solution:
        """Solved ever more finely while the gap hides whether it costs more or less than the optimum."""
        for times in (10, 100):
            if difference(found, self.solution).is_noise:
                found = tightened(case, found, self.options, times)
        return found

    def feeds_another(self, ladder: Ladder) -> bool:
        """Whether a later ladder measures what this one leaves. Only then can more discount make a plan dearer."""
        members = self.case.members(ladder)
        return any(each.level > ladder.level and members & self.case.members(each) for each in self.case.ladders)
