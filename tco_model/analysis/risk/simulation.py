"""One plan through the simulated years. It is kept as shares: nobody re-plans on the way."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from tco_model.data import Case, Floats, Key, Ladder
from tco_model.demand import RiskOptions, Spread, draw_years, market_shares
from tco_model.pricing import FastPricer, Priced, prices_ahead

# Years are priced in blocks of about this many figures, which keeps memory flat and the arrays in the cache.
FIGURES_AT_A_TIME = 200_000


@dataclass(frozen=True, kw_only=True)
class Odds:
    """`chances` holds, for each tier from 0, the part of the years that reach it or a higher one.

    `rebate_at_risk` is what missing the plan's tier loses, on average over all years.
    """

    chances: tuple[float, ...]
    mean_rebate: float
    rebate_at_risk: float


@dataclass(frozen=True, eq=False)
class Outlook:
    """The TCO of each simulated year, the odds on each ladder, and what they rest on."""

    tco: Floats
    odds: dict[Ladder, Odds]
    options: RiskOptions
    spread: Spread

    @property
    def expected_tco(self) -> float:
        return float(self.tco.mean())

    @property
    def rebate_at_risk(self) -> float:
        return sum(each.rebate_at_risk for each in self.odds.values())

    def percentile(self, pct: int) -> float:
        return float(np.percentile(self.tco, pct))


def simulate(case: Case, priced: Priced, options: RiskOptions, spread: Spread) -> Outlook:
    planned = {key: Fraction(tickets) for key, tickets in priced.plan.items()}
    leakage = leakage_shares(case) if options.compliance_pct < 100 else {}
    lines = sorted({*case.flown_of, *planned, *leakage})
    pricer = FastPricer(case, lines, {each.ladder: each.tier for each in priced.standings})

    def column(figures: dict[Key, Fraction]) -> Floats:
        return np.array([float(figures.get(key, 0)) for key in lines]).reshape(-1, 1)

    flown_tickets = column({key: Fraction(row.tickets) for key, row in case.flown_of.items()})
    flown_amount = column({key: row.amount for key, row in case.flown_of.items()})
    plan_shares, leakage_split, fares = column(market_shares(planned)), column(leakage), column(prices_ahead(case))
    # A line in a market with no tickets left has no share, so any market's draw will do for it.
    places = {market: place for place, market in enumerate(case.tickets_left)}
    market_of = np.array([places.get(market, 0) for _, market in lines], dtype=np.int64)

    block = max(50, FIGURES_AT_A_TIME // (len(lines) + len(case.ladders) + 1))
    most_tiers = max((len(each.tiers) for each in case.ladders), default=0)
    costs, reached = [], np.zeros((len(case.ladders), most_tiers + 1))
    rebates, at_stake = np.zeros((2, len(case.ladders)))
    for draws in draw_years(case, options, spread, block):
        bought = plan_shares * draws.following[market_of] + leakage_split * draws.leaking[market_of]
        years = pricer.price(flown_tickets + bought, flown_amount + fares * bought)
        costs.append(years.tco)
        rebates += years.rebates.sum(axis=1)
        at_stake += years.at_stake.sum(axis=1)
        for tier in range(most_tiers + 1):
            reached[:, tier] += (years.tiers >= tier).sum(axis=1)
    tco = np.concatenate(costs)
    odds = {
        ladder: Odds(
            chances=tuple((reached[row, : len(ladder.tiers) + 1] / len(tco)).tolist()),
            mean_rebate=float(rebates[row] / len(tco)),
            rebate_at_risk=float(at_stake[row] / len(tco)),
        )
        for row, ladder in enumerate(pricer.ladders)
    }
    return Outlook(tco, odds, options, spread)


def leakage_shares(case: Case) -> dict[Key, Fraction]:
    """How travellers who ignore the plan book: by the baseline's shares or, without any, evenly on the fares."""
    priced = prices_ahead(case)
    usual = {
        (airline, market): share
        for market in case.tickets_left
        for airline, share in case.baseline.get(market, {}).items()
        if share and (airline, market) in priced
    }
    without = case.tickets_left.keys() - {market for _, market in usual}
    return market_shares(usual | {key: Fraction(1) for key in case.fare_of if key[1] in without})
