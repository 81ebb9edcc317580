"""How long the simulation takes, and whether its spreads from history hold on real tickets."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from time import monotonic

import numpy as np

from benchmarks.measure import baseline
from benchmarks.sections import CASES, HIGHS, Rows
from tco_model import Case, Demand, Fare, Market, solve
from tco_model.analysis.risk import simulate, try_margins
from tco_model.data import parse_month
from tco_model.demand import History, RiskOptions, draw_years, spread_of
from tco_model.demand.spread import MONTHS_TO_TELL
from warehouse.cases import current_year, job_for
from warehouse.validate import validate
from warehouse.workspace import Workspace

YEARS, FEWEST_TICKETS = 10_000, 5


def risk() -> Rows:
    """10,000 simulated years of alcatel_size_1, against one solve of the paper's formulation"""
    case = current_year(validate(Workspace(CASES / "alcatel_size_1")), None).case
    following, leaking = RiskOptions(draws=YEARS), RiskOptions(draws=YEARS, compliance_pct=Fraction(90))
    spread, priced, theirs = spread_of(case, following), solve(case, HIGHS).priced, baseline(case, HIGHS)
    assert theirs
    works: dict[str, Callable[[], object]] = {
        "One plan": partial(simulate, case, priced, following, spread),
        "One plan, 90% compliance": partial(simulate, case, priced, leaking, spread),
        "Six margins, solved and simulated": partial(try_margins, case, following, spread, HIGHS),
        "Six margins, 90% compliance": partial(try_margins, case, leaking, spread, HIGHS),
    }
    yield "Work", "Seconds", "Baseline solves"
    for name, work in works.items():
        started = monotonic()
        work()
        seconds = monotonic() - started
        yield name, f"{seconds:.2f}", f"{seconds / theirs.seconds:.2f}"


def spreads() -> Rows:
    """The DfT's 2011: markets whose later tickets fell in the range that eight simulated years in ten do"""
    settled = job_for(validate(Workspace(CASES / "dft_2011")), parse_month("2012-01")).years[0]
    months = settled.history
    yield "Months seen", "Months left", "Markets", "Spread from history", "Spread assumed"
    for seen in range(MONTHS_TO_TELL, len(months) - 1):
        case, later = _at_run_rate(months[:seen], len(months) - seen), _total(months[seen:])
        within = (f"{_within_range(case, history, later):.0%}" for history in (months[:seen], ()))
        yield f"{seen}", f"{len(months) - seen}", f"{len(case.demand)}", *within


def _at_run_rate(months: History, months_left: int) -> Case:
    expected = {market: round(tickets * months_left / len(months)) for market, tickets in _total(months).items()}
    demand = tuple(Demand(market=market, tickets=left) for market, left in expected.items() if left >= FEWEST_TICKETS)
    return Case(demand=demand, fares=tuple(Fare(airline="any", market=row.market, price=Fraction(1)) for row in demand))


def _within_range(case: Case, history: History, bought: Counter[Market]) -> float:
    options = RiskOptions(draws=YEARS)
    [draws] = draw_years(case, options, spread_of(case, options, history), block=YEARS)
    low, high = np.rint(np.percentile(draws.following, [10, 90], axis=1))
    tickets = np.array([bought[market] for market in case.tickets_left])
    return float(np.mean((low <= tickets) & (tickets <= high)))


def _total(months: History) -> Counter[Market]:
    return sum(map(Counter, months), Counter[Market]())
