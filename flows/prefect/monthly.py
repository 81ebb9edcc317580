"""The monthly run and the backfill."""

import logging
from pathlib import Path

from prefect import flow

from flows.prefect.tasks import carry_out
from flows.steps import Publication, planned
from tco_model.data import months_through, parse_month
from tco_model.optimize.backends import Backend
from warehouse.workspace import Workspace

log = logging.getLogger(__name__)


@flow(name="airline-tco-monthly-run", persist_result=False)
def monthly_run(folder: Path, as_of: str | None = None, solver: Backend | None = None) -> Publication:
    """Plans the rest of the contract year, recomputes the months whose tickets have changed, and publishes."""
    with planned(Workspace(folder), [parse_month(as_of) if as_of else None], solver, skip_current=False) as plan:
        return carry_out(plan)


@flow(name="airline-tco-backfill", persist_result=False)
def backfill(folder: Path, first: str, last: str, solver: Backend | None = None) -> Publication:
    """One run per as-of month that is not up to date. Each is published on its own, so an interruption loses none."""
    months = months_through(parse_month(first), parse_month(last))
    with planned(Workspace(folder), months, solver, skip_current=True) as plan:
        log.info("%d of the %d months are up to date", len({*months} - {job.as_of for job in plan.jobs}), len(months))
        return carry_out(plan, months, one_by_one=True)
