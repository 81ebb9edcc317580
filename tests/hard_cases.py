"""A case that no solver can finish, for testing how a solve stops."""

import random

from tco_model import Market
from tests.by_eye import case, fare, flown, ladder


def endless_case(markets):
    """Six rebates on flown money, which together need all the spend, make it a number-partitioning problem.

    HiGHS takes 40 markets whole, and 90 through the search.
    """
    rng = random.Random(1)
    prices = {Market(f"M{number}"): rng.randint(10**6, 10**7) for number in range(markets)}
    codes = "ABCDEF"
    ladders = [ladder({10**7 + sum(prices.values()) // 6: 10}, airline=code) for code in codes]
    fares = [fare(code, price, market) for code in codes for market, price in prices.items()]
    return case(*fares, tickets=1, ladders=ladders, flown=[flown(code, 1, 10**7) for code in codes])
