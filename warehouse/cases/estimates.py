"""Airlines, fares and demand from history, wherever no table gives them, and the record of which are which."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from schemas.inputs import rolled_up
from schemas.problems import Problem
from schemas.rows import Row
from schemas.settings import EstimateSettings
from schemas.words import counted
from tco_model import Airline, Case, Fare, Flown, Market
from tco_model.data import Key, rounded
from tco_model.demand import Estimate, estimate_fares
from warehouse.cases.staging import Staged, net_flown
from warehouse.sense import is_no_route


def fares_from_history(
    case: Case, staged: Staged, detail: list[str], settings: EstimateSettings
) -> dict[Key, Estimate]:
    history: dict[Market, list[Flown]] = defaultdict(list)
    for row in net_flown(rolled_up(staged.recent, list(Market._fields))):
        history[Market(**{column: getattr(row.market, column) for column in detail})].append(row)
    given = {key: fare.price for key, fare in case.fare_of.items()}
    estimates = estimate_fares(history, given, min_tickets=settings.min_tickets, shrinkage=settings.shrinkage)
    means = {market: _mean_price(rows) for market, rows in history.items() if is_no_route(market)}
    return {key: each._replace(price=means.get(key[1], each.price)) for key, each in estimates.items()}


def _mean_price(sales: list[Flown]) -> Fraction:
    return Fraction(rounded(sum((row.amount for row in sales), Fraction(0)) / sum(row.tickets for row in sales), 2))


def with_estimates(case: Case, estimates: Mapping[Key, Estimate]) -> Case:
    """An airline that the table lacks is taken to have no commission, hours or alliance."""
    added = sorted(estimates.items())
    fares = (*case.fares, *(Fare(airline=key[0], market=key[1], price=it.price, estimated=True) for key, it in added))
    unlisted = {row.airline for rows in (fares, case.flown) for row in rows} - {row.airline for row in case.airlines}
    return replace(case, fares=fares, airlines=(*case.airlines, *(Airline(airline=name) for name in sorted(unlisted))))


def estimate_rows(
    case: Case,
    staged: Staged,
    detail: list[str],
    fares: Mapping[Key, Estimate],
    settings: EstimateSettings,
    *,
    forecast: bool,
) -> Iterator[Row]:
    """The rows of the published `estimates` table."""
    seen: Counter[object] = Counter()
    for row in net_flown(rolled_up(staged.recent, detail)):
        seen.update({row.airline: row.tickets, row.market: row.tickets})

    def about(subject: str, tickets: int, market: Market | None = None) -> dict[str, object]:
        columns = market._asdict() if market else {}
        return {"subject": subject, "tickets_seen": tickets, "is_thin": tickets < settings.min_tickets, **columns}

    for airline in sorted({row.airline for row in case.airlines} - set(staged.airlines["airline"])):
        yield about("airline", seen[airline]) | {"airline": airline}
    for (airline, market), each in fares.items():
        prices = {"average_paid": each.average_paid, "price": each.price}
        yield about("fare", each.tickets, market) | {"airline": airline} | prices
    for market, tickets in case.tickets_left.items() if forecast else ():
        yield about("demand", seen[market], market) | {"tickets_forecast": tickets}


def estimate_warnings(case: Case, fares: Mapping[Key, Estimate], min_tickets: int) -> Iterator[Problem]:
    if fares:
        which = "All" if len(fares) == len(case.fares) else f"{len(fares):,} of the {len(case.fares):,}"
        message = f"{which} fares are estimates from twelve months' tickets, and so are the savings."
        if thin := sum(each.is_thin for each in fares.values()):
            message += (
                f" For {counted(thin, 'fare')} there were fewer than {min_tickets} tickets, "
                "too few to undercut a market's usual airline."
            )
        yield Problem(kind="fares_estimated", message=message)
