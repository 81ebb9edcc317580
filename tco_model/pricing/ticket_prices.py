"""What a ticket is taken to cost in a year that is imagined, and not planned."""

from collections import defaultdict
from fractions import Fraction

from tco_model.data import Case, Key, Market


def prices_ahead(case: Case) -> dict[Key, Fraction]:
    """What a ticket still to buy costs: the fare, else the average price flown."""
    return average_prices(case) | {key: fare.price for key, fare in case.fare_of.items()}


def average_prices(case: Case) -> dict[Key, Fraction]:
    """A free ticket, such as an award, is no price that a year could have been bought at."""
    paid = {key: row for key, row in case.flown_of.items() if row.tickets > 0 and row.amount > 0}
    return {key: row.amount / row.tickets for key, row in paid.items()} | _estimates_at_what_was_paid(case)


def _estimates_at_what_was_paid(case: Case) -> dict[Key, Fraction]:
    """A few tickets' average is mostly luck. Estimated fares stand in, scaled to what their market's tickets cost."""
    estimates = {key: fare.price for key, fare in case.fare_of.items() if fare.estimated}
    paid: dict[Market, Fraction] = defaultdict(Fraction)
    expected: dict[Market, Fraction] = defaultdict(Fraction)
    for key in estimates.keys() & case.flown_of.keys():
        paid[key[1]] += case.flown_of[key].amount
        expected[key[1]] += case.flown_of[key].tickets * estimates[key]
    levels = {market: paid[market] / expected[market] for market in paid if paid[market] > 0 and expected[market] > 0}
    return {key: price * levels[key[1]] for key, price in estimates.items() if key[1] in levels}
