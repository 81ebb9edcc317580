"""The monthly run. The work is done by plain functions; Prefect records their order and outcome."""

import logging
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path
from typing import TypeVar, cast

from prefect import flow, task
from prefect.cache_policies import NO_CACHE
from prefect.runtime import flow_run
from prefect.utilities.annotations import opaque

from schemas.months import parse_month
from tco_model import SolverOptions, solve
from tco_model.solvers import Backend
from warehouse.reading.inputs import Inputs
from warehouse.results.publish import Run, publish
from warehouse.results.rows import Answer
from warehouse.store.ingest import ingest, validate
from warehouse.store.years import Year
from warehouse.workspace import Workspace

log = logging.getLogger(__name__)

# A stored result would outlive a changed file.
step = task(cache_policy=NO_CACHE, persist_result=False)
Value = TypeVar("Value")


def _whole(value: Value) -> Value:
    """Passes a value to a task as it is. Prefect would otherwise search every fare in it for futures."""
    return cast(Value, opaque(value))


@dataclass(frozen=True)
class RunSummary:
    answers: list[Answer]
    files: list[Path]


@flow(name="airline-tco-monthly-run", persist_result=False)
def monthly_run(folder: Path, as_of: str | None = None, solver: Backend | None = None) -> RunSummary:
    """Ingests a workspace's files, plans the rest of the contract year, and publishes the tables."""
    workspace, started_at = Workspace(folder), datetime.now(UTC).replace(tzinfo=None)
    with workspace.writing():
        inputs = validate_files(workspace).solved_by(solver)
        years = load_warehouse(workspace, _whole(inputs), parse_month(as_of) if as_of else None)
        answers = [solve_year(_whole(year), inputs.settings.solver) for year in years]
        run = Run(run_id=str(flow_run.id), started_at=started_at, inputs=inputs, answers=answers)
        return RunSummary(answers, publish_tables(workspace, _whole(run)))


@step
def validate_files(workspace: Workspace) -> Inputs:
    log.info("Validating the files")
    return validate(workspace)


@step
def load_warehouse(workspace: Workspace, inputs: Inputs, as_of: date | None) -> list[Year]:
    log.info("Loading %d files into the warehouse", len(inputs.files))
    return ingest(workspace, inputs, as_of)


@step
def solve_year(year: Year, options: SolverOptions) -> Answer:
    log.info("%s the year from %s", "Settling" if year.case.closed else "Planning", f"{year.year_start:%Y-%m}")
    solution = solve(year.case, options)
    return Answer(year, solution.priced, solution)


@step
def publish_tables(workspace: Workspace, run: Run) -> list[Path]:
    log.info("Auditing and publishing the tables")
    return publish(workspace, run)
