"""The rule checker: which sourcing rules a plan breaks."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from tco_model.data import Case, Market, Plan
from tco_model.rules.residual_demand import ResidualDemand
from tco_model.rules.sourcing import Sourcing, closing_rule, fit_rules


class BrokenRule(NamedTuple):
    rule: str
    message: str


def broken_rules(case: Case, plan: Plan) -> list[BrokenRule]:
    """Every rule that the plan breaks, by its setting's name, or `demand` for a wrong number of tickets."""
    return breaches(case, fit_rules(case), plan)


def breaches(case: Case, sourcing: Sourcing, plan: Plan) -> list[BrokenRule]:
    regions = {row.market: row.region for row in case.demand}
    bought: dict[Market, dict[str, int]] = defaultdict(dict)
    for (airline, market), tickets in sorted(plan.items()):
        if tickets:
            bought[market][airline] = tickets

    broken = list(_airline_count(sourcing, {airline for split in bought.values() for airline in split}))
    for market in sorted(bought.keys() | sourcing.residuals.keys()):
        residual, split = sourcing.residuals.get(market), bought[market]
        planned, left = sum(split.values()), residual.tickets if residual else 0
        if planned != left:
            broken.append(BrokenRule("demand", f"{market} gets {planned} tickets, but has {left} left to buy."))
        if residual:
            broken += _carriers(market, residual, split)
            broken += _closed_fares(case, market, regions[market], residual, split)
            broken += _shift(market, residual, split)
    for limit in sourcing.limits:
        if limit.sum_of(plan) > limit.most:
            short = "could come nearer to" if limit.bent else "does not keep to"
            broken.append(BrokenRule(limit.rule, f"The plan {short} {limit}."))
    return broken


def _airline_count(sourcing: Sourcing, airlines: set[str]) -> Iterator[BrokenRule]:
    """(9) The number of airlines with tickets still to buy."""
    used = f"The plan uses {len(airlines)} airlines"
    if len(airlines) < sourcing.min_airlines:
        yield BrokenRule("min_airlines", f"{used}, but needs {sourcing.min_airlines}.")
    if sourcing.residuals and sourcing.max_airlines is not None and len(airlines) > sourcing.max_airlines:
        yield BrokenRule("max_airlines", f"{used}, but may use {sourcing.max_airlines}.")


def _carriers(market: Market, residual: ResidualDemand, split: dict[str, int]) -> Iterator[BrokenRule]:
    """(10) Enough carriers, each with enough tickets."""
    if residual.min_carriers > 1 and len(split) < residual.min_carriers:
        yield BrokenRule("min_carriers", f"{market} needs {residual.min_carriers} carriers, but gets {len(split)}.")
    for airline, tickets in split.items():
        if tickets < residual.min_tickets:
            message = f"{airline} needs at least {residual.min_tickets} tickets in {market}, but gets {tickets}."
            yield BrokenRule("min_share_pct", message)


def _shift(market: Market, residual: ResidualDemand, split: dict[str, int]) -> Iterator[BrokenRule]:
    if residual.usual and (moved := residual.shift(split)) > residual.shift_asked and moved > residual.max_shift:
        message = (
            f"{market} has {moved} tickets moved away from the baseline's split, but may have {residual.max_shift}."
        )
        yield BrokenRule("max_shift_pct", message)


def _closed_fares(
    case: Case, market: Market, region: str, residual: ResidualDemand, split: dict[str, int]
) -> Iterator[BrokenRule]:
    for airline in split:
        fare = case.fare_of.get((airline, market))
        if fare is None:
            yield BrokenRule("fares", f"{airline} has no fare in {market}.")
        elif not residual.reopened and (rule := closing_rule(case.policy, fare, region)):
            yield BrokenRule(rule, f"{airline} gets tickets in {market}, where this rule closes its fare.")
