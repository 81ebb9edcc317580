"""The simulated years. They depend on the seed and the demand and not on the plan, so plans meet the same ones."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tco_model.data import Case, Floats
from tco_model.demand.risk_options import RiskOptions
from tco_model.demand.spread import Spread

USUAL_YEARS, FEWEST_YEARS = 10_000, 500
# Every solve and run simulates its plan, and must not take much longer for it.
FIGURES_TO_PRICE = 12_000_000


class Draws(NamedTuple):
    """A row per market with tickets left, and a column per year: the tickets that follow the plan, and the others."""

    following: Floats
    leaking: Floats


def years_to_draw(case: Case, options: RiskOptions) -> int:
    """Unless the settings say how many, a very large case gets fewer."""
    lines = len(case.fares) if options.compliance_pct < 100 else len(case.tickets_left)
    affordable = FIGURES_TO_PRICE // max(1, lines + len(case.flown) + len(case.ladders))
    return options.draws or min(USUAL_YEARS, max(FEWEST_YEARS, round(affordable, -2)))


def draw_years(case: Case, options: RiskOptions, spread: Spread, block: int) -> Iterator[Draws]:
    """In blocks of any size: each kind of chance has its own stream, so the years are the same.

    Demand is drawn twice, first to learn its mean. Scaled by that, each market averages exactly its tickets left, so
    the luck of the draws does not pass for a saving.
    """
    left = np.array(list(case.tickets_left.values()), dtype=np.int64)
    wanted = years_to_draw(case, options)
    sizes = [min(block, wanted - done) for done in range(0, wanted, block)]

    def demand() -> Iterator[Floats]:
        common, own = (np.random.default_rng([options.seed, stream]) for stream in (0, 1))
        for years in sizes:
            yield factors(common, np.array([spread.common]), years) * factors(own, np.array(spread.markets), years)

    scale = left * wanted / sum(each.sum(axis=0) for each in demand())
    company, travellers = (np.random.default_rng([options.seed, stream]) for stream in (2, 3))
    mean, width = float(options.compliance_pct / 100), float(options.compliance_spread_pts / 100)
    for each in demand():
        rates = compliance(company, mean, width, len(each))
        follows = travellers.binomial(left, rates[:, None]) / left if 0 < mean < 1 else mean
        yield Draws((each * scale * follows).T, (each * scale * (1 - follows)).T)


def factors(rng: np.random.Generator, spreads: Floats, years: int) -> Floats:
    """A row per year, around 1. The gamma is all but normal at small spreads, and never negative at large ones."""
    variance = np.where(spreads > 0, spreads**2, 1.0)
    return np.where(spreads > 0, rng.gamma(1 / variance, variance, (years, len(spreads))), 1.0)


def compliance(rng: np.random.Generator, mean: float, spread: float, years: int) -> Floats:
    """The company's rate in each year, from a beta distribution. Near 0 and 100% there is less room for a spread."""
    if not (spread and 0 < mean < 1):
        return np.full(years, mean)
    weight = max(2.0, mean * (1 - mean) / spread**2 - 1)
    return rng.beta(mean * weight, (1 - mean) * weight, years)
