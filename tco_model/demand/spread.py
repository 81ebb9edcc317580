"""How far the tickets still to buy may be off: in all markets together, and in each by itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from tco_model.data import Case, Floats, Market
from tco_model.demand.risk_options import RiskOptions

History = Sequence[Mapping[Market, int]]
"""Tickets per market, for each month that an extract holds."""

SpreadSource = Literal["setting", "history", "assumed"]

ASSUMED_COMMON, ASSUMED_MARKET, WIDEST = 0.05, 0.10, 1.0
MONTHS_TO_TELL = 6


@dataclass(frozen=True)
class Spread:
    """Standard deviations, as parts of the tickets left. `markets` follows the order of `Case.tickets_left`."""

    common: float
    common_source: SpreadSource
    markets: tuple[float, ...]
    market_source: SpreadSource
    typical_market: float


def spread_of(case: Case, options: RiskOptions, history: History = ()) -> Spread:
    left = np.array(list(case.tickets_left.values()), dtype=float)
    # Even trips that are made independently vary by the root of their number, so a small market varies more.
    common, markets = ASSUMED_COMMON, np.maximum(ASSUMED_MARKET, left**-0.5)
    common_source: SpreadSource = "assumed"
    market_source: SpreadSource = "assumed"
    if len(left) and (bought := _bought(case, history)) is not None:
        seen, markets = _from_history(bought, left)
        market_source = "history"
        # A year or two of steady months cannot show a bad year, so history only ever widens the common spread.
        if seen > common:
            common, common_source = seen, "history"
    if options.common_spread_pct is not None:
        common, common_source = float(options.common_spread_pct / 100), "setting"
    if options.market_spread_pct is not None:
        markets, market_source = np.full(len(left), float(options.market_spread_pct / 100)), "setting"
    typical_market = float(markets @ left / max(1, left.sum()))
    return Spread(common, common_source, tuple(markets.tolist()), market_source, typical_market)


def _bought(case: Case, history: History) -> Floats | None:
    """A row per month and a column per market with tickets left, or None if that is too little to tell from."""
    rows = [[max(0, month.get(market, 0)) for market in case.tickets_left] for month in history]
    return np.array(rows, dtype=float) if sum(map(any, rows)) >= MONTHS_TO_TELL else None


def _from_history(bought: Floats, left: Floats) -> tuple[float, Floats]:
    """The error of a forecast at the run rate, if the months to come vary as those bought did.

    Tickets with a monthly variance of φ × their mean give a forecast of L, from H seen, the relative variance
    φ (1/L + 1/H): the months to come are random, and so were those that the rate rests on.
    """
    months, totals, seen = len(bought), bought.sum(axis=1), bought.sum(axis=0)
    own_variance = ((bought - np.outer(totals, seen / seen.sum())) ** 2).sum(axis=0) / (months - 1)
    shared_variance = max(0.0, totals.var(ddof=1) - own_variance.sum())
    common = np.sqrt(shared_variance / totals.mean() * (1 / left.sum() + 1 / seen.sum()))

    # A market's few months say little, so its φ leans on the company's. Trips made independently would have φ = 1.
    known, pooled = seen > 0, max(1.0, own_variance.sum() / totals.mean())
    own = own_variance[known] / (seen[known] / months)
    dispersion = ((months - 1) * own + MONTHS_TO_TELL * pooled) / (months - 1 + MONTHS_TO_TELL)
    markets = np.sqrt(2 * pooled / left)  # a new market's budget counts as a history of its own length
    markets[known] = np.sqrt(dispersion * (1 / left[known] + 1 / seen[known]))
    return min(float(common), WIDEST), np.minimum(markets, WIDEST)
