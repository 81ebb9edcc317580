"""Savings: one demand, bought in four ways. A change in prices moves all four, so it is never booked as a saving."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from tco_model.analysis.hindsight import Hindsight, whole_year
from tco_model.data import ZERO, Case, Key
from tco_model.demand import Baseline, BaselineSource
from tco_model.optimize import Solution
from tco_model.pricing import Priced, Purchase, price_purchases, prices_ahead


@dataclass(frozen=True)
class Cost:
    cash: Fraction
    soft: Fraction

    @property
    def total(self) -> Fraction:
        return self.cash + self.soft

    def __sub__(self, other: "Cost") -> "Cost":
        return Cost(self.cash - other.cash, self.soft - other.soft)


@dataclass(frozen=True, kw_only=True)
class Savings:
    """`optimum` and `hindsight` are solved only to the gap: no figure is further than `solver_margin` from exact."""

    source: BaselineSource
    baseline: Cost
    no_action: Cost
    optimum: Cost
    hindsight: Cost
    solver_margin: Fraction

    @property
    def realised(self) -> Cost:
        return self.baseline - self.no_action

    @property
    def still_open(self) -> Cost:
        return self.no_action - self.optimum

    @property
    def missed(self) -> Cost:
        return self.optimum - self.hindsight

    @property
    def potential(self) -> Cost:
        return self.baseline - self.hindsight

    @property
    def potential_pct(self) -> Fraction | None:
        return 100 * self.potential.total / self.baseline.total if self.baseline.total > 0 else None


def measure_savings(case: Case, baseline: Baseline, optimum: Solution, hindsight: Hindsight) -> Savings:
    year = whole_year(case)
    return Savings(
        source=baseline.source,
        baseline=_cost(_by_shares(year, prices_ahead(case) | prices_ahead(year), baseline, optimum.priced)),
        no_action=_cost(no_action(case, baseline, optimum.priced)),
        optimum=_cost(optimum.priced),
        hindsight=_cost(hindsight.solution.priced),
        solver_margin=max(each.tco - each.bound for each in (optimum, hindsight.solution)),
    )


def no_action(case: Case, baseline: Baseline, optimum: Priced) -> Priced:
    """The year if the tickets still to buy follow the baseline."""
    return _by_shares(case, prices_ahead(case), baseline, optimum)


def _by_shares(case: Case, prices: Mapping[Key, Fraction], baseline: Baseline, optimum: Priced) -> Priced:
    """The case's tickets left, split by the baseline's shares. A market without any is bought as the optimum does."""
    purchases = {key: Purchase(Fraction(row.tickets), row.amount) for key, row in case.flown_of.items()}
    for market, left in case.tickets_left.items():
        for airline, share in baseline.shares.get(market, {}).items():
            key, more = (airline, market), share * left
            tickets, gross = purchases.get(key, (ZERO, ZERO))
            purchases[key] = Purchase(tickets + more, gross + more * prices[key])
    for key, bill in optimum.lines.items():
        if key[1] not in baseline.shares:
            purchases[key] = Purchase(Fraction(bill.flown_tickets + bill.planned_tickets), bill.gross)
    return price_purchases(case, purchases)


def _cost(priced: Priced) -> Cost:
    return Cost(priced.cash, priced.soft)
