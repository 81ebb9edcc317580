"""What the warehouse remembers of a run, so that a corrected month finds the terms that it was run on."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from io import StringIO

import polars as pl

from schemas.inputs import no_rows
from warehouse.ingest import TableFile
from warehouse.store.database import Connection, frame, insert, query, reading, run_script
from warehouse.store.files import read_back
from warehouse.workspace import Workspace


@dataclass(frozen=True, kw_only=True)
class PublishedRun:
    as_of: date
    run_id: str
    version: str
    input_digest: str
    tickets_digest: str
    settings: str
    first_year: date
    only_settles: bool


def published_runs(workspace: Workspace) -> dict[date, PublishedRun]:
    with reading(workspace.database) as db:
        if db is None:
            return {}
        run_script(db, "staging/newest_runs")
        return {row["as_of"]: PublishedRun(**row) for row in query(db, "staging/published_runs").to_dicts()}


def is_upgraded(workspace: Workspace) -> bool:
    """Whether a release that asked fewer questions about its files has run here."""
    with reading(workspace.database) as db:
        return db is not None and frame(db, "from earlier_runs limit 1").height > 0


def files_of_run(workspace: Workspace, run_id: str) -> tuple[list[TableFile], list[TableFile]]:
    """Its terms, and its proposals. A column that a table has gained since is blank."""
    with reading(workspace.database) as db:
        assert db is not None
        terms = read_back(db, frame(db, "from run_files where run_id = $id and table_name <> 'bsp'", id=run_id))
        stored = frame(db, "select file, table_name, digest, csv from run_proposals where run_id = $id", id=run_id)
    proposals = []
    for file, table, digest, csv in stored.rows():
        rows = pl.read_csv(StringIO(csv), schema_overrides=no_rows(table).schema)
        proposals.append(TableFile(file, table, digest, pl.concat([no_rows(table), rows], how="diagonal")))
    return terms, proposals


def store_proposals(db: Connection, run_id: str, files: Iterable[TableFile]) -> None:
    rows = [(run_id, file.file, file.table, file.digest, file.rows.write_csv()) for file in files]
    insert(db, "run_proposals", pl.DataFrame(rows, ["run_id", "file", "table_name", "digest", "csv"], orient="row"))
