"""The constraints that demand and the sourcing rules put on a plan."""

from collections import defaultdict
from fractions import Fraction

import numpy as np

from tco_model.data import ZERO, Indices, Key, Market
from tco_model.optimize.backends import Builder, Family, Terms, family
from tco_model.optimize.milp.lots import NONE
from tco_model.optimize.milp.purchases import Purchases
from tco_model.optimize.milp.thresholds import grain
from tco_model.rules import Sourcing


def meet_demand(model: Builder, buy: Purchases, sourcing: Sourcing) -> None:
    """(8) Every market gets the tickets it has left to buy."""
    markets = [market for market, need in sourcing.needs.items() if len(need.open_fares) > 1]
    row = _market_of_lot(buy, markets)
    lots = row != NONE
    left = [sourcing.needs[market].tickets for market in markets]
    terms = Terms(row[lots], buy.weight[lots], buy.lots.tickets[lots])
    model.rows(family("demand", markets), terms, lower=left, upper=left)


def require_carriers(model: Builder, buy: Purchases, sourcing: Sourcing) -> None:
    """(10a) Σ weights of a market's lots that buy tickets ≥ its minimum of carriers."""
    markets = [market for market, need in sourcing.needs.items() if need.min_carriers > 1]
    row = _market_of_lot(buy, markets)
    lots = (row != NONE) & buy.lots.step_buys
    fewest = [sourcing.needs[market].min_carriers for market in markets]
    model.rows(family("min_carriers", markets), Terms(row[lots], buy.weight[lots]), lower=fewest)


def limit_airlines(model: Builder, buy: Purchases, sourcing: Sourcing, forced: dict[Key, int]) -> None:
    """(9) min_airlines ≤ airlines with tickets still to buy ≤ max_airlines."""
    if sourcing.min_airlines <= 1 and sourcing.max_airlines is None:
        return
    certain = {airline for airline, _ in forced}
    is_certain = np.array([airline in certain for airline in buy.airlines], dtype=float)
    planned = model.columns(family("airline_planned", buy.airlines), lower=is_certain, integer=True)
    airline_of_lot, each = buy.airline_of_line[buy.lots.line], np.arange(len(planned))
    most = np.inf if sourcing.max_airlines is None else sourcing.max_airlines
    model.rows(Family("min_airlines", 1, lambda _: "all"), Terms(0, planned), lower=sourcing.min_airlines)
    model.rows(Family("max_airlines", 1, lambda _: "all"), Terms(0, planned), upper=most)
    if sourcing.max_airlines is not None:
        buy.gate(model, "tickets_need_airline", planned[airline_of_lot], among=buy.lots.tickets > 0)
    if sourcing.min_airlines > 1:
        # A lot on a step that buys counts once; elsewhere a weight may be as small as one ticket's worth.
        evidence = np.where(buy.lots.step_buys, 1.0, buy.lots.tickets)
        model.rows(
            family("airline_needs_tickets", buy.airlines),
            Terms(each, planned),
            Terms(airline_of_lot, buy.weight, -evidence),
            upper=is_certain,
        )
        terms = Terms(each, planned), Terms(each, buy.airline_used, -1)
        model.rows(family("planned_is_used", buy.airlines), *terms, upper=0)


def limit_shifts(model: Builder, buy: Purchases, sourcing: Sourcing) -> None:
    """Σ a market's tickets beyond each airline's usual ones ≤ the most that may move.

    Each line has a lot at its usual tickets. A mix of the lots on one side of it counts the tickets moved exactly, and
    any other mix counts more.
    """
    markets = [market for market, need in sourcing.needs.items() if need.usual and len(need.open_fares) > 1]
    row = _market_of_lot(buy, markets)
    moved = buy.lots.tickets - np.array([line.usual for line in buy.lines])[buy.lots.line]
    lots = (row != NONE) & (moved > 0)
    most = [sourcing.needs[market].max_shift for market in markets]
    model.rows(family("max_shift", markets), Terms(row[lots], buy.weight[lots], moved[lots]), upper=most)


def keep_limits(model: Builder, buy: Purchases, sourcing: Sourcing) -> None:
    """Σ what each ticket adds to a share or to CO2 ≤ the limit, rounded down to what whole tickets can add up to.

    Demand is fixed, so the row holds only what a fare adds beyond the least in its market.
    """
    for limit in sourcing.limits:
        beyond: dict[object, Fraction] = defaultdict(Fraction)
        room = limit.most
        for market, need in sourcing.needs.items():
            adds = {
                (fare.airline, market): limit.per_ticket.get((fare.airline, market), ZERO) for fare in need.open_fares
            }
            least = min(adds.values())
            beyond |= {key: each - least for key, each in adds.items()}
            room -= least * need.tickets
        size = grain(beyond.values())
        per_ticket = np.array([float(beyond[line.airline, line.market]) for line in buy.lines])
        terms = Terms(0, buy.weight, per_ticket[buy.lots.line] * buy.lots.tickets)
        model.rows(family("limit", [limit]), terms, upper=float(room // size * size))


def _market_of_lot(buy: Purchases, markets: list[Market]) -> Indices:
    numbers: dict[Market | None, int] = {market: number for number, market in enumerate(markets)}
    return np.array([numbers.get(line.market, NONE) for line in buy.lines], dtype=np.intp)[buy.lots.line]
