"""Made-up cases in the shape of a real travel programme. The same seed gives the same case."""

import random
from dataclasses import replace
from fractions import Fraction
from math import ceil

from tco_model import Airline, Alliance, Case, Costs, Demand, Fare, Flown, Ladder, Market, Scope, Tier
from tco_model.data import Key


def generate(
    seed: int, *, airlines: int = 34, markets: int = 56, alliances: int = 0, tickets: int = 160, months_flown: int = 0
) -> Case:
    """`tickets` is the mean per market. A few airlines fly nearly everywhere, and a few markets hold most trips."""
    rng = random.Random(seed)
    codes = [f"A{number:02}" for number in range(airlines)]
    reach = {code: min(0.95, 1.5 / (rank + 1) ** 0.6 + 0.05) for rank, code in enumerate(rng.sample(codes, airlines))}
    level = {code: rng.gauss(1, 0.04) for code in codes}
    demand, fares = [], []
    for number in range(markets):
        market, far = Market(f"M{number:04}"), rng.random() < 0.4
        wanted = ceil(tickets * rng.lognormvariate(-0.6, 1.1))
        demand.append(Demand(market=market, tickets=wanted, region="long_haul" if far else "europe"))
        going_rate = rng.uniform(1500, 3500) if far else rng.uniform(250, 800)
        flying = sorted({code for code in codes if rng.random() < reach[code]} | {*rng.sample(codes, 2)})
        fares += [_fare(rng, code, market, going_rate * level[code]) for code in flying]

    habit = _habit(rng, demand, fares, reach)
    spend = dict.fromkeys(codes, 0.0)
    for fare in fares:
        spend[fare.airline] += habit[fare.airline, fare.market] * float(fare.price)
    turnover = sum(spend.values())
    groups = [f"G{number}" for number in range(alliances)]
    listed = [_airline(rng, code, groups) for code in codes]

    ladders = [_share_ladder(rng, fare) for fare in fares if rng.random() < 0.2]
    ladders += [_volume_ladder(rng, spend[code], turnover, 8, airline=code) for code in codes if rng.random() < 0.8]
    for group in groups:
        together = sum(spend[each.airline] for each in listed if each.alliance == group)
        ladders.append(_volume_ladder(rng, together, turnover, 4, alliance=group))
    return Case(
        airlines=tuple(listed),
        alliances=tuple(Alliance(alliance=group, manager_hours=Fraction(rng.choice([20, 30, 40]))) for group in groups),
        demand=tuple(demand),
        fares=tuple(fares),
        ladders=tuple(ladders),
        flown=tuple(_flown(rng, fares, habit, months_flown)),
        costs=Costs.model_validate(
            {"manager_wage": round(turnover / 200_000), "traveller_wage": 50, "agency_expenses": round(turnover / 20)}
        ),
    )


def _airline(rng: random.Random, code: str, alliances: list[str]) -> Airline:
    return Airline(
        airline=code,
        alliance=rng.choice(alliances) if alliances and rng.random() < 0.65 else "",
        commission_pct=Fraction(rng.randint(6, 9)),
        override_pct=Fraction(rng.choice([0, 2, 3, 4, 6, 12]), 2),
        manager_hours=Fraction(rng.choice([4, 4, 16, 40, 80])),
    )


def _fare(rng: random.Random, airline: str, market: Market, going_rate: float) -> Fare:
    route_deal = rng.random() < 0.25
    return Fare(
        airline=airline,
        market=market,
        price=Fraction(round(going_rate * rng.lognormvariate(0, 0.1) * (0.92 if route_deal else 1))),
        route_deal=route_deal,
        extra_minutes=Fraction(rng.choice([0, 0, 30, 45, 60, 90, 150])),
        delay_minutes=Fraction(rng.choice([0, 5, 10])),
        flights_per_week=Fraction(rng.choice([5, 7, 14, 21, 28])),
    )


def _habit(rng: random.Random, demand: list[Demand], fares: list[Fare], reach: dict[str, float]) -> dict[Key, float]:
    """The tickets that travellers would book by themselves. Airlines set their thresholds by these."""
    liking = {(fare.airline, fare.market): reach[fare.airline] * rng.expovariate(1) ** 2 for fare in fares}
    total = dict.fromkeys((row.market for row in demand), 0.0)
    for (_, market), weight in liking.items():
        total[market] += weight
    wanted = {row.market: row.tickets for row in demand}
    return {key: wanted[key[1]] * weight / total[key[1]] for key, weight in liking.items()}


def _share_ladder(rng: random.Random, fare: Fare) -> Ladder:
    thresholds = sorted(rng.sample(range(0, 95, 5), rng.randint(1, 4)))
    tiers = _rising(rng, [Fraction(threshold) for threshold in thresholds], Fraction(1))
    return Ladder(airline=fare.airline, scope=Scope(fare.market.destination), measure="share_pct", tiers=tiers)


def _volume_ladder(
    rng: random.Random, spend: float, turnover: float, most_tiers: int, airline: str = "", alliance: str = ""
) -> Ladder:
    """Tiers run from a little under today's spend to a multiple of it."""
    start, count = max(spend, turnover / 200) * rng.uniform(0.7, 1.2), rng.randint(2, most_tiers)
    stretch = rng.uniform(1.5, 2.2) if alliance else rng.uniform(2, 6)
    amounts = [start * (1 + (stretch - 1) * place / (count - 1)) for place in range(count)]
    shares = {Fraction(round(1000 * amount / turnover), 10) for amount in amounts}
    relative = rng.random() < 0.45
    thresholds = sorted(shares if relative else {Fraction(f"{amount:.3g}") for amount in amounts})
    ladder = Ladder(
        airline=airline,
        alliance=alliance,
        measure="share_pct" if relative else "amount",
        tiers=_rising(rng, thresholds, Fraction(1, 4) if alliance else Fraction(1, 2)),
    )
    return replace(ladder, applies_to="non_route_deal") if rng.random() < 0.5 else ladder


def _rising(rng: random.Random, thresholds: list[Fraction], step: Fraction) -> tuple[Tier, ...]:
    rate, tiers = Fraction(0), []
    for threshold in thresholds:
        rate += step * rng.randint(1, 4)
        tiers.append(Tier(threshold, rate))
    return tuple(tiers)


def _flown(rng: random.Random, fares: list[Fare], habit: dict[Key, float], months: int) -> list[Flown]:
    flown = []
    for fare in fares if months else ():
        if tickets := int(habit[fare.airline, fare.market] * months / 12 * rng.uniform(0.8, 1.2) + rng.random()):
            amount = Fraction(round(tickets * fare.price * rng.randint(9500, 10800) / 100), 100)
            flown.append(Flown(airline=fare.airline, market=fare.market, tickets=tickets, amount=amount))
    return flown
