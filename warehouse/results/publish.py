"""Records a run in the warehouse, audits it, and writes the marts as Parquet."""

import shutil
from dataclasses import dataclass
from datetime import datetime
from importlib.metadata import version
from pathlib import Path

import polars as pl

from schemas.published import PUBLISHED
from warehouse.reading.inputs import Inputs
from warehouse.results.rows import Answer, result_tables
from warehouse.store.database import SQL, Connection, WarehouseError, insert, query, run_script, transaction
from warehouse.workspace import Workspace


@dataclass(frozen=True, kw_only=True)
class Run:
    """`started_at` is in UTC, without a zone."""

    run_id: str
    started_at: datetime
    inputs: Inputs
    answers: list[Answer]


def publish(workspace: Workspace, run: Run) -> list[Path]:
    """Every file is complete, and the run committed, before any file takes its place in `published/`."""
    drafts = workspace.scratch / "drafts"
    shutil.rmtree(drafts, ignore_errors=True)
    drafts.mkdir(parents=True)
    with transaction(workspace.database) as db:
        _record(db, run)
        _audit(db, run.run_id)
        run_script(db, "staging/newest_runs")
        files = [_write_mart(db, name, drafts) for name in PUBLISHED]
    workspace.published.mkdir(exist_ok=True)
    published = [file.replace(workspace.published / file.name) for file in files]
    drafts.rmdir()
    return published


def _record(db: Connection, run: Run) -> None:
    [(sequence,)] = db.sql("select coalesce(max(sequence), 0) + 1 from runs").fetchall()
    db.execute("insert into run_files by name select $run_id as run_id, * from files", {"run_id": run.run_id})
    for answer in run.answers:
        year = answer.year
        key = {"run_id": run.run_id, "year_start": year.year_start}
        about = {
            "as_of": year.as_of,
            "sequence": sequence,
            "closed": year.case.closed,
            "currency": year.currency,
            "started_at": run.started_at,
            "version": version("airline-tco"),
            "input_digest": run.inputs.digest,
            "settings": run.inputs.settings_text,
        }
        insert(db, "runs", pl.DataFrame([key | about]))
        for name, rows in result_tables(answer).items():
            types = {column: each.dtype.type for column, each in PUBLISHED[name].columns.items()}
            del types["as_of"], types["currency"]
            insert(db, f"run_{name}", pl.DataFrame([key | row for row in rows], schema=types))


def _audit(db: Connection, run_id: str) -> None:
    for audit in sorted((SQL / "audits").glob("*.sql")):
        failures = query(db, f"audits/{audit.stem}", run_id=run_id)
        if failures.height:
            raise WarehouseError(
                f"Nothing was published, as the audit {audit.stem} failed: {failures.row(0, named=True)}"
            )


def _write_mart(db: Connection, name: str, folder: Path) -> Path:
    path = folder / f"{name}.parquet"
    mart = PUBLISHED[name].validate(query(db, f"marts/{name}"))
    db.register("mart", mart.__arrow_c_stream__())
    db.execute(
        "copy mart to $path (format parquet, compression snappy, parquet_version v1)", {"path": str(path.absolute())}
    )
    db.unregister("mart")
    return path
