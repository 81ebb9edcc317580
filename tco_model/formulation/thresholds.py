"""Thresholds in the terms that a linear program can hold."""

from collections.abc import Iterable
from fractions import Fraction
from math import ceil, gcd, lcm
from typing import NamedTuple

from tco_model.case import Case
from tco_model.ladder import Ladder


class Span(NamedTuple):
    """A tier holds from `start` up to, but not including, `stop`. None is no limit."""

    tier: int
    start: Fraction | None
    stop: Fraction | None


def spans(case: Case, ladder: Ladder) -> list[Span]:
    """Each tier's span: in money, in whole tickets, or for a relative volume ladder in percent of turnover.

    A plan moves tickets between airlines but never changes a market's total, so a share of tickets is a count.
    """
    starts = {number: tier.threshold for number, tier in enumerate(ladder.tiers, 1) if tier.threshold}
    if ladder.counts_tickets:
        total = sum(case.tickets_flown[market] + case.tickets_left.get(market, 0) for market in case.markets_of(ladder))
        starts = {tier: Fraction(ceil(share * total / 100)) for tier, share in starts.items() if total > 0}
    tiers = [0 if ladder.tiers[0].threshold else 1, *starts]
    limits = [None, *starts.values(), None]
    every = (Span(tier, limits[place], limits[place + 1]) for place, tier in enumerate(tiers))
    return [span for span in every if span.start is None or span.start != span.stop]


def grain(amounts: Iterable[Fraction]) -> Fraction:
    """The largest amount of which all of these are whole multiples.

    Any sum of them is a multiple too. So a threshold can be rounded up to a multiple, and "below the threshold",
    which a linear program cannot say, becomes "at least one grain below".
    """
    ratios = [amount.as_integer_ratio() for amount in amounts]
    return Fraction(gcd(*(top for top, _ in ratios)) or 1, lcm(*(bottom for _, bottom in ratios)))
