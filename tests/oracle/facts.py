"""What follows from a case before any plan: who and what a term covers, what is left to buy, and a ticket's CO2."""

from fractions import Fraction


def part(pct, whole):
    return Fraction(pct * whole, 100)


def party_of(case, holder):
    """The airlines of a ladder or a share limit."""
    if holder.airline:
        return {holder.airline}
    return {row.airline for row in case.airlines if holder.alliance in (row.alliance, *row.joint_ventures)}


def all_markets(case):
    return {row.market for row in (*case.demand, *case.fares, *case.flown)}


def markets_matching(case, scope=None, region="", group=""):
    """A market must match all that is filled in."""
    markets, described = all_markets(case), (*case.demand, *case.unplanned)
    for column in ("destination", "origin", "cabin", "trip"):
        if scope is not None and getattr(scope, column):
            markets = {market for market in markets if getattr(market, column) == getattr(scope, column)}
    if region:
        markets &= {row.market for row in described if row.region == region}
    if group:
        markets &= {row.market for row in described if group in row.market_groups}
    return markets


def left_to_buy(case):
    """(8, 18) Only the markets that still need tickets."""
    left = {
        row.market: row.tickets - sum(each.tickets for each in case.flown if each.market == row.market)
        for row in case.demand
    }
    return {market: tickets for market, tickets in sorted(left.items()) if tickets > 0 and not case.closed}


def kg_per_ticket(case, airline, market):
    """An airline without a figure counts at the mean of the others, in whole kilograms."""
    given = {fare.airline: fare.co2_kg for fare in case.fares if fare.market == market and fare.co2_kg is not None}
    if airline in given:
        return given[airline]
    return round(sum(given.values()) / len(given)) if given else 0
