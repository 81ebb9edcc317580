"""From the validated rows to the model's `Case`."""

from collections import defaultdict
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import TypeVar

import polars as pl

from schemas.inputs import in_force, market_of, rolled_up
from schemas.problems import BadInputError, Problem
from tco_model import Airline, Alliance, Case, Demand, Fare, Flown, Market
from tco_model.data import Key, add_months
from warehouse.cases.ladders import ladders_of
from warehouse.ledger import converted_fares
from warehouse.validate import Inputs

Sources = dict[object, tuple[str, int | None]]
"""The file and row that an airline, a market or the two together first came from."""

Built = TypeVar("Built", Airline, Alliance, Demand, Fare)


@dataclass(frozen=True, kw_only=True)
class Staged:
    """One year's rows, at one level of detail. `terms_of` is the month that the terms hold in.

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


def stage(inputs: Inputs, start: date, as_of: date) -> Staged:
    """The year from `start`, on the terms of the as-of month or, if it has closed, of its last month."""
    month, tables, detail = min(as_of, add_months(start, 11)), inputs.tables, inputs.detail
    terms = {name: tables[name].filter(in_force(month)) for name in ("airlines", "demand", "fares", "discounts")}
    return Staged(
        terms_of=month,
        alliances=tables["alliances"],
        airlines=terms["airlines"],
        demand=rolled_up(terms["demand"], detail),
        fares=rolled_up(converted_fares(terms["fares"], tables["rates"], inputs.settings.currency, month), detail),
        discounts=terms["discounts"],
        flown=rolled_up(between(tables["bsp"], start, as_of), detail),
        last_year=rolled_up(between(tables["bsp"], add_months(start, -12), start), detail),
        baseline=rolled_up(tables["baseline"], detail).with_columns(weight=pl.coalesce("tickets", "share_pct")),
        recent=between(tables["sales"], add_months(as_of, -12), as_of),
    )


def between(tickets: pl.DataFrame, first: date, stop: date) -> pl.DataFrame:
    return tickets.filter(pl.col("month").is_between(first, stop, closed="left"))


def build_case(staged: Staged, inputs: Inputs, *, closed: bool) -> Case:
    return Case(
        alliances=_records(Alliance, staged.alliances),
        airlines=_records(Airline, staged.airlines),
        demand=_records(Demand, staged.demand),
        fares=_records(Fare, staged.fares),
        ladders=ladders_of(staged.discounts),
        flown=net_flown(staged.flown),
        costs=inputs.settings.costs,
        policy=inputs.spelling.of_policy(inputs.settings.policy),
        closed=closed,
    )


def _records(kind: type[Built], rows: pl.DataFrame) -> tuple[Built, ...]:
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


def sources_in(staged: Staged) -> Sources:
    sources: Sources = {market_of(row): (row["file"], row["row"]) for row in staged.demand.iter_rows(named=True)}
    for row in staged.flown.iter_rows(named=True):
        key: Key = (row["airline"], market_of(row))
        for subject in (key, *key):
            sources.setdefault(subject, (row["file"], row["row"]))
    return sources


def spend_in(staged: Staged) -> dict[object, Decimal]:
    """Of each airline, each market and the two together."""
    spend: dict[object, Decimal] = defaultdict(Decimal)
    for row in staged.flown.group_by("airline", *Market._fields).agg(pl.sum("amount")).iter_rows(named=True):
        for subject in (key := (row["airline"], market_of(row)), *key):
            spend[subject] += abs(row["amount"])
    return spend


def refuse_markets_without_fares(case: Case, sources: Sources, month: date) -> None:
    message = f"has tickets left to buy and no fare in force in {month:%Y-%m}. Add a fare for this market."
    if unserved := case.tickets_left.keys() - {fare.market for fare in case.fares}:
        fault = partial(Problem, column="destination", message=message)
        raise BadInputError(fault(file=sources[it][0], row=sources[it][1], value=it.destination) for it in unserved)
