"""Whether savings promised by estimated fares came true, on the real tickets of one year."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from benchmarks.sections import CASES
from schemas.inputs import BOUGHT
from tco_model import Flown, Market
from tco_model.demand import estimate_fares
from warehouse.cases.staging import net_flown
from warehouse.samples import write_from_history
from warehouse.validate import validate
from warehouse.workspace import Workspace

EXPORT = CASES.parent / "data" / "dft-flights-2011.csv"
CUTS = [date(2011, month, 1) for month in range(5, 11)]
History = dict[Market, list[Flown]]


@dataclass
class Score:
    """A promise can be `checked` only where the airline that was recommended was flown again."""

    promised: Fraction = Fraction(0)
    checked: Fraction = Fraction(0)
    came_true: Fraction = Fraction(0)
    error: Fraction = Fraction(0)
    spend: Fraction = Fraction(0)


def backtest() -> Iterator[tuple[str, ...]]:
    """Fares estimated on the early months of the DfT's 2011, against the later ones. GBP, means of six cuts"""
    merged = "Checkable, merged", "Came true, merged"
    yield "min_tickets", "shrinkage", "Price error", "Promised", "Checkable", "Came true", *merged
    variants = _tickets(both_directions=False), _tickets(both_directions=True)
    for min_tickets, shrinkage in product((1, 3, 5), (0, 5, 10, 20)):
        apart, both = (_score(bought, min_tickets, shrinkage) for bought in variants)
        sums = apart.promised, apart.checked, apart.came_true, both.checked, both.came_true
        means = (f"{float(each) / len(CUTS):,.0f}" for each in sums)
        yield f"{min_tickets}", f"{shrinkage}", f"{float(apart.error / apart.spend):.1%}", *means


def _score(bought: pl.DataFrame, min_tickets: int, shrinkage: int) -> Score:
    score = Score()
    for cut in CUTS:
        early, late = (_history(bought.filter((pl.col("month") < cut) == is_early)) for is_early in (True, False))
        _add_to(score, early, late, min_tickets, shrinkage)
    return score


def _add_to(score: Score, early: History, late: History, min_tickets: int, shrinkage: int) -> None:
    """The promise is that of moving each later ticket to its market's cheapest estimate."""
    estimates = estimate_fares(early, {}, min_tickets=min_tickets, shrinkage=shrinkage)
    for market, rows in late.items():
        prices = {airline: each.price for (airline, its), each in estimates.items() if its == market}
        for row in (row for row in rows if row.airline in prices):
            cheapest = min(prices, key=lambda airline: (prices[airline], airline))
            promised = row.tickets * (prices[row.airline] - prices[cheapest])
            score.promised += promised
            score.error += abs(row.tickets * prices[row.airline] - row.amount)
            score.spend += row.amount
            if promised and (again := next((each for each in rows if each.airline == cheapest), None)):
                score.checked += promised
                score.came_true += row.amount - row.tickets * again.amount / again.tickets


def _tickets(*, both_directions: bool) -> pl.DataFrame:
    with TemporaryDirectory() as folder:
        write_from_history([EXPORT], workspace := Workspace(Path(folder)), excel=False, currency=None)
        if both_directions:
            workspace.settings.write_text(workspace.settings.read_text().replace("# both_", "both_"))
        return validate(workspace).ledger.sales.with_columns(pl.col(BOUGHT).fill_null(""))


def _history(bought: pl.DataFrame) -> History:
    markets = defaultdict(list)
    for row in net_flown(bought):
        if row.tickets > 0 and row.amount > 0:
            markets[row.market].append(row)
    return markets
