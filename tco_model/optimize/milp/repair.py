"""Rules out a tier that a solver claimed, within its tolerance, for tickets that do not earn it."""

import numpy as np

from tco_model.data import Case, Ladder, Level, Plan
from tco_model.optimize.backends import Builder, Terms, family
from tco_model.optimize.milp.purchases import Purchases


def deny_tier(model: Builder, buy: Purchases, case: Case, plan: Plan, ladder: Ladder, chosen: int) -> None:
    """chosen ≤ Σ (fewer + more) over the fares that decide the tier: to claim it again, one of them must change.

    Those fares' tickets fix the true tier, so the row cuts off false claims only, and the bound stays valid.
    """
    deciding = _deciding_fares(buy, case, ladder)
    fares = [buy.lines[number] for number in deciding]
    tickets, each = buy.tickets[deciding], np.arange(len(deciding))
    had = np.array([plan.get((fare.airline, fare.market), 0) for fare in fares if fare.market])
    most = np.array([fare.segments[-1].most for fare in fares])
    fewer = model.columns(family("fewer", fares), upper=had > 0, integer=True)
    more = model.columns(family("more", fares), upper=had < most, integer=True)
    model.rows(family("fewer_tickets", fares), Terms(each, tickets), Terms(each, fewer, most - had + 1), upper=most)
    model.rows(family("more_tickets", fares), Terms(each, tickets), Terms(each, more, -had - 1), lower=0)
    model.rows(family("deny_tier", [ladder]), Terms(0, chosen), Terms(0, fewer, -1), Terms(0, more, -1), upper=0)


def _deciding_fares(buy: Purchases, case: Case, ladder: Ladder) -> list[int]:
    fares = list(enumerate(buy.lines[: len(buy.tickets)]))
    if ladder.is_relative:
        return [number for number, _ in fares]
    if ladder.level is Level.SHARE:
        return [number for number, fare in fares if ladder in fare.ladders]
    return [number for number, fare in fares if fare.airline in case.members(ladder)]
