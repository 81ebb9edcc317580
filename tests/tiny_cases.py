"""Seeded random cases so small that every plan can be tried. Many tests ask for the same seed, so each is made once."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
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
    ShareLimit,
    Tier,
    price,
)
from tests.oracle import every_plan

MARKETS = [Market("LON", "BRU"), Market("NYC", "BRU"), Market("LON", "ANR")]
SCOPES = [
    [Scope("LON", "BRU"), Scope("NYC")],
    [Scope("LON"), Scope("NYC")],
    [Scope(origin="BRU")],
    [Scope(trip="return")],
]
CENT = Fraction(1, 100)


@cache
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
    attainment = next(each for each in priced.standings if each.ladder == ladder)
    volume = attainment.volume + rng.choice([-CENT, 0, 0, CENT])
    if attainment.whole is not None:
        volume = 100 * volume / attainment.whole if attainment.whole > 0 else 50
    return max(0, volume) - (attainment.fair_share_pct or 0)


@cache
def modern_case(seed):
    """A tiny case with some of its ladders swapped for today's contracts, and with CO2, limits and a margin."""
    rng, case = random.Random(-seed), tiny_case(seed)
    size = case.costs.manager_wage / 10
    case = replace(
        case,
        airlines=[replace(row, joint_ventures=rng.choice([(), ("J",), ("J",)])) for row in case.airlines],
        demand=[replace(row, market_groups=rng.choice([(), ("g",), ("g", "h")])) for row in case.demand],
        fares=[
            replace(row, fair_share_pct=rng.choice([None, 20, 45]), co2_kg=rng.choice([None, 100, "150.5", 300]))
            for row in case.fares
        ],
        costs=case.costs.model_copy(update={"co2_price": rng.choice([0, 100]) * size}),
        baseline={market: {code: rng.choice([0, 1, 2]) for code in "ABC"} for market in MARKETS},
        ladders=[ladder for ladder in case.ladders if rng.random() < 0.5],
    )
    plans = list(every_plan(case))
    rules = _modern_rules(rng, price(case, rng.choice(plans)))
    case = replace(case, policy=Policy(**case.policy.model_dump(exclude_unset=True), **rules))
    for number in range(rng.randint(0, 3)):
        case = replace(case, ladders=[*case.ladders, _modern_ladder(rng, case, plans, f"n{number}", size)])
    return case


def _party(rng):
    return rng.choice([{"airline": code} for code in "ABC"] + [{"alliance": code} for code in "XJ"])


def _modern_rules(rng, priced):
    bounds = [{"min_pct": 30}, {"min_pct": 50}, {"max_pct": 0}, {"max_pct": 50}, {"min_pct": 20, "max_pct": 60}]
    limits = [ShareLimit(**_party(rng), **rng.choice(bounds), region=rng.choice(["", "", "near"])) for _ in range(2)]
    choices = {
        "share_limits": (0.2, [limits[:1], limits[:1], limits]),
        "max_co2_tonnes": (0.15, [max(0, (priced.co2_tonnes or 0) - less) for less in (0, 0, Fraction(1, 2000))]),
        "max_shift_pct": (0.2, [0, 25, 50]),
        "margin_pct": (0.45, [3, 25, 50, 100]),
    }
    return {rule: rng.choice(values) for rule, (chance, values) in choices.items() if rng.random() < chance}


def _modern_ladder(rng, case, plans, name, size):
    markets = rng.choice([{}, {}, {}, {"region": "near"}, {"market_group": "g"}, {"scope": Scope("LON")}])
    terms = _party(rng) | markets | {"name": name, "measure": "amount", "incremental": rng.random() < 0.25}
    if not terms["incremental"]:
        terms["measure"] = rng.choice(["amount", "share_pct", "tickets", "share_gap_pts"])
        terms["applies_to"] = rng.choice(["total", "total", "non_route_deal"])
    probe = Ladder(tiers=[Tier(0, 0)], **terms)
    probed = replace(case, ladders=[*case.ladders, probe])
    thresholds = {_threshold_near(rng, price(probed, rng.choice(plans)), probe) for _ in range(rng.randint(1, 3))}
    rates = [rng.choice([0, 2, Fraction(15, 2), 10, 20]) for _ in thresholds]
    if rng.random() < 0.9:
        rates.sort()
    tiers = [
        Tier(threshold, rate, rng.choice([0, 0, 15, 60]) * size if threshold else 0)
        for threshold, rate in zip(sorted(thresholds), rates, strict=True)
    ]
    return Ladder(tiers=tiers, cap=rng.choice([None, None, None, 10 * size, 45 * size]), **terms)
