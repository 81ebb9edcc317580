"""What the commands that publish share. Prefect takes seconds to import, so it waits until the input is checked."""

import os
from datetime import date

from flows.cli.console import say, show, working
from flows.steps import planned, refresh_reports
from tco_model.data import months_through
from tco_model.optimize.backends import Backend
from warehouse.present.terminal import run_detail, run_summary
from warehouse.publish import Analysis, publish_analysis, sole_writer
from warehouse.workspace import Workspace


def run_month(workspace: Workspace, as_of: date | None, solver: Backend | None, *, verbose: bool) -> None:
    with working(brief=not verbose), planned(workspace, [as_of], solver, skip_current=False):
        _quieten_prefect()
        from flows.prefect import connect, monthly_run

        connect()
        done = monthly_run(workspace.root.absolute(), f"{as_of:%Y-%m}" if as_of else None, solver)
        shown = list((run_detail if verbose else run_summary)(workspace, done.runs, done.files))
    show(shown)


def run_months(workspace: Workspace, first: date, last: date, solver: Backend | None, *, verbose: bool) -> None:
    with working(brief=not verbose), planned(workspace, months_through(first, last), solver, skip_current=True):
        _quieten_prefect()
        from flows.prefect import backfill, connect

        connect()
        done = backfill(workspace.root.absolute(), f"{first:%Y-%m}", f"{last:%Y-%m}", solver)
        shown = list((run_detail if verbose else run_summary)(workspace, done.runs, done.files))
    show(shown)


def publish_and_report(workspace: Workspace, analysis: Analysis) -> None:
    """Call it once the answer is shown, so that a busy workspace does not lose that."""
    with working(), sole_writer(workspace):
        files = [path for path in publish_analysis(workspace, analysis) if path.stem in analysis.tables]
        if (workspace.published / "runs.parquet").exists():
            files += refresh_reports(workspace, [analysis.job.as_of])
        for path in files:
            say(f"Wrote {path}", "dim")


def _quieten_prefect() -> None:
    """The command reports failures itself, and the temporary server logs a harmless traceback as it stops."""
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
    os.environ.setdefault("PREFECT_SERVER_LOGGING_LEVEL", "CRITICAL")
