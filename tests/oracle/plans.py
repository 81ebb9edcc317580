"""Every way to buy the tickets left, whatever the rules say."""

from itertools import product

from tests.oracle.facts import left_to_buy


def every_split(case, market, left):
    keys = [(fare.airline, market) for fare in case.fares if fare.market == market]
    return [
        {key: tickets for key, tickets in zip(keys, counts, strict=True) if tickets}
        for counts in product(range(left + 1), repeat=len(keys))
        if sum(counts) == left
    ]


def combine(splits_per_market):
    for splits in product(*splits_per_market):
        yield {key: tickets for split in splits for key, tickets in split.items()}


def every_plan(case):
    return combine([every_split(case, market, left) for market, left in left_to_buy(case).items()])
