"""Shorthand for cases whose answer can be seen by eye."""

from tco_model import Case, Demand, Fare, Flown, Ladder, Market, Tier

LON, NYC = Market("LON"), Market("NYC")


def fare(airline, price, market=LON, **more):
    return Fare(airline=airline, market=market, price=price, **more)


def flown(airline, tickets, amount, market=LON):
    return Flown(airline=airline, market=market, tickets=tickets, amount=amount)


def ladder(tiers, measure="amount", **holder):
    return Ladder(tiers=[Tier(*tier) for tier in tiers.items()], measure=measure, **holder)


def case(*fares, tickets=10, **more):
    """Every market with a fare has the same demand."""
    markets = dict.fromkeys(each.market for each in fares)
    return Case(fares=fares, **{"demand": [Demand(market=market, tickets=tickets) for market in markets]} | more)
