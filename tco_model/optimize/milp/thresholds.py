"""Thresholds in the terms that a linear program can hold."""

from collections.abc import Iterable
from fractions import Fraction
from math import ceil, gcd, lcm
from typing import NamedTuple

from tco_model.data import ZERO, Case, Ladder, Market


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
        total, fair = sum(totals.values()), _fair(case, ladder, totals) if ladder.measure == "share_gap_pts" else 0
        needed = {tier: max(1, ceil((fair + share * total) / 100)) for tier, share in starts.items()}
        starts = {tier: Fraction(tickets) for tier, tickets in needed.items() if total > 0}
    tiers = [ladder.lowest_tier, *starts]
    limits = [None, *starts.values(), None]
    every = (ExactInterval(tier, limits[place], limits[place + 1]) for place, tier in enumerate(tiers))
    return [exact for exact in every if exact.start is None or exact.start != exact.stop]


def _fair(case: Case, ladder: Ladder, totals: dict[Market, int]) -> Fraction:
    """A hundred times the tickets that are the members' fair share."""
    fares = (case.fare_of.get((airline, market)) for airline in case.members(ladder) for market in totals)
    return sum(((fare.fair_share_pct or ZERO) * totals[fare.market] for fare in fares if fare), ZERO)


def common_divisor(amounts: Iterable[Fraction]) -> Fraction:
    """The largest amount of which all of these are whole multiples.

    Any sum of them is a multiple too. So a threshold can be rounded up to a multiple, and "below the threshold",
    which a linear program cannot say, becomes "at least one divisor below".
    """
    ratios = [amount.as_integer_ratio() for amount in amounts]
    return Fraction(gcd(*(top for top, _ in ratios)) or 1, lcm(*(bottom for _, bottom in ratios)))
