"""The constraints that demand and the sourcing rules put on a plan."""

from collections import defaultdict
from fractions import Fraction

import numpy as np

from tco_model.data import ZERO, Indices, Key, Market
from tco_model.optimize.backends import Builder, Family, Terms, family
from tco_model.optimize.milp.divisors import common_divisor
from tco_model.optimize.milp.purchases import Purchases
from tco_model.optimize.milp.ticket_columns import NONE
from tco_model.rules import Sourcing


def meet_demand(model: Builder, buy: Purchases, sourcing: Sourcing) -> None:
    """(8) Every market gets the tickets it has left to buy."""
    markets = [market for market, residual in sourcing.residuals.items() if len(residual.open_fares) > 1]
    row = _market_of_column(buy, markets)
    kept = row != NONE
    left = [sourcing.residuals[market].tickets for market in markets]
    terms = Terms(row[kept], buy.weight[kept], buy.columns.tickets[kept])
    model.rows(family("demand", markets), terms, lower=left, upper=left)


def require_carriers(model: Builder, buy: Purchases, sourcing: Sourcing) -> None:
    """(10a) Σ weights of a market's columns that buy tickets ≥ its minimum of carriers."""
    markets = [market for market, residual in sourcing.residuals.items() if residual.min_carriers > 1]
    row = _market_of_column(buy, markets)
    kept = (row != NONE) & buy.columns.segment_buys
    fewest = [sourcing.residuals[market].min_carriers for market in markets]
    model.rows(family("min_carriers", markets), Terms(row[kept], buy.weight[kept]), lower=fewest)


def limit_airlines(model: Builder, buy: Purchases, sourcing: Sourcing, forced: dict[Key, int]) -> None:
    """(9) min_airlines ≤ airlines with tickets still to buy ≤ max_airlines."""
    if sourcing.min_airlines <= 1 and sourcing.max_airlines is None:
        return
    certain = {airline for airline, _ in forced}
    is_certain = np.array([airline in certain for airline in buy.airlines], dtype=float)
    planned = model.columns(family("airline_planned", buy.airlines), lower=is_certain, integer=True)
    airline_of_column, each = buy.airline_of_line[buy.columns.line], np.arange(len(planned))
    most = np.inf if sourcing.max_airlines is None else sourcing.max_airlines
    model.rows(Family("min_airlines", 1, lambda _: "all"), Terms(0, planned), lower=sourcing.min_airlines)
    model.rows(Family("max_airlines", 1, lambda _: "all"), Terms(0, planned), upper=most)
    if sourcing.max_airlines is not None:
        buy.bound_by(model, "tickets_need_airline", planned[airline_of_column], among=buy.columns.tickets > 0)
    if sourcing.min_airlines > 1:
        # A column on a segment that buys counts once; elsewhere a weight may be as small as one ticket's worth.
        evidence = np.where(buy.columns.segment_buys, 1.0, buy.columns.tickets)
        terms = Terms(each, planned), Terms(airline_of_column, buy.weight, -evidence)
        model.rows(family("airline_needs_tickets", buy.airlines), *terms, upper=is_certain)
        terms = Terms(each, planned), Terms(each, buy.airline_used, -1)
        model.rows(family("planned_is_used", buy.airlines), *terms, upper=0)


def limit_shifts(model: Builder, buy: Purchases, sourcing: Sourcing) -> None:
    """Σ a market's tickets beyond each airline's usual ones ≤ the most that may move.

    Each line has a column at its usual tickets. A mix of the columns on one side of it counts the tickets moved
    exactly, and any other mix counts more.
    """
    markets = [market for market, its in sourcing.residuals.items() if its.usual and len(its.open_fares) > 1]
    row = _market_of_column(buy, markets)
    moved = buy.columns.tickets - np.array([line.usual for line in buy.lines])[buy.columns.line]
    kept = (row != NONE) & (moved > 0)
    most = [sourcing.residuals[market].max_shift for market in markets]
    model.rows(family("max_shift", markets), Terms(row[kept], buy.weight[kept], moved[kept]), upper=most)


def keep_limits(model: Builder, buy: Purchases, sourcing: Sourcing) -> None:
    """Σ what each ticket adds to a share or to CO2 ≤ the limit, rounded down to what whole tickets can add up to.

    Demand is fixed, so the row holds only what a fare adds beyond the least in its market.
    """
    for limit in sourcing.limits:
        beyond: dict[object, Fraction] = defaultdict(Fraction)
        room = limit.most
        for market, residual in sourcing.residuals.items():
            keys = ((fare.airline, market) for fare in residual.open_fares)
            adds = {key: limit.per_ticket.get(key, ZERO) for key in keys}
            least = min(adds.values())
            beyond |= {key: each - least for key, each in adds.items()}
            room -= least * residual.tickets
        divisor = common_divisor(beyond.values())
        per_ticket = np.array([float(beyond[line.airline, line.market]) for line in buy.lines])
        terms = Terms(0, buy.weight, per_ticket[buy.columns.line] * buy.columns.tickets)
        model.rows(family("limit", [limit]), terms, upper=float(room // divisor * divisor))


def _market_of_column(buy: Purchases, markets: list[Market]) -> Indices:
    numbers: dict[Market | None, int] = {market: number for number, market in enumerate(markets)}
    return np.array([numbers.get(line.market, NONE) for line in buy.lines], dtype=np.intp)[buy.columns.line]
