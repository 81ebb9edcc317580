"""From the warehouse's rows to the model's `Case`."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import fields, replace
from datetime import date
from fractions import Fraction
from typing import Any, TypeVar

import polars as pl

from schemas.checks.rule import Row
from schemas.months import add_months
from schemas.names import Spelling, detail_of, market_of, match_key, rolled_up, scope_of
from schemas.problems import BadInputError, Problem
from tco_model import Airline, Alliance, Case, Demand, Fare, Flown, Ladder, Market, Policy, Tier
from tco_model.case import Key
from warehouse.reading.inputs import Inputs
from warehouse.store.database import Connection, query

Places = dict[object, tuple[str, int | None]]
"""The file and row that an airline, a market or the two together first came from."""

Record = TypeVar("Record", Airline, Alliance, Demand, Fare)


def build_case(db: Connection, inputs: Inputs, start: date, as_of: date) -> tuple[Case, Places, list[Problem]]:
    """The year from `start`, on the terms of the as-of month or, if it has closed, of its last month."""
    month = min(as_of, add_months(start, 11))
    spelling, detail = Spelling(), detail_of(inputs.table("demand"))

    def staged(name: str, **parameters: date) -> pl.DataFrame:
        return spelling.unify(query(db, f"staging/{name}", **parameters))

    alliances, airlines = staged("alliances"), staged("airlines", month=month)
    demand = rolled_up(staged("demand", month=month), detail)
    fares = rolled_up(staged("fares", month=month), detail)
    ladders = list(_ladders(staged("discounts", month=month)))
    flown = rolled_up(staged("flown", first=start, stop=as_of), detail)

    case = Case(
        alliances=_records(Alliance, alliances),
        airlines=_records(Airline, airlines),
        demand=_records(Demand, demand),
        fares=_records(Fare, fares),
        ladders=tuple(ladder for ladder, _ in ladders),
        flown=_net_flown(flown),
        costs=inputs.settings.costs,
        closed=month < as_of,
    )
    if inputs.settings.policy != case.policy:
        case = replace(case, policy=respelled(inputs.settings.policy, case))
    places = _places(demand, flown)
    _refuse_markets_without_fares(case, places, month)
    return case, places, [_renegotiated(*each) for each in ladders if (each[1]["valid_from"] or start) > start]


def respelled(policy: Policy, case: Case) -> Policy:
    """The policy with its airlines and regions spelled as the case spells them."""
    excluded = {match_key(airline) for airline in policy.exclude}
    airlines = {fare.airline for fare in case.fares}
    changes: dict[str, Any] = {"exclude": tuple(sorted(each for each in airlines if match_key(each) in excluded))}
    if isinstance(policy.min_flights_per_week, dict):
        flights = {match_key(region): least for region, least in policy.min_flights_per_week.items()}
        regions = {row.region: match_key(row.region) for row in case.demand}
        changes["min_flights_per_week"] = {region: flights[key] for region, key in regions.items() if key in flights}
    return policy.model_copy(update=changes)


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


def _ladders(tiers: pl.DataFrame) -> Iterator[tuple[Ladder, Row]]:
    """Each ladder in its newest version, with the row of its first tier."""
    versions: dict[object, list[Row]] = defaultdict(list)
    for tier in tiers.iter_rows(named=True):
        its = versions[tier["airline"], tier["alliance"], scope_of(tier)]
        if not its or its[0]["valid_from"] == tier["valid_from"]:
            its.append(tier)
    for its in versions.values():
        first = its[0]
        by_amount = first["from_amount"] is not None
        ladder = Ladder(
            tiers=tuple(
                Tier(row["from_amount" if by_amount else "from_share_pct"], row["discount_pct"]) for row in its
            ),
            measure="amount" if by_amount else "share_pct",
            airline=first["airline"] or "",
            alliance=first["alliance"] or "",
            scope=scope_of(first),
            applies_to=first["applies_to"] or "total",
        )
        yield ladder, first


def _net_flown(rows: pl.DataFrame) -> tuple[Flown, ...]:
    totals = rows.group_by("airline", *Market._fields, maintain_order=True).agg(pl.sum("tickets"), pl.sum("amount"))
    return tuple(
        Flown(airline=row["airline"], market=market_of(row), tickets=row["tickets"], amount=Fraction(row["amount"]))
        for row in totals.iter_rows(named=True)
    )


def _places(demand: pl.DataFrame, flown: pl.DataFrame) -> Places:
    places: Places = {market_of(row): (row["file"], row["row"]) for row in demand.iter_rows(named=True)}
    for row in flown.iter_rows(named=True):
        key: Key = (row["airline"], market_of(row))
        for subject in (key, *key):
            places.setdefault(subject, (row["file"], row["row"]))
    return places


def _refuse_markets_without_fares(case: Case, places: Places, month: date) -> None:
    message = f"has tickets left to buy and no fare in force in {month:%Y-%m}. Add a fare for this market."
    if unserved := case.tickets_left.keys() - {fare.market for fare in case.fares}:
        raise BadInputError(
            Problem(
                file=places[each][0], row=places[each][1], column="destination", value=each.destination, message=message
            )
            for each in unserved
        )


def _renegotiated(ladder: Ladder, row: Row) -> Problem:
    message = f"The {ladder} ladder of {row['valid_from']:%Y-%m} starts mid-year, and applies to the whole year."
    return Problem(file=row["file"], row=row["row"], kind="ladder_replaced", message=message)
