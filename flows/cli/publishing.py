"""The commands that start a flow. They report bad input and a busy workspace at once, before Prefect has started."""

import os
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from flows.cli.console import say, show, working
from tco_model.data import months_through
from tco_model.optimize.backends import Backend
from warehouse.cases import plan_runs
from warehouse.present.terminal import plain, reconciled, run_summary
from warehouse.publish import sole_writer
from warehouse.validate import validate
from warehouse.workspace import Workspace

if TYPE_CHECKING:
    from flows.prefect import Outcome


def run_month(workspace: Workspace, as_of: date | None, solver: Backend | None) -> None:
    with working():
        rehearse(workspace, [as_of])
        _connect()
        from flows.prefect import monthly_run

        outcome = monthly_run(workspace.root.absolute(), f"{as_of:%Y-%m}" if as_of else None, solver)
    _report(workspace, outcome)


def run_months(workspace: Workspace, first: date, last: date, solver: Backend | None) -> None:
    with working():
        rehearse(workspace, months_through(first, last))
        _connect()
        from flows.prefect import backfill

        outcome = backfill(workspace.root.absolute(), f"{first:%Y-%m}", f"{last:%Y-%m}", solver)
    _report(workspace, outcome)


def rehearse(workspace: Workspace, months: Sequence[date | None]) -> None:
    """An interrupted publication is cleared up first, so that bad input cannot leave the tables mixed."""
    if workspace.scratch.exists():
        with sole_writer(workspace):
            pass
    say("Checking the input", "dim")
    plan_runs(workspace, validate(workspace), months, skip_current=True)


def _report(workspace: Workspace, outcome: "Outcome") -> None:
    """Sums up the last month that was asked for, and any year that was settled on the way."""
    asked = [run for run in outcome.runs if not run.job.corrects]
    for run in asked:
        show(run_summary([answer for answer in run.answers if answer.year.case.closed or run is asked[-1]]))
    if asked:
        job = asked[-1].job
        show(reconciled(job.inputs.ledger.reconciled_before(job.as_of), job.inputs.settings.currency))
    if corrected := [f"{run.job.as_of:%Y-%m}" for run in outcome.runs if run.job.corrects]:
        show([plain(f"\nRecomputed on their own terms, as their tickets had changed: {', '.join(corrected)}.")])
    if not outcome.runs:
        show([plain("Every month is up to date.")])
    list_written(workspace, outcome.files)


def list_written(workspace: Workspace, files: Sequence[Path]) -> None:
    show([plain("\nFiles written:"), *(plain(f"  {workspace.root / file.parent.name / file.name}") for file in files)])


def _connect() -> None:
    # The command reports failures itself, and the temporary server logs a harmless traceback as it stops.
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
    os.environ.setdefault("PREFECT_SERVER_LOGGING_LEVEL", "CRITICAL")
    from flows.prefect import connect

    connect()
