"""Fares judged from the tickets bought, where no table gives them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from tco_model.data import Flown, Key, Market, rounded

CENT = Fraction(1, 100)


class Estimate(NamedTuple):
    price: Fraction
    tickets: int
    average_paid: Fraction
    is_thin: bool


def estimate_fares(
    history: Mapping[Market, Iterable[Flown]], given: Mapping[Key, Fraction], *, min_tickets: int, shrinkage: int
) -> dict[Key, Estimate]:
    """A price for each airline flown in a market without a `given` one.

    A market's history may be more detailed than the market. Prices are compared only within one such part, so an
    airline never looks cheap for having been flown in a lower cabin or one way.
    """
    estimates = {}
    for market, rows in history.items():
        if paid := [row for row in rows if row.tickets > 0 and row.amount > 0]:
            own = _shrunk(paid, min_tickets, shrinkage)
            usual = max(own, key=lambda airline: (own[airline].tickets, own[airline].price, airline))
            # A few cheap tickets may be luck, so they never undercut the airline that is mostly flown.
            least = given.get((usual, market), own[usual].price) + CENT
            for airline, estimate in own.items():
                if (airline, market) not in given:
                    doubted = estimate.is_thin and airline != usual
                    estimates[airline, market] = (
                        estimate._replace(price=max(estimate.price, least)) if doubted else estimate
                    )
    return estimates


def _shrunk(rows: list[Flown], min_tickets: int, shrinkage: int) -> dict[str, Estimate]:
    """Each airline is taken to have sold `shrinkage` more tickets, at the market's price."""
    sold: Counter[object] = Counter()
    spent: dict[object, Fraction] = defaultdict(Fraction)
    for row in rows:
        for subject in (row.airline, row.market):
            sold[subject] += row.tickets
            spent[subject] += row.amount
    at_market_prices: dict[str, Fraction] = defaultdict(Fraction)
    for row in rows:
        at_market_prices[row.airline] += row.tickets * spent[row.market] / sold[row.market]

    factors = {
        airline: (sold[airline] * spent[airline] / expected + shrinkage) / (sold[airline] + shrinkage)
        for airline, expected in at_market_prices.items()
    }
    # At this level, the tickets as they were bought cost what was paid.
    paid = sum((row.amount for row in rows), Fraction(0))
    level = paid / sum(sold[airline] * factor for airline, factor in factors.items())
    return {
        airline: Estimate(
            price=Fraction(rounded(level * factor, 2)),
            tickets=sold[airline],
            average_paid=spent[airline] / sold[airline],
            is_thin=sold[airline] < min_tickets,
        )
        for airline, factor in factors.items()
    }
