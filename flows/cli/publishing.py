"""What the commands that publish share. Prefect takes seconds to import, so it waits until the input is checked."""

import os
from datetime import date
from pathlib import Path

from flows.cli.console import say, show, working
from flows.steps import planned, refresh_reports
from tco_model.data import months_through
from tco_model.optimize.backends import Backend
from warehouse.present.terminal import run_detail, run_summary
from warehouse.publish import Analysis, publish_analysis, sole_writer
from warehouse.workspace import Workspace


def run_flow(folder: Path, first: date | None, last: date | None, solver: Backend | None, *, verbose: bool) -> None:
    """The monthly run or, with a `last` month, a backfill."""
    workspace, months = Workspace(folder), months_through(first, last) if first and last else [first]
    with working(brief=not verbose), planned(workspace, months, solver, skip_current=bool(last)):
        # The command reports failures itself, and the temporary server logs a harmless traceback as it stops.
        os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
        os.environ.setdefault("PREFECT_SERVER_LOGGING_LEVEL", "CRITICAL")
        from flows.prefect import backfill, connect, monthly_run

        connect()
        if last:
            done = backfill(folder.absolute(), f"{first:%Y-%m}", f"{last:%Y-%m}", solver)
        else:
            done = monthly_run(folder.absolute(), f"{first:%Y-%m}" if first else None, solver)
        shown = list(run_detail(done.runs, done.files) if verbose else run_summary(workspace, done.runs, done.files))
    show(shown)


def publish_and_report(workspace: Workspace, analysis: Analysis) -> None:
    """Call it once the answer is shown, so that a busy workspace does not lose that."""
    with working(), sole_writer(workspace):
        files = [path for path in publish_analysis(workspace, analysis) if path.stem in analysis.tables]
        if (workspace.published / "runs.parquet").exists():
            files += refresh_reports(workspace, [analysis.job.as_of])
        for path in files:
            say(f"Wrote {path}", "dim")
