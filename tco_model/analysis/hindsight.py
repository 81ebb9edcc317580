"""The year as if it could be bought again from the start, at the prices that it turned out to have."""

from dataclasses import dataclass, replace

from tco_model.data import Case, Fare, Policy
from tco_model.errors import NoPlanError
from tco_model.optimize import Solution, SolverOptions, solve
from tco_model.pricing import average_prices, prices_ahead


@dataclass(frozen=True)
class Hindsight:
    """`lifted` names the rules that had to give way, as no plan for the whole year obeys them."""

    solution: Solution
    lifted: tuple[str, ...] = ()

    @property
    def limit_lifted(self) -> bool:
        return bool(self.lifted)


def solve_hindsight(case: Case, options: SolverOptions | None = None) -> Hindsight:
    """Under the same rules and margin as the optimum, so that their cost is never booked as a saving missed.

    The past never had to obey them, so a whole year that cannot is no reason to fail.
    """
    year = whole_year(case)
    try:
        return Hindsight(solve(year, options))
    except NoPlanError:
        lifted = {rule: getattr(Policy(), rule) for rule in year.policy.hard_rules}
        return Hindsight(solve(replace(year, policy=year.policy.model_copy(update=lifted)), options), tuple(lifted))


def whole_year(case: Case) -> Case:
    """Flown tickets are to buy again, and each fare is the year's price.

    Where refunds leave a market no tickets or no price, there is nothing to buy again: what was flown stays flown.
    """
    averages, ahead = average_prices(case), prices_ahead(case)
    reopened = {market for _, market in ahead if case.tickets_flown[market] > 0}
    fares = dict(case.fare_of)
    for key, fare in ahead.items():
        airline, market = key
        if market in reopened:
            flown, left = case.tickets_flown[market], case.tickets_left.get(market, 0)
            price = (flown * averages.get(key, fare) + left * fare) / (flown + left)
            known = fares.get(key)
            fares[key] = replace(known, price=price) if known else Fare(airline=airline, market=market, price=price)

    markets = reopened | case.tickets_left.keys()
    demand = case.demand_of({each: case.tickets_flown[each] + case.tickets_left.get(each, 0) for each in markets})
    kept = tuple(row for row in case.flown if row.market not in reopened)
    unplanned = case.left_out_of(demand)
    return replace(case, fares=tuple(fares.values()), demand=demand, unplanned=unplanned, flown=kept, closed=False)
