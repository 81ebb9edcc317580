"""The year as if it could be bought again from the start, at the prices that it turned out to have."""

from dataclasses import dataclass, replace
from fractions import Fraction

from tco_model.case import Case, Demand, Fare, Key
from tco_model.errors import NoPlanError
from tco_model.solving import Solution, SolverOptions, solve


@dataclass(frozen=True)
class Hindsight:
    """`limit_lifted` says that `max_airlines` was too few for every market of the year."""

    solution: Solution
    limit_lifted: bool = False


def solve_hindsight(case: Case, options: SolverOptions | None = None) -> Hindsight:
    """The past never had to obey `max_airlines`, so a whole year that cannot is no reason to fail."""
    year = whole_year(case)
    try:
        return Hindsight(solve(year, options))
    except NoPlanError:
        unlimited = replace(year, policy=year.policy.model_copy(update={"max_airlines": None}))
        return Hindsight(solve(unlimited, options), limit_lifted=True)


def whole_year(case: Case) -> Case:
    """Flown tickets are to buy again, and each fare is the year's price.

    Where refunds leave a market no tickets or no price, there is nothing to buy again: what was flown stays flown.
    """
    averages, ahead = _averages(case), prices_ahead(case)
    reopened = {market for _, market in ahead if case.tickets_flown[market] > 0}
    fares = dict(case.fare_of)
    for key, fare in ahead.items():
        airline, market = key
        if market in reopened:
            flown, left = case.tickets_flown[market], case.tickets_left.get(market, 0)
            price = (flown * averages.get(key, fare) + left * fare) / (flown + left)
            known = fares.get(key)
            fares[key] = replace(known, price=price) if known else Fare(airline=airline, market=market, price=price)

    rules = {row.market: row for row in case.demand}
    demand = [
        replace(
            rules.get(market) or Demand(market=market, tickets=0),
            tickets=case.tickets_flown[market] + case.tickets_left.get(market, 0),
        )
        for market in sorted(reopened | case.tickets_left.keys())
    ]
    kept = tuple(row for row in case.flown if row.market not in reopened)
    return replace(case, fares=tuple(fares.values()), demand=tuple(demand), flown=kept, closed=False)


def prices_ahead(case: Case) -> dict[Key, Fraction]:
    """What a ticket still to buy costs: the fare, else the average price flown."""
    return _averages(case) | {key: fare.price for key, fare in case.fare_of.items()}


def _averages(case: Case) -> dict[Key, Fraction]:
    """A free ticket, such as an award, is no price that a year could have been bought at."""
    return {key: row.amount / row.tickets for key, row in case.flown_of.items() if row.tickets > 0 and row.amount > 0}
