"""A case with a proposal in place of today's discounts or fares."""

from dataclasses import fields, replace

import polars as pl

from schemas.inputs import market_of, rolled_up
from schemas.problems import Problem
from tco_model import Case, Fare
from tco_model.analysis import with_contracts, with_fares
from warehouse.cases.ladders import ladders_of
from warehouse.ingest import TableFile


def with_proposal(case: Case, file: TableFile, detail: list[str]) -> tuple[Case, list[Problem]]:
    if file.table == "fares":
        return _with_fares(case, rolled_up(file.rows, detail))
    proposed = with_contracts(case, ladders_of(file.rows))
    ended = sorted(set(map(str, case.ladders)) - set(map(str, proposed.ladders)))
    message = f"The proposal ends what it does not list: {'; '.join(ended)}."
    return proposed, [Problem(file=file.file, kind="proposal_ends_ladders", message=message)] if ended else []


def _with_fares(case: Case, rows: pl.DataFrame) -> tuple[Case, list[Problem]]:
    """An offer of a price says nothing about the flight, so a blank cell keeps what today's fare has."""
    names, markets = {field.name for field in fields(Fare)}, set(case.markets)
    fares, unused = [], []
    for row in rows.iter_rows(named=True):
        given = {name: cell for name, cell in row.items() if name in names and cell is not None}
        today = case.fare_of.get((row["airline"], market := market_of(row)))
        if market in markets:
            fares.append(replace(today, **given, estimated=False) if today else Fare(market=market, **given))
        else:
            message = f"The proposed fare for {market} matches no demand. Check its spelling."
            unused.append(Problem(file=row["file"], row=row["row"], kind="unused_fares", message=message))
    return with_fares(case, fares), unused
