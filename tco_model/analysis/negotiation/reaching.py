"""The cheapest plans that reach the tiers above the optimum's."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import ceil

from tco_model.analysis.negotiation.desk import Desk
from tco_model.data import ZERO, Case, Ladder, Level, Market, Plan, Tier
from tco_model.optimize import Solution
from tco_model.pricing import Priced, Standing, price


def reaching_each(desk: Desk, ladder: Ladder, tiers: range) -> dict[int, Solution | None]:
    """A plan for one tier serves every tier that it reaches. Above a tier that is out of reach, so are all."""
    reaching: dict[int, Solution | None] = {}
    prize = Fraction(ceil(_above_any_plan(desk.case) - desk.base.bound + desk.margin))
    for tier in tiers:
        below = reaching.get(tier - 1, desk.base)
        is_known = below is None or standing_on(below.priced, ladder).tier >= tier
        reaching[tier] = below if is_known else _reaching(desk, ladder, tier, prize)
    for tier in reversed(tiers):
        its, above = reaching[tier], reaching.get(tier + 1)
        if its and above and above.tco < its.tco:
            reaching[tier] = replace(its, priced=above.priced)
    return reaching


def _reaching(desk: Desk, ladder: Ladder, tier: int, prize: Fraction) -> Solution | None:
    """A prize for the tier, larger than any plan's extra cost, and a fee of the same size. Any plan that reaches the
    tier then costs what it truly does, and any other far more."""
    case = desk.case
    if ladder.cap is None:
        tiers = list(ladder.tiers)
        tiers[tier - 1] = replace(tiers[tier - 1], bonus=tiers[tier - 1].bonus + prize)
        lured = with_ladder(case, ladder, replace(ladder, tiers=tuple(tiers)))
    else:
        only = Tier(ladder.tiers[tier - 1].threshold, ZERO, prize)
        lured = replace(
            case, ladders=(*case.ladders, replace(ladder, name=f"{ladder.name} prize", cap=None, tiers=(only,)))
        )
    lured = replace(lured, costs=case.costs.model_copy(update={"agency_fee": case.costs.agency_fee + prize}))
    starts = _nudged(desk, ladder, tier)
    found = desk.decided(lured, min(starts, key=lambda plan: price(lured, plan).tco, default=None))
    if standing_on(found.priced, ladder).tier < tier:
        return None
    found = desk.refined(lured, found)
    return replace(found, priced=price(case, found.plan), bound=max(found.bound, desk.base.bound))


def _nudged(desk: Desk, ladder: Ladder, tier: int) -> Iterator[Plan]:
    """Starts for an airline's share ladder: the optimum with just enough of its markets' tickets moved, or all."""
    standing, optimum = standing_on(desk.base.priced, ladder), desk.base.plan
    if ladder.level is not Level.SHARE or not ladder.counts_tickets or not (needed := standing.volume_needed(tier)):
        return
    markets = {market for market in desk.case.markets_of(ladder) if (ladder.airline, market) in desk.case.fare_of}
    rivals = [key for key in optimum if key[1] in markets and key[0] != ladder.airline]
    for missing in (int(needed - standing.volume), sum(optimum.values())):
        plan = Counter(optimum)
        for key in sorted(rivals, key=lambda key: -desk.case.fare_of[key].price):
            moved = min(missing, plan[key])
            plan.update({key: -moved, (ladder.airline, key[1]): moved})
            missing -= moved
        yield dict(+plan)


def _above_any_plan(case: Case) -> Fraction:
    """The dearest way to fly each market with no discount or commission, and every manager's time.

    Flown amounts count twice, as a discount or a commission on a refund is a cost.
    """
    costs, per_ticket = case.costs, dict[Market, Fraction]()
    for key, fare in case.fare_of.items():
        soft = costs.traveller_wage * (fare.extra_minutes + fare.delay_minutes) / 60
        soft += costs.co2_price * case.co2_kg(key) / 1000
        per_ticket[fare.market] = max(per_ticket.get(fare.market, ZERO), fare.price + soft)
    planned = sum(per_ticket[market] * left for market, left in case.tickets_left.items())
    hours = sum(row.manager_hours for rows in (case.airlines, case.alliances) for row in rows)
    flown = price(replace(case, ladders=()), {}).tco + sum(abs(row.amount) for row in case.flown)
    return flown + planned + costs.manager_wage * hours + 1


def with_ladder(case: Case, old: Ladder, new: Ladder) -> Case:
    return replace(case, ladders=tuple(new if each.key == old.key else each for each in case.ladders))


def standing_on(priced: Priced, ladder: Ladder) -> Standing:
    return next(each for each in priced.standings if each.ladder.key == ladder.key)
