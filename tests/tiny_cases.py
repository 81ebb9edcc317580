"""Seeded random cases so small that every plan can be tried."""

import random
from fractions import Fraction
from itertools import product

from tco_model import (
    Airline,
    Alliance,
    Case,
    Costs,
    Demand,
    Fare,
    Flown,
    Ladder,
    Market,
    Policy,
    Scope,
    Tier,
    broken_rules,
    price,
)

MARKETS = [Market("LON", "BRU"), Market("NYC", "BRU"), Market("LON", "ANR")]
SCOPES = [
    [Scope("LON", "BRU"), Scope("NYC")],
    [Scope("LON"), Scope("NYC")],
    [Scope(origin="BRU")],
    [Scope(trip="return")],
]
CENT = Fraction(1, 100)


def every_plan(case):
    splits = []
    for market, left in case.tickets_left.items():
        keys = [(fare.airline, market) for fare in case.fares if fare.market == market]
        counts = (counts for counts in product(range(left + 1), repeat=len(keys)) if sum(counts) == left)
        splits.append([dict(zip(keys, each, strict=True)) for each in counts])
    for parts in product(*splits):
        yield {key: tickets for part in parts for key, tickets in part.items() if tickets}


def cheapest_by_trying_all(case):
    """The lowest TCO of any plan that obeys the rules, or None."""
    return min((price(case, plan).tco for plan in every_plan(case) if not broken_rules(case, plan)), default=None)


def tiny_case(seed):
    rng = random.Random(seed)
    size = rng.choice([1, 1, 1000])
    airlines = [
        Airline(
            airline=code,
            alliance=rng.choice(["", "X", "X", "Y"]),
            commission_pct=rng.choice([0, 7]),
            override_pct=rng.choice([0, "1.49"]),
            manager_hours=rng.choice([0, 0, 2]),
        )
        for code in "ABC"
    ]
    markets = MARKETS[: rng.choice([1, 2, 2, 3])]
    fares = [
        _fare(rng, code, market, size) for market in markets for code in rng.sample("ABC", rng.choice([1, 2, 3, 3]))
    ]
    demand = [
        Demand(
            market=market,
            tickets=rng.randint(0, [9, 5, 3][len(markets) - 1]),
            region=rng.choice(["near", "far"]),
            min_carriers=rng.choice([None] * 6 + [1, 2]),
            min_share_pct=rng.choice([None] * 6 + [0, 40]),
        )
        for market in markets
    ]
    facts = {
        "airlines": airlines,
        "alliances": [Alliance(alliance="X", manager_hours=rng.choice([0, 3]))],
        "fares": fares,
        "demand": demand,
        "flown": _flown(rng, size),
        "costs": Costs(manager_wage=10 * size, traveller_wage=rng.choice([0, 20]) * size, agency_fee=50),
        "policy": _policy(rng),
        "closed": rng.random() < 0.03,
    }
    return Case(**facts, ladders=_ladders(rng, facts))


def _fare(rng, airline, market, size):
    return Fare(
        airline=airline,
        market=market,
        price=rng.choice([100, 110, 120, 0, *[rng.randint(9000, 13000) * CENT] * 8]) * size + rng.choice([0, 0, CENT]),
        route_deal=rng.random() < 0.3,
        extra_minutes=rng.choice([0, 10, 30]),
        delay_minutes=rng.choice([0, 5]),
        flights_per_week=rng.choice([None, 3, 7]),
    )


def _flown(rng, size):
    """Includes refunds, an airline (Z) missing from the table and markets missing from the demand."""
    keys = rng.sample(list(product("ABCZ", MARKETS)), rng.choice([0, 0, 1, 3, 5]))
    rows = []
    for airline, market in keys:
        tickets = rng.choice([1, 1, 1, 2, 0, -1])
        amount = (tickets or rng.choice([-4, 0, 1])) * rng.randint(9000, 13000) * CENT * size
        rows.append(Flown(airline=airline, market=market, tickets=tickets, amount=amount))
    return rows


def _policy(rng):
    choices = {
        "min_airlines": [2, 3],
        "max_airlines": [1, 2],
        "min_carriers": [2, 3],
        "min_share_pct": [10, 30, 60],
        "max_extra_minutes": [0, 10],
        "min_flights_per_week": [7, {"near": 7}],
        "exclude": [("A",), ("A", "B")],
    }
    return Policy(**{rule: rng.choice(values) for rule, values in choices.items() if rng.random() < 0.17})


def _ladders(rng, facts):
    """Each ladder's thresholds lie on, or a hair beside, what some plan reaches under the ladders before it."""
    holders = [{"airline": code, "scope": scope} for code in "ABC" for scope in rng.choice(SCOPES)]
    holders += [{"airline": code} for code in "ABC"] + [{"alliance": code} for code in "XY"]
    plans = list(every_plan(Case(**facts)))
    ladders = []
    for holder in holders:
        if rng.random() < 0.45:
            continue
        terms = holder | {
            "measure": rng.choice(["amount", "share_pct"]),
            "applies_to": rng.choice(["total", "total", "non_route_deal"]),
        }
        probe = Ladder(tiers=[Tier(0, 0)], **terms)
        case = Case(**facts, ladders=[*ladders, probe])
        thresholds = {_threshold_near(rng, price(case, rng.choice(plans)), probe) for _ in range(rng.randint(1, 3))}
        rates = [rng.choice([2, 5, Fraction(15, 2), 10, 20, 30]) for _ in thresholds]
        if rng.random() < 0.9:
            rates.sort()
        ladders.append(Ladder(tiers=[Tier(*tier) for tier in zip(sorted(thresholds), rates, strict=True)], **terms))
    return ladders


def _threshold_near(rng, priced, ladder):
    standing = next(each for each in priced.standings if each.ladder == ladder)
    volume = standing.volume + rng.choice([-CENT, 0, 0, CENT])
    if standing.whole is not None:
        volume = 100 * volume / standing.whole if standing.whole > 0 else 50
    return max(0, volume)
