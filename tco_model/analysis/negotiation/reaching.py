"""The cheapest plans that reach the tiers above the optimum's."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import ceil

from tco_model.analysis.negotiation.base_solution import BaseSolution
from tco_model.data import ZERO, Case, Ladder, Level, Market, Plan, Tier, exact
from tco_model.optimize import Solution
from tco_model.pricing import Attainment, Priced, price


def reaching_each(base: BaseSolution, ladder: Ladder, tiers: range) -> dict[int, Solution | None]:
    """A plan for one tier serves every tier that it reaches. Above a tier that is out of reach, so are all."""
    reaching: dict[int, Solution | None] = {}
    reward = Fraction(ceil(_above_any_plan(base.case) - base.solution.bound + base.tolerance))
    for tier in tiers:
        below = reaching.get(tier - 1, base.solution)
        is_known = below is None or attainment_on(below.priced, ladder).tier >= tier
        reaching[tier] = below if is_known else _reaching(base, ladder, tier, reward)
    for tier in reversed(tiers):
        its, above = reaching[tier], reaching.get(tier + 1)
        if its and above and above.tco < its.tco:
            reaching[tier] = replace(its, priced=above.priced)
    return reaching


def _reaching(base: BaseSolution, ladder: Ladder, tier: int, reward: Fraction) -> Solution | None:
    """A reward for the tier, larger than any plan's extra cost, and a fee of the same size. Any plan that reaches the
    tier then costs what it truly does, and any other far more."""
    case = base.case
    if ladder.cap is None:
        tiers = list(ladder.tiers)
        tiers[tier - 1] = replace(tiers[tier - 1], bonus=tiers[tier - 1].bonus + reward)
        rewarded = with_ladder(case, ladder, replace(ladder, tiers=tuple(tiers)))
    else:
        only = Tier(ladder.tiers[tier - 1].threshold, ZERO, reward)
        rewarded = replace(
            case, ladders=(*case.ladders, replace(ladder, name=f"{ladder.name} reward", cap=None, tiers=(only,)))
        )
    rewarded = replace(rewarded, costs=case.costs.model_copy(update={"agency_fee": case.costs.agency_fee + reward}))
    starts = _starts(base, ladder, tier)
    found = base.solve_to_the_end(rewarded, min(starts, key=lambda plan: price(rewarded, plan).tco, default=None))
    if attainment_on(found.priced, ladder).tier < tier:
        return None
    found = base.refined(rewarded, found)
    return replace(found, priced=price(case, found.plan), bound=max(found.bound, base.solution.bound))


def _starts(base: BaseSolution, ladder: Ladder, tier: int) -> Iterator[Plan]:
    """Starts for an airline's share ladder: the optimum with just enough of its markets' tickets moved, or all."""
    attainment, optimum = attainment_on(base.solution.priced, ladder), base.solution.plan
    if ladder.level is not Level.SHARE or not ladder.counts_tickets or not (needed := attainment.volume_needed(tier)):
        return
    markets = {market for market in base.case.markets_of(ladder) if (ladder.airline, market) in base.case.fare_of}
    rivals = [key for key in optimum if key[1] in markets and key[0] != ladder.airline]
    for missing in (int(needed - attainment.volume), sum(optimum.values())):
        plan = Counter(optimum)
        for key in sorted(rivals, key=lambda key: -base.case.fare_of[key].price):
            moved = min(missing, plan[key])
            plan.update({key: -moved, (ladder.airline, key[1]): moved})
            missing -= moved
        yield dict(+plan)


def _above_any_plan(case: Case) -> Fraction:
    """The dearest way to fly each market with no discount or commission, and every manager's time.

    Flown amounts count twice, as a discount or a commission on a refund is a cost.
    """
    per_ticket: dict[Market, Fraction] = {}
    for key, fare in case.fare_of.items():
        per_ticket[fare.market] = max(per_ticket.get(fare.market, ZERO), fare.price + case.soft_cost(key, exact))
    planned = sum(per_ticket[market] * left for market, left in case.tickets_left.items())
    managers = sum(case.management_cost(row, exact) for rows in (case.airlines, case.alliances) for row in rows)
    flown = price(replace(case, ladders=()), {}).tco + sum(abs(row.amount) for row in case.flown)
    return flown + planned + managers + 1


def with_ladder(case: Case, old: Ladder, new: Ladder) -> Case:
    return replace(case, ladders=tuple(new if each.key == old.key else each for each in case.ladders))


def attainment_on(priced: Priced, ladder: Ladder) -> Attainment:
    return next(each for each in priced.standings if each.ladder.key == ladder.key)
