"""What monthly re-planning is worth: `python -m benchmarks.replanning [CASE [COMPLIANCE_PCT]]`.

Each way of planning lives through the same simulated years, booking by booking, and is priced by the exact pricer.
"""

import sys
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.generator import generate
from tco_model import Case, Flown, Market, SolverOptions, price, solve
from tco_model.analysis.risk.margins import with_margin
from tco_model.analysis.risk.simulation import leakage_shares
from tco_model.data import Floats, Key, Plan
from tco_model.demand import forecast, with_forecast_demand
from tco_model.demand.draws import compliance, factors
from tco_model.demand.spread import ASSUMED_COMMON, ASSUMED_MARKET
from tco_model.optimize.backends import Backend
from warehouse.cases import current_year
from warehouse.samples import write_sample
from warehouse.validate import validate
from warehouse.workspace import Workspace

YEARS, MARGIN_PCT, COMPLIANCE_SPREAD = 40, Fraction(5), 0.05


@dataclass(frozen=True)
class Way:
    name: str
    margin_pct: Fraction = Fraction(0)
    replans: bool = False
    forecasts: bool = False


WAYS = (
    Way("Opening plan, left alone"),
    Way("Left alone, with a margin", MARGIN_PCT),
    Way("Re-planned monthly", replans=True),
    Way("Re-planned, with a margin", MARGIN_PCT, replans=True),
    Way("The same, on forecast demand", MARGIN_PCT, replans=True, forecasts=True),
)


@dataclass(frozen=True)
class Month:
    """The bookings that follow the plan, by market, and those that have chosen their airline."""

    following: Counter[Market]
    leaking: Counter[Key]

    @property
    def tickets(self) -> Counter[Market]:
        return self.following + Counter(market for _, market in self.leaking.elements())


class Agency:
    """Gives each booking to the airline that is furthest behind its share. A market keeps the last plan that had it."""

    def __init__(self) -> None:
        self._planned: dict[Market, dict[str, int]] = {}
        self._booked: dict[Market, Counter[str]] = {}

    def follow(self, plan: Plan) -> None:
        for market in {market for _, market in plan}:
            self._planned[market] = {airline: tickets for (airline, its), tickets in plan.items() if its == market}
            self._booked[market] = Counter()

    def book(self, market: Market) -> Key:
        planned, booked = self._planned[market], self._booked[market]
        airline = max(planned, key=lambda code: Fraction(planned[code], 2 * booked[code] + 1))
        booked[airline] += 1
        return airline, market


def simulated_year(case: Case, compliance_pct: int, seed: int) -> list[Month]:
    """The year's demand is off by a common factor and one per market, and each whole ticket falls in a random month."""
    rng, budget = np.random.default_rng(seed), np.array(list(case.tickets_left.values()))
    off = factors(rng, np.array([ASSUMED_COMMON]), 1) * factors(rng, np.full(len(budget), ASSUMED_MARKET), 1)
    by_month = rng.multinomial(np.rint(budget * off[0]).astype(int), [1 / 12] * 12)
    [rate], leakage = compliance(rng, compliance_pct / 100, COMPLIANCE_SPREAD, 1), leakage_shares(case)
    months = [Month(Counter(), Counter()) for _ in range(12)]
    for market, counts in zip(case.tickets_left, by_month, strict=True):
        usual = {key: float(share) for key, share in leakage.items() if key[1] == market}
        for month, tickets in zip(months, counts.tolist(), strict=True):
            month.following[market] = int(rng.binomial(tickets, rate))
            leaked = rng.multinomial(tickets - month.following[market], list(usual.values()))
            month.leaking.update(dict(zip(usual, leaked.tolist(), strict=True)))
    return months


def live(case: Case, way: Way, opening: Plan, months: list[Month], solver: SolverOptions) -> Counter[Key]:
    """The tickets that the year ends with."""
    agency, bought, plan = Agency(), Counter[Key](), opening
    agency.follow(plan)
    for number, month in enumerate(months):
        if way.replans and number:
            now = replace(with_margin(case, way.margin_pct), flown=_flown(case, bought))
            if way.forecasts:
                so_far = {place: each.tickets for place, each in enumerate(months[:number])}
                now = with_forecast_demand(now, forecast({}, so_far, number))
            plan = solve(now, solver, start=plan).plan
            agency.follow(plan)
        bought += month.leaking + Counter(agency.book(market) for market in month.following.elements())
    return bought


def study(case: Case, compliance_pct: int, solver: SolverOptions, years: int = YEARS) -> Floats:
    """A row per way and a column per year: its cost above the best plan for that year's demand, in percent."""
    openings = {margin: solve(with_margin(case, margin), solver).plan for margin in {way.margin_pct for way in WAYS}}
    costs = []
    for months in (simulated_year(case, compliance_pct, seed) for seed in range(years)):
        tickets = sum((month.tickets for month in months), Counter[Market]())
        demand = tuple(replace(row, tickets=tickets[row.market]) for row in case.demand)
        best = solve(replace(case, demand=demand), solver).tco
        lived = (live(case, way, openings[way.margin_pct], months, solver) for way in WAYS)
        costs.append([float(100 * (price(case, bought).tco / best - 1)) for bought in lived])
    return np.array(costs).T


def _flown(case: Case, bought: Counter[Key]) -> tuple[Flown, ...]:
    return tuple(
        Flown(airline=airline, market=market, tickets=tickets, amount=tickets * case.fare_of[airline, market].price)
        for (airline, market), tickets in bought.items()
    )


def _paper() -> Case:
    with TemporaryDirectory() as folder:
        write_sample("paper", workspace := Workspace(Path(folder)))
        return current_year(validate(workspace), None).case


# Gurobi is the quicker on the paper's example. The company is too large for its bundled licence.
CASES: dict[str, Callable[[], tuple[Case, Backend]]] = {
    "paper": lambda: (_paper(), "auto"),
    "company": lambda: (generate(2001, airlines=10, markets=16, alliances=2), "highs"),
}


def main(arguments: list[str]) -> None:
    for name in arguments[:1] or CASES:
        case, backend = CASES[name]()
        for compliance_pct in map(int, arguments[1:2] or ("100", "85")):
            costs = study(case, compliance_pct, SolverOptions(backend=backend))
            print(f"\n| {name}, {compliance_pct}% compliance | Above hindsight | Saves | Give or take |")
            print("|---|--:|--:|--:|")
            for way, its, saved in zip(WAYS, costs, costs[0] - costs, strict=True):
                noise = 2 * saved.std(ddof=1) / np.sqrt(len(saved))
                print(f"| {way.name} | {its.mean():.2f}% | {saved.mean():.2f} | {noise:.2f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
