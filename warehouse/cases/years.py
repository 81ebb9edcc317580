"""Which contract years a run answers for, and each as a `Case` with the warnings that go with it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from schemas.problems import BadInputError, Problem
from schemas.rows import Row
from schemas.settings import BASE
from tco_model import Case, Flown
from tco_model.data import add_months, first_few, months_between, start_of_year
from tco_model.demand import Baseline, Forecast, History, RiskOptions, budget_notes, with_forecast_demand
from tco_model.rules import Note, notes_on
from warehouse.cases import estimates, history
from warehouse.cases.ladders import renegotiated_ladders
from warehouse.cases.staging import between, build_case, refuse_markets_without_fares, sources_in, spend_in, stage
from warehouse.sense import idle_contracts, no_origin, odd_airlines, odd_markets, odd_prices, percentages_as_fractions
from warehouse.validate import Inputs

_OF_WHAT_WAS_FLOWN = ("unknown_airline", "unplanned_market", "flown_without_fare", "forecast_without_fare")


@dataclass(frozen=True, kw_only=True)
class Year:
    """`forecast` is what history expects of the months left, whether or not the case's demand comes from it."""

    year_start: date
    as_of: date
    currency: str
    scenario: str
    case: Case
    bought: dict[date, tuple[Flown, ...]]
    forecast: Forecast
    history: History
    risk: RiskOptions
    baseline: Baseline
    warnings: list[Problem]
    estimates: list[Row]


def resolve_as_of(inputs: Inputs, as_of: date | None) -> date:
    first = inputs.settings.year_start
    as_of = as_of or max([first, *(add_months(month, 1) for month in _months_bought(inputs))])
    if as_of < first:
        message = f"is before year_start, {first:%Y-%m}. Choose a later month."
        raise BadInputError([Problem(column="as-of month", value=f"{as_of:%Y-%m}", message=message)])
    return as_of


def year_starts(inputs: Inputs, as_of: date) -> list[date]:
    """The year that holds the as-of month comes last. In its first month, the year before is settled too."""
    first = inputs.settings.year_start
    start, before = start_of_year(as_of, first), add_months(as_of, -12)
    if as_of == start and before >= first and any(before <= each < as_of for each in _months_bought(inputs)):
        return [before, start]
    return [start]


def load_year(inputs: Inputs, start: date, as_of: date) -> Year:
    detail, settings = inputs.detail, inputs.settings
    staged = stage(inputs, start, as_of)
    case, sources = build_case(staged, inputs, closed=staged.terms_of < as_of), sources_in(staged)
    bought, expected = history.by_month(staged.flown), history.forecast_of(staged, start, as_of)
    estimating, fares = settings.estimates, {}
    if estimating.from_history:
        fares = estimates.fares_from_history(case, staged, detail, estimating)
        case = estimates.with_estimates(case, fares)
    if budgeted := bool(case.demand) and settings.input.demand == "table":
        refuse_markets_without_fares(case, sources, staged.terms_of)
        notes = [*_unused_fares(case), *budget_notes(case, expected, len(bought))]
    else:
        case = with_forecast_demand(case, expected)
        notes = list(_forecast_notes(case, expected))
    baseline, left_out = history.baseline_of(case, staged)
    if baseline.shares:
        case = replace(case, baseline=baseline.shares)

    warnings = [*inputs.warnings_as_of(as_of), *renegotiated_ladders(staged.discounts, start)]
    spend = spend_in(staged)
    for note in (*notes_on(case), *notes):
        file, row = sources.get(note.subject, ("", None))
        stake = spend.get(note.subject) if note.kind in _OF_WHAT_WAS_FLOWN else None
        warnings.append(Problem(file=file, row=row, kind=note.kind, message=note.message, at_stake=stake))
    seen, prices = (
        between(rows, add_months(start, -12), as_of) for rows in (inputs.tables["bsp"], inputs.ledger.prices)
    )
    warnings += [
        *odd_markets(seen, inputs),
        *no_origin(seen, inputs),
        *odd_airlines(seen, inputs),
        *odd_prices(prices, inputs),
    ]
    warnings += [*percentages_as_fractions(inputs), *idle_contracts(case, staged.discounts)]
    warnings += [*left_out, *inputs.ledger.warnings_between(start, as_of)]
    warnings += estimates.estimate_warnings(case, fares, estimating.min_tickets)
    warnings += history.thin_months(staged)
    for month in months_between(start, as_of):
        if month not in bought:
            message = f"No extract holds {month:%Y-%m}, so that month counts as one without tickets."
            warnings.append(Problem(kind="missing_month", message=message))
    return Year(
        year_start=start,
        as_of=as_of,
        currency=settings.currency,
        scenario=BASE,
        case=case,
        bought=bought,
        forecast=expected,
        history=history.months_bought(staged, start),
        risk=settings.risk,
        baseline=baseline,
        warnings=warnings,
        estimates=list(estimates.estimate_rows(case, staged, detail, fares, estimating, forecast=not budgeted)),
    )


def _months_bought(inputs: Inputs) -> list[date]:
    return inputs.tables["bsp"]["month"].unique().to_list()


def _unused_fares(case: Case) -> Iterator[Note]:
    """A price list may be longer than the demand table, but a mistyped destination looks just the same."""
    wanted = {row.market for rows in (case.demand, case.flown) for row in rows}
    if unused := sorted({fare.market for fare in case.fares if not fare.estimated} - wanted):
        yield Note("unused_fares", f"The fares for {first_few(unused)} match no demand. Check their spelling.")


def _forecast_notes(case: Case, expected: Forecast) -> Iterator[Note]:
    if case.closed:
        return
    if not expected:
        yield Note("no_demand", "There is no demand to plan for, and no history to forecast it from.")
        return
    yield Note("demand_forecast", f"The {sum(case.tickets_left.values()):,} tickets left are a forecast from history.")
    for market in sorted(expected.keys() - {fare.market for fare in case.fares}):
        if tickets := round(expected[market]):
            message = f"{market} has no fare, so the {tickets:,} tickets forecast there are not planned."
            yield Note("forecast_without_fare", message, market)
