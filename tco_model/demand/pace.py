"""Where the year ends if buying goes on as it has, and whether the budget agrees."""

from collections.abc import Iterator
from fractions import Fraction

from tco_model.data import ZERO, Case
from tco_model.demand.forecasting import Forecast
from tco_model.pricing import Attainment, Purchase, price_purchases
from tco_model.rules import Note

# A budget disagrees badly with the pace when both limits are passed, on enough months to tell.
TOLERATED_SHARE = Fraction(1, 4)
TOLERATED_TICKETS = Fraction(20)
MONTHS_TO_TELL = 2


def attainments_at_pace(case: Case, expected: Forecast) -> tuple[Attainment, ...]:
    """Every ladder, with what was flown scaled up to the year that the forecast expects. Empty before any ticket."""
    flown = case.tickets_flown.total()
    if flown <= 0:
        return ()
    scale = 1 + sum(expected.values(), ZERO) / flown
    year = {key: Purchase(row.tickets * scale, row.amount * scale) for key, row in case.flown_of.items()}
    return price_purchases(case, year).standings


def budget_notes(case: Case, expected: Forecast, months_held: int) -> Iterator[Note]:
    """A plan for trips that will not happen chases tiers that will not be reached."""
    if case.closed or months_held < MONTHS_TO_TELL:
        return
    budget = {row.market: row.tickets for row in case.demand}
    at_pace = {market: round(case.tickets_flown[market] + expected.get(market, ZERO)) for market in budget}
    comparisons = [(market, f"in {market}", budget[market], at_pace[market]) for market in sorted(budget)]
    in_all = [(None, "in all", sum(budget.values()), sum(at_pace.values()))] if len(budget) > 1 else []
    for subject, where, planned, likely in (*in_all, *comparisons):
        if abs(likely - planned) > max(TOLERATED_TICKETS, TOLERATED_SHARE * planned):
            message = (
                f"The demand table expects {planned:,} tickets {where}, but the pace so far points to {likely:,}. "
                "Revise it before you chase a tier."
            )
            yield Note("budget_off_pace", message, subject)
