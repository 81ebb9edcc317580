"""A plan that obeys the rules, found without a search, so that a time limit never leaves the buyer with none."""

from collections import Counter

from tco_model.data import Key, Market, Plan
from tco_model.rules.limits import Limit
from tco_model.rules.residual_demand import ResidualDemand
from tco_model.rules.sourcing import Sourcing


def first_plan(sourcing: Sourcing, earlier: Plan) -> dict[Key, int]:
    """Each market goes to the airlines that had most of it before, and else to the lowest fares.

    Where shifts are limited it keeps to the baseline. It may break the rules that span markets, which no simple
    method can always meet.
    """
    allowed = _few_airlines(sourcing)
    splits: dict[Market, dict[Key, int]] = {}
    for market, residual in sourcing.residuals.items():
        fares = sorted(
            residual.open_fares,
            key=lambda fare: (fare.airline not in allowed, -earlier.get((fare.airline, fare.market), 0), fare.price),
        )
        split = residual.nearest_split() if residual.usual else residual.split_for([fare.airline for fare in fares])
        splits[market] = {(airline, market): tickets for airline, tickets in split.items()}
    for limit in sourcing.limits:
        _meet(limit, sourcing, splits)
    return {key: tickets for split in splits.values() for key, tickets in split.items()}


def _meet(limit: Limit, sourcing: Sourcing, splits: dict[Market, dict[Key, int]]) -> None:
    """One market after another goes over to the split that suits the limit best, until it is met."""
    excess = sum(map(limit.sum_of, splits.values())) - limit.most
    for market, residual in sourcing.residuals.items():
        if excess > 0 and not residual.usual:
            lightest = limit.lightest(market, residual)
            if (gain := limit.sum_of(splits[market]) - limit.sum_of(lightest)) > 0:
                splits[market], excess = lightest, excess - gain


def _few_airlines(sourcing: Sourcing) -> set[str]:
    """Greedy set cover: again and again, the airline that serves the most markets still short of a carrier."""
    chosen: set[str] = set()
    short = list(sourcing.residuals.values()) if sourcing.max_airlines else []
    while short := [residual for residual in short if _lacks_a_carrier(residual, chosen)]:
        serves = Counter(
            fare.airline for residual in short for fare in residual.open_fares if fare.airline not in chosen
        )
        chosen.add(serves.most_common(1)[0][0])
    return chosen


def _lacks_a_carrier(residual: ResidualDemand, airlines: set[str]) -> bool:
    return sum(fare.airline in airlines for fare in residual.open_fares) < residual.min_carriers
