"""TCO against the number of airlines, from the fewest possible to the optimum's."""

from dataclasses import dataclass

from tco_model.analysis.negotiation.desk import Desk, Outcome
from tco_model.analysis.scenario import with_rules
from tco_model.data import Plan
from tco_model.optimize import Solution, find_plan


@dataclass(frozen=True)
class AirlineCount:
    """The best plan with at most this many airlines."""

    most: int
    airlines: list[str]
    outcome: Outcome


def airline_counts(desk: Desk) -> list[AirlineCount]:
    """Upwards, so that each solve starts from the plan before it."""
    plan = _with_fewest(desk)
    solutions: dict[int, Solution] = {}
    for most in range(len(_airlines(plan)), optimum := len(_airlines(desk.base.plan))):
        solutions[most] = desk.settled(with_rules(desk.case, max_airlines=most), plan)
        plan = solutions[most].plan
    return [
        AirlineCount(most, _airlines(each.plan), desk.outcome(each))
        for most, each in (solutions | {optimum: desk.base}).items()
    ]


def _with_fewest(desk: Desk) -> Plan:
    plan: Plan = desk.base.plan
    while (most := len(_airlines(plan)) - 1) > 0:
        if (fewer := find_plan(with_rules(desk.case, max_airlines=most), desk.options)) is None:
            break
        plan = fewer
    return plan


def _airlines(plan: Plan) -> list[str]:
    return sorted({airline for (airline, _), tickets in plan.items() if tickets})
