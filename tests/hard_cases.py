"""A case that no solver can finish, for testing how a solve stops."""

import random

from tco_model import Market
from tests.by_eye import case, fare, ladder


def endless_case(airlines=8, markets=40):
    """Thresholds that add up to nearly all the spend make it a number-partitioning problem."""
    rng = random.Random(1)
    prices = {Market(f"M{number}"): rng.randint(10**6, 10**7) for number in range(markets)}
    codes = [f"A{number}" for number in range(airlines)]
    ladders = [ladder({sum(prices.values()) // airlines - 3: 10}, airline=code) for code in codes]
    return case(
        *(fare(code, price, market) for code in codes for market, price in prices.items()), tickets=1, ladders=ladders
    )
