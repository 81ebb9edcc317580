"""Proposals in a case, and in the warehouse, where a corrected month finds those that it was run with."""

from collections.abc import Iterable
from dataclasses import fields, replace
from io import StringIO

import polars as pl

from schemas.inputs import Spelling, market_of, no_rows, rolled_up
from schemas.inputs.checks import THRESHOLDS
from schemas.problems import Problem
from tco_model import Case, Fare
from tco_model.analysis import with_contracts, with_fares
from warehouse.cases.ladders import ladders_of
from warehouse.ingest import TableFile
from warehouse.store import Connection, frame, insert


def with_proposal(case: Case, file: TableFile, spelling: Spelling, detail: list[str]) -> tuple[Case, list[Problem]]:
    rows = spelling.unify(file.rows)
    if file.table == "fares":
        return _with_fares(case, rolled_up(rows, detail))
    proposed = with_contracts(case, ladders_of(rows.sort(list(THRESHOLDS))))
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


def store_proposals(db: Connection, run_id: str, files: Iterable[TableFile]) -> None:
    rows = [(run_id, file.file, file.table, file.digest, file.rows.write_csv()) for file in files]
    insert(db, "run_proposals", pl.DataFrame(rows, ["run_id", "file", "table_name", "digest", "csv"], orient="row"))


def proposals_of_run(db: Connection, run_id: str) -> tuple[TableFile, ...]:
    """A column that the table has gained since is blank."""
    stored = frame(db, "select file, table_name, digest, csv from run_proposals where run_id = $id", id=run_id)
    files = []
    for file, table, digest, csv in stored.rows():
        rows = pl.read_csv(StringIO(csv), schema_overrides=no_rows(table).schema)
        files.append(TableFile(file, table, digest, pl.concat([no_rows(table), rows], how="diagonal")))
    return tuple(files)
