"""A plan that obeys the rules, found without a search, so that a time limit never leaves the buyer with none."""

from collections import Counter

from tco_model.case import Key, Plan
from tco_model.sourcing import Need, Sourcing


def first_plan(sourcing: Sourcing, earlier: Plan) -> dict[Key, int]:
    """Each market goes to the airlines that had most of it before, and else to the lowest fares.

    It may break `min_airlines` or `max_airlines`, which no simple rule can always meet.
    """
    allowed = _few_airlines(sourcing)
    plan: dict[Key, int] = {}
    for market, need in sourcing.needs.items():
        fares = sorted(
            need.open_fares,
            key=lambda fare: (fare.airline not in allowed, -earlier.get((fare.airline, fare.market), 0), fare.price),
        )
        for fare in fares[: need.min_carriers]:
            plan[fare.airline, market] = need.min_tickets
        plan[fares[0].airline, market] += need.tickets - need.min_carriers * need.min_tickets
    return plan


def _few_airlines(sourcing: Sourcing) -> set[str]:
    """Greedy set cover: again and again, the airline that serves the most markets still short of a carrier."""
    chosen: set[str] = set()
    short = list(sourcing.needs.values()) if sourcing.max_airlines else []
    while short := [need for need in short if _lacks_a_carrier(need, chosen)]:
        serves = Counter(fare.airline for need in short for fare in need.open_fares if fare.airline not in chosen)
        chosen.add(serves.most_common(1)[0][0])
    return chosen


def _lacks_a_carrier(need: Need, airlines: set[str]) -> bool:
    return sum(fare.airline in airlines for fare in need.open_fares) < need.min_carriers
