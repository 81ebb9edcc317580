"""TCO against the number of airlines, from the fewest possible to the optimum's."""

from dataclasses import dataclass

from tco_model.analysis.negotiation.base_solution import Alternative, BaseSolution
from tco_model.analysis.scenario import with_rules
from tco_model.data import Plan
from tco_model.optimize import Solution, find_plan


@dataclass(frozen=True)
class AirlineCount:
    """The best plan with at most this many airlines."""

    most: int
    airlines: list[str]
    alternative: Alternative


def airline_counts(base: BaseSolution) -> list[AirlineCount]:
    """Upwards, so that each solve starts from the plan before it."""
    plan = _with_fewest(base)
    solutions: dict[int, Solution] = {}
    for most in range(len(_airlines(plan)), optimum := len(_airlines(base.solution.plan))):
        solutions[most] = base.solve_refined(with_rules(base.case, max_airlines=most), plan)
        plan = solutions[most].plan
    return [
        AirlineCount(most, _airlines(each.plan), base.alternative(each))
        for most, each in (solutions | {optimum: base.solution}).items()
    ]


def _with_fewest(base: BaseSolution) -> Plan:
    plan: Plan = base.solution.plan
    while (most := len(_airlines(plan)) - 1) > 0:
        if (fewer := find_plan(with_rules(base.case, max_airlines=most), base.options)) is None:
            break
        plan = fewer
    return plan


def _airlines(plan: Plan) -> list[str]:
    return sorted({airline for (airline, _), tickets in plan.items() if tickets})
