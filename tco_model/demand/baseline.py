"""The mix of airlines that savings are measured against."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from tco_model.data import Case, Key, Market
from tco_model.pricing import prices_ahead

BaselineSource = Literal["table", "previous_year", "this_year", "none"]
Weights = Mapping[Key, Fraction | int]
"""Tickets or shares: only their proportions within a market matter."""


@dataclass(frozen=True)
class Baseline:
    """Each market's shares add up to 1. `dropped` had a weight, but neither a fare nor a flown price this year."""

    source: BaselineSource
    shares: dict[Market, dict[str, Fraction]]
    dropped: list[Key]


def choose_baseline(case: Case, table: Weights, previous_year: Weights) -> Baseline:
    """The buyer's own table, else the previous contract year's tickets, else this year's so far."""
    this_year = {key: row.tickets for key, row in case.flown_of.items()}
    candidates: dict[BaselineSource, Weights] = {"table": table, "previous_year": previous_year, "this_year": this_year}
    for source, weights in candidates.items():
        if positive := {key: weight for key, weight in weights.items() if weight > 0}:
            priced = prices_ahead(case).keys()
            shares: dict[Market, dict[str, Fraction]] = {}
            kept = {key: weight for key, weight in positive.items() if key in priced}
            for (airline, market), share in market_shares(kept).items():
                shares.setdefault(market, {})[airline] = share
            return Baseline(source, shares, sorted(positive.keys() - priced))
    return Baseline("none", {}, [])


def market_shares(weights: Weights) -> dict[Key, Fraction]:
    totals: dict[Market, Fraction] = defaultdict(Fraction)
    for (_, market), weight in weights.items():
        totals[market] += weight
    return {key: weight / totals[key[1]] for key, weight in weights.items()}
