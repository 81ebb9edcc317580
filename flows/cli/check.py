"""`tco check`: every problem and warning, and how each file was read."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from rich.console import RenderableType

from flows.cli.console import show, working
from flows.cli.options import AsOf, Folder, Json
from schemas.problems import FOR_INFORMATION, BadInputError, Problem
from schemas.words import counted
from warehouse.cases import Job, plan_runs
from warehouse.present import check_as_json
from warehouse.present.terminal import how_it_was_read, plain, warnings_by_kind
from warehouse.validate import Inputs, validate
from warehouse.workspace import Workspace


class Checked(NamedTuple):
    inputs: Inputs
    jobs: list[Job]
    warnings: list[Problem]


def check(folder: Folder, as_of: AsOf = None, json: Json = False) -> None:
    """Validate everything and list every problem. Writes nothing."""
    workspace = Workspace(folder)
    with working():
        try:
            found = checked(workspace, as_of)
        except BadInputError as error:
            if json:
                print(check_as_json(error.problems, error.warnings))
            raise
    if json:
        print(check_as_json([], found.warnings, found.inputs))
    else:
        show(findings_in(workspace, found))


def checked(workspace: Workspace, as_of: date | None = None) -> Checked:
    inputs = validate(workspace)
    jobs = plan_runs(workspace, inputs, [as_of], skip_current=False)
    of_years = (warning for job in jobs if not job.corrects for year in job.years for warning in year.warnings)
    # A run speaks of its own year only, but the totals here cover every file.
    of_ledger = (warning for _, warning in inputs.ledger.warnings)
    return Checked(inputs, jobs, list(dict.fromkeys([*inputs.warnings, *of_years, *of_ledger])))


def findings_in(workspace: Workspace, found: Checked) -> Iterator[RenderableType]:
    inputs, jobs, warnings = found
    yield from how_it_was_read(inputs)
    yield from warnings_by_kind(warnings, inputs.settings.currency)
    yield plain("")
    if changed := [f"{job.as_of:%Y-%m}" for job in jobs if job.corrects]:
        yield plain(f"Tickets have changed, so the next run also recomputes {', '.join(changed)}.")
    if any(workspace.drafts.glob("*")):
        yield plain("A publication is under way or was interrupted. The next run completes or undoes it.", "yellow")
    as_of = max(job.as_of for job in jobs if not job.corrects)
    read = f"{counted(len(inputs.files), 'file')} with {counted(sum(file.rows.height for file in inputs.files), 'row')}"
    doubts = [warning for warning in warnings if warning.kind not in FOR_INFORMATION]
    but = f" But read the {counted(len(doubts), 'warning')} above before you trust a figure." if doubts else ""
    yield plain(f"No problems in {read}, as of {as_of:%Y-%m}.{but}")
