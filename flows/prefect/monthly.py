"""The monthly run and the backfill. The work is done by plain functions; Prefect records their order and outcome."""

import logging
from pathlib import Path

from prefect import flow

from flows.prefect.tasks import Outcome, list_jobs, solve_and_publish, step, validate_files, whole
from flows.steps import refresh_reports
from tco_model.data import months_through, parse_month
from tco_model.optimize.backends import Backend
from warehouse.publish import sole_writer
from warehouse.workspace import Workspace

log = logging.getLogger(__name__)

write_reports = step(refresh_reports)


@flow(name="airline-tco-monthly-run", persist_result=False)
def monthly_run(folder: Path, as_of: str | None = None, solver: Backend | None = None) -> Outcome:
    """Plans the rest of the contract year, recomputes the months whose tickets have changed, and publishes."""
    workspace = Workspace(folder)
    with sole_writer(workspace):
        inputs = validate_files(workspace, solver)
        jobs = list_jobs(workspace, whole(inputs), [parse_month(as_of) if as_of else None], skip_current=False)
        outcome = solve_and_publish(workspace, inputs, [jobs])
        outcome.files += write_reports(workspace, [job.as_of for job in jobs])
    return outcome


@flow(name="airline-tco-backfill", persist_result=False)
def backfill(folder: Path, first: str, last: str, solver: Backend | None = None) -> Outcome:
    """One run per as-of month that is not up to date. Each is published on its own, so an interruption loses none."""
    workspace = Workspace(folder)
    months = months_through(parse_month(first), parse_month(last))
    with sole_writer(workspace):
        inputs = validate_files(workspace, solver)
        jobs = list_jobs(workspace, whole(inputs), months, skip_current=True)
        log.info("%d of the %d months are up to date", len({*months} - {job.as_of for job in jobs}), len(months))
        outcome = solve_and_publish(workspace, inputs, [[job] for job in jobs] or [[]])
        # A month that is up to date may have no reports, if the backfill that published it was interrupted.
        outcome.files += write_reports(workspace, [*months, *(job.as_of for job in jobs)])
    return outcome
