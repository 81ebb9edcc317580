"""What the sourcing rules ask of a plan, once they are fitted to the fares and tickets that are left."""

from collections import defaultdict
from dataclasses import dataclass
from math import ceil, floor

import numpy as np
from scipy.sparse import csr_array

from tco_model.data import Case, Demand, Fare, Market, Policy, whole_parts
from tco_model.rules.limits import Limit, fit_limits
from tco_model.rules.residual_demand import ResidualDemand


@dataclass(frozen=True)
class Sourcing:
    residuals: dict[Market, ResidualDemand]
    min_airlines: int
    max_airlines: int | None
    limits: list[Limit]


def fit_rules(case: Case) -> Sourcing:
    fares: dict[Market, list[Fare]] = defaultdict(list)
    for fare in sorted(case.fares, key=lambda fare: fare.airline):
        fares[fare.market].append(fare)
    demand = {row.market: row for row in case.demand}
    residuals = {
        market: _residual(case, demand[market], tickets, fares[market]) for market, tickets in case.tickets_left.items()
    }
    asked = case.policy.min_airlines
    fewest = asked and min(asked, _most_airlines(list(residuals.values())))
    return Sourcing(residuals, fewest, case.policy.max_airlines, fit_limits(case, residuals))


def closing_rule(policy: Policy, fare: Fare, region: str) -> str | None:
    """The name of a rule that closes this fare, if any does."""
    if fare.airline in policy.exclude:
        return "exclude"
    if policy.max_extra_minutes is not None and fare.extra_minutes > policy.max_extra_minutes:
        return "max_extra_minutes"
    flights = policy.min_flights_per_week
    needed = flights.get(region) if isinstance(flights, dict) else flights
    if needed is not None and fare.flights_per_week is not None and fare.flights_per_week < needed:
        return "min_flights_per_week"
    return None


def _residual(case: Case, demand: Demand, tickets: int, fares: list[Fare]) -> ResidualDemand:
    policy = case.policy
    if not fares:
        raise ValueError(f"{demand.market} has {tickets} tickets left to buy and no fare")
    allowed = [fare for fare in fares if not closing_rule(policy, fare, demand.region)]
    share_pct = policy.min_share_pct if demand.min_share_pct is None else demand.min_share_pct
    return ResidualDemand(
        tickets=tickets,
        open_fares=tuple(allowed or fares),
        reopened=not allowed,
        min_tickets=max(1, ceil(share_pct * tickets / 100)) if share_pct else 1,
        carriers_asked=max(1, policy.min_carriers if demand.min_carriers is None else demand.min_carriers),
        usual=None if policy.max_shift_pct is None else _usual_split(case, demand.market, tickets),
        shift_asked=floor(policy.max_shift_pct * tickets / 100) if policy.max_shift_pct else 0,
    )


def _usual_split(case: Case, market: Market, tickets: int) -> dict[str, int] | None:
    """The baseline's shares in whole tickets. A market without any has no habit to move away from."""
    shares = case.baseline.get(market, {})
    total = sum(shares.values())
    return whole_parts({code: shares[code] * tickets / total for code in sorted(shares)}) if total else None


def _most_airlines(residuals: list[ResidualDemand]) -> int:
    """The most airlines that one plan can use: a maximum matching of airlines to the places that markets have."""
    from scipy.sparse.csgraph import maximum_bipartite_matching  # slow to import, and few cases need it

    airlines: dict[str, int] = {}
    places = [
        [airlines.setdefault(fare.airline, len(airlines)) for fare in residual.open_fares]
        for residual in residuals
        for _ in range(residual.max_carriers)
    ]
    if not places:
        return 0
    rows = np.repeat(np.arange(len(places), dtype=np.int32), [len(place) for place in places])
    can_take = csr_array((np.ones(len(rows)), (rows, np.concatenate(places).astype(np.int32))))
    return int((maximum_bipartite_matching(can_take) >= 0).sum())
