"""Thresholds in the terms that a linear program can hold."""

from fractions import Fraction
from math import ceil
from typing import NamedTuple

from tco_model.data import ZERO, Case, Ladder


class ExactInterval(NamedTuple):
    """A tier holds from `start` up to, but not including, `stop`. None is no limit."""

    tier: int
    start: Fraction | None
    stop: Fraction | None


def exact_intervals(case: Case, ladder: Ladder) -> list[ExactInterval]:
    """In money, in whole tickets, or for a relative volume ladder in percent of turnover.

    A plan moves tickets between airlines but never changes a market's total, so a share of tickets is a count.
    """
    starts = {number: tier.threshold for number, tier in enumerate(ladder.tiers, 1) if number > ladder.lowest_tier}
    if ladder.measure == "tickets":
        starts = {tier: Fraction(ceil(tickets)) for tier, tickets in starts.items()}
    elif ladder.counts_tickets:
        totals = {each: case.tickets_flown[each] + case.tickets_left.get(each, 0) for each in case.markets_of(ladder)}
        total = sum(totals.values())
        fair = sum((pct * totals[market] for market, pct in case.fair_shares_pct(ladder).items()), ZERO)
        needed = {tier: max(1, ceil((fair + share * total) / 100)) for tier, share in starts.items()}
        starts = {tier: Fraction(tickets) for tier, tickets in needed.items() if total > 0}
    tiers = [ladder.lowest_tier, *starts]
    limits = [None, *starts.values(), None]
    every = (ExactInterval(tier, limits[place], limits[place + 1]) for place, tier in enumerate(tiers))
    return [exact for exact in every if exact.start is None or exact.start != exact.stop]
