"""The tickets still to come, judged from the tickets bought."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

from tco_model.data import ZERO, Case, Market, whole_parts

Months = Mapping[int, Mapping[Market, int]]
"""Tickets per market, by month of the contract year from 0. A month that no extract holds is absent, not zero."""

Forecast = Mapping[Market, Fraction]

# One more trip to a quiet market says little about its year, so it follows the company's pace.
TICKETS_FOR_OWN_PACE = 10


def forecast(last_year: Months, this_year: Months, months_gone: int) -> dict[Market, Fraction]:
    """Per market and month left: last year's same month × this year's pace, else the run rate."""
    compared = this_year.keys() & last_year.keys()
    now, then = _total(this_year, compared), _total(last_year, compared)
    company_pace = _pace(now.total(), then.total()) if this_year else Fraction(1)

    left = set(range(months_gone, 12))
    known, last_total = left & last_year.keys(), _total(last_year, last_year)
    same_months, recent = _total(last_year, known), this_year or last_year
    recent_total = _total(recent, recent)

    tickets = {}
    for market in sorted(last_total.keys() | recent_total.keys()):
        run_rate = Fraction(recent_total[market], len(recent))
        pace = _pace(now[market], then[market]) if then[market] >= TICKETS_FOR_OWN_PACE else company_pace
        if pace is None or last_total[market] <= 0:
            expected = run_rate * len(left)
        else:
            expected = same_months[market] * pace + run_rate * len(left - known)
        tickets[market] = max(ZERO, expected)
    return tickets


def with_forecast_demand(case: Case, expected: Forecast) -> Case:
    """Demand becomes what was flown plus what is expected. Only a market with a fare gets more."""
    served = {fare.market for fare in case.fares}
    left = whole_parts({market: expected[market] for market in sorted(expected) if market in served})
    year = {each: case.tickets_flown[each] + left.get(each, 0) for each in left.keys() | case.tickets_flown.keys()}
    demand = case.demand_of({market: tickets for market, tickets in year.items() if tickets >= 0})
    return replace(case, demand=demand, unplanned=case.left_out_of(demand))


def _pace(now: int, then: int) -> Fraction | None:
    return Fraction(max(now, 0), then) if then > 0 else None


def _total(months: Months, chosen: Iterable[int]) -> Counter[Market]:
    total: Counter[Market] = Counter()
    for month in chosen:
        total.update(months[month])
    return total
