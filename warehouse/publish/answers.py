"""A contract year together with what was worked out for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from schemas.problems import Problem
from schemas.settings import BASE
from tco_model import Ladder, Priced, Solution
from tco_model.analysis import Hindsight, Savings, aligned, markets_changed, measure_savings
from tco_model.analysis.risk import Outlook, simulate
from tco_model.demand import attainments_at_pace, spread_of
from tco_model.pricing import Attainment
from warehouse.cases import Year, impossible


@dataclass(frozen=True)
class Answer:
    """The price of a plan. Only the solver's plan has a `solution`, and only a run's base case has `savings`.

    A scenario has its `base` case's answer where both were solved. `with_outlook` fills in the last two.
    """

    year: Year
    priced: Priced
    solution: Solution | None = None
    savings: Savings | None = None
    base: "Answer | None" = None
    at_pace: Mapping[Ladder, Attainment] = field(default_factory=dict)
    outlook: Outlook | None = None

    @property
    def markets_changed(self) -> int | None:
        if self.base:
            return len(markets_changed(self.priced.plan, self.base.priced.plan))
        return 0 if self.solution and self.year.scenario == BASE else None

    @property
    def at_risk(self) -> list[tuple[Attainment, Attainment]]:
        """The plan's attainment and the pace's, on each ladder where the pace falls short of the plan's tier."""
        pairs = ((each, self.at_pace.get(each.ladder)) for each in self.priced.standings)
        return [(planned, pace) for planned, pace in pairs if pace and pace.tier < planned.tier]


def with_outlook(answer: Answer) -> Answer:
    """Adds where the pace leads, and the plan in simulated years if any ticket is left to chance."""
    year, case = answer.year, answer.year.case
    if case.tickets_left:
        spread = spread_of(case, year.risk, year.history)
        answer = replace(answer, outlook=simulate(case, answer.priced, year.risk, spread))
    return replace(answer, at_pace={each.ladder: each for each in attainments_at_pace(case, year.forecast)})


def side_by_side(year: Year, optimum: Solution, tried: Sequence[tuple[Year, Solution | str]]) -> list[Answer]:
    """The base case, then its scenarios. One with no solution but a reason becomes a warning of the base case."""
    solved = [(year, optimum), *((each, found) for each, found in tried if isinstance(found, Solution))]
    left_out = [impossible(each.scenario, reason) for each, reason in tried if isinstance(reason, str)]
    first, *others = aligned([(each.case, solution) for each, solution in solved])
    base = Answer(replace(year, warnings=[*left_out, *year.warnings]), first.priced, first)
    pairs = zip(solved[1:], others, strict=True)
    return [base, *(Answer(each, solution.priced, solution, base=base) for (each, _), solution in pairs)]


def answers_of_run(
    year: Year, optimum: Solution, hindsight: Hindsight | None, tried: Sequence[tuple[Year, Solution | str]]
) -> list[Answer]:
    base, *scenarios = side_by_side(year, optimum, tried)
    assert base.solution
    return [with_outlook(each) for each in (_with_savings(base.year, base.solution, hindsight), *scenarios)]


def _with_savings(year: Year, optimum: Solution, hindsight: Hindsight | None) -> Answer:
    """A year with nothing flown needs no hindsight: its best plan already covers the whole of it."""
    hindsight = hindsight or Hindsight(optimum)
    if hindsight.lifted:
        message = f"No plan for the whole year obeys {' and '.join(hindsight.lifted)}, so hindsight ignores that."
        year = replace(year, warnings=[*year.warnings, Problem(kind="hindsight_unlimited", message=message)])
    return Answer(year, optimum.priced, optimum, measure_savings(year.case, year.baseline, optimum, hindsight))
