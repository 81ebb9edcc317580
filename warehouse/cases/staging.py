"""From the warehouse's rows to the model's `Case`."""

from dataclasses import dataclass, fields, replace
from datetime import date
from fractions import Fraction
from typing import TypeVar

import polars as pl

from schemas.inputs import Spelling, market_of, rolled_up
from schemas.problems import BadInputError, Problem
from schemas.settings import Settings
from tco_model import Airline, Alliance, Case, Demand, Fare, Flown, Market
from tco_model.data import Key, add_months
from warehouse.cases.ladders import ladders_of
from warehouse.cases.respelling import respelled
from warehouse.ledger import converted_fares
from warehouse.store import Connection, query

Places = dict[object, tuple[str, int | None]]
"""The file and row that an airline, a market or the two together first came from."""

Record = TypeVar("Record", Airline, Alliance, Demand, Fare)


@dataclass(frozen=True, kw_only=True)
class Staged:
    """One year's rows, in one spelling and at one level of detail. `terms_of` is the month that the terms hold in.

    Only `recent`, the sales of the twelve months before the as-of month, keeps all its detail.
    """

    terms_of: date
    alliances: pl.DataFrame
    airlines: pl.DataFrame
    demand: pl.DataFrame
    fares: pl.DataFrame
    discounts: pl.DataFrame
    flown: pl.DataFrame
    last_year: pl.DataFrame
    baseline: pl.DataFrame
    recent: pl.DataFrame


def stage(db: Connection, detail: list[str], currency: str, start: date, as_of: date) -> Staged:
    """The year from `start`, on the terms of the as-of month or, if it has closed, of its last month."""
    month, spelling = min(as_of, add_months(start, 11)), Spelling()

    def staged(name: str, **parameters: date | str) -> pl.DataFrame:
        return spelling.unify(query(db, f"staging/{name}", **parameters))

    return Staged(
        terms_of=month,
        alliances=staged("alliances"),
        airlines=staged("airlines", month=month),
        demand=rolled_up(staged("demand", month=month), detail),
        fares=rolled_up(converted_fares(staged("fares", month=month), staged("rates"), currency, month), detail),
        discounts=staged("discounts", month=month),
        flown=rolled_up(staged("bought", rows="bought", first=start, stop=as_of), detail),
        last_year=rolled_up(staged("bought", rows="bought", first=add_months(start, -12), stop=start), detail),
        baseline=rolled_up(staged("baseline"), detail),
        recent=staged("bought", rows="sales", first=add_months(as_of, -12), stop=as_of),
    )


def build_case(staged: Staged, settings: Settings, *, closed: bool) -> Case:
    case = Case(
        alliances=_records(Alliance, staged.alliances),
        airlines=_records(Airline, staged.airlines),
        demand=_records(Demand, staged.demand),
        fares=_records(Fare, staged.fares),
        ladders=ladders_of(staged.discounts),
        flown=net_flown(staged.flown),
        costs=settings.costs,
        closed=closed,
    )
    return case if settings.policy == case.policy else replace(case, policy=respelled(settings.policy, case))


def _records(kind: type[Record], rows: pl.DataFrame) -> tuple[Record, ...]:
    """A column has its field's name, and a blank cell takes the field's default."""
    names = [field.name for field in fields(kind) if field.name in rows.columns]
    records = [
        {name: cell for name, cell in zip(names, row, strict=True) if cell is not None} for row in rows[names].rows()
    ]
    if "destination" in rows.columns:
        for record, market in zip(records, rows[Market._fields].rows(), strict=True):
            record["market"] = Market(*market)
    return tuple(kind(**record) for record in records)


def net_flown(rows: pl.DataFrame) -> tuple[Flown, ...]:
    totals = rows.group_by("airline", *Market._fields, maintain_order=True).agg(pl.sum("tickets"), pl.sum("amount"))
    return tuple(
        Flown(airline=row["airline"], market=market_of(row), tickets=row["tickets"], amount=Fraction(row["amount"]))
        for row in totals.iter_rows(named=True)
    )


def places_in(staged: Staged) -> Places:
    places: Places = {market_of(row): (row["file"], row["row"]) for row in staged.demand.iter_rows(named=True)}
    for row in staged.flown.iter_rows(named=True):
        key: Key = (row["airline"], market_of(row))
        for subject in (key, *key):
            places.setdefault(subject, (row["file"], row["row"]))
    return places


def refuse_markets_without_fares(case: Case, places: Places, month: date) -> None:
    message = f"has tickets left to buy and no fare in force in {month:%Y-%m}. Add a fare for this market."
    if unserved := case.tickets_left.keys() - {fare.market for fare in case.fares}:
        raise BadInputError(
            Problem(
                file=places[each][0], row=places[each][1], column="destination", value=each.destination, message=message
            )
            for each in unserved
        )
