"""A run in the warehouse: its rows, and the audits that they must pass."""

from dataclasses import dataclass, field
from datetime import datetime
from importlib.metadata import version
from uuid import uuid4

import polars as pl

from schemas.published import PUBLISHED
from schemas.rows import Row
from warehouse.cases import Job
from warehouse.publish.answers import Answer
from warehouse.publish.rows import result_tables
from warehouse.store import SQL, Connection, WarehouseError, insert, insert_rows, listing, query


@dataclass(frozen=True, kw_only=True)
class Run:
    """One as-of month, with an answer per contract year and scenario. `started_at` is in UTC, without a zone."""

    job: Job
    answers: list[Answer]
    flow_run_id: str
    started_at: datetime
    run_id: str = field(default_factory=lambda: str(uuid4()))


def record(db: Connection, run: Run) -> None:
    job = run.job
    [(sequence,)] = db.sql("select coalesce(max(sequence), 0) + 1 from runs").fetchall()
    about: Row = {
        "run_id": run.run_id,
        "as_of": job.as_of,
        "sequence": sequence,
        "currency": job.inputs.settings.currency,
        "started_at": run.started_at,
        "version": version("airline-tco"),
        "input_digest": job.input_digest,
        "tickets_digest": job.tickets_digest,
        "settings": job.inputs.settings.model_dump_json(exclude_unset=True),
        "flow_run_id": run.flow_run_id,
        "corrects": job.corrects,
    }
    insert_rows(db, "runs", [about | {"year_start": year.year_start, "closed": year.case.closed} for year in job.years])
    insert(db, "run_files", listing(job.inputs.files).with_columns(run_id=pl.lit(run.run_id)))
    reconciliation = job.inputs.ledger.reconciled_before(job.as_of).with_columns(run_id=pl.lit(run.run_id))
    insert(db, "run_reconciliation", reconciliation.with_columns(year_start=job.years[-1].year_start))
    for year in job.years:
        key: Row = {"run_id": run.run_id, "year_start": year.year_start}
        insert_rows(db, "run_estimates", [key | PUBLISHED["estimates"].row(**row) for row in year.estimates])
    for answer in run.answers:
        key = {"run_id": run.run_id, "year_start": answer.year.year_start}
        for name, rows in result_tables(answer).items():
            insert_rows(db, f"run_{name}", [key | row for row in rows])


def audit(db: Connection, run: Run) -> None:
    for path in sorted((SQL / "audits").glob("*.sql")):
        failures = query(db, f"audits/{path.stem}", run_id=run.run_id)
        if failures.height:
            first = ", ".join(f"{name} {value}" for name, value in failures.row(0, named=True).items() if value)
            raise WarehouseError(f"{run.job.as_of:%Y-%m} was not published, as the audit {path.stem} failed: {first}")
