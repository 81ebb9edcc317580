"""The steps that every flow takes. Solves fan out; only the flow's own process writes."""

import logging
from collections.abc import Callable, Sequence
from datetime import UTC, date, datetime
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

from prefect import task
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE
from prefect.runtime import flow_run
from prefect.task_runners import TaskRunner
from prefect.utilities.annotations import opaque
from rich.console import RenderableType

from flows.prefect.runners import task_runner
from schemas.words import counted
from tco_model import Case, NoPlanError, SolverError
from tco_model.analysis import solve_hindsight
from tco_model.optimize import solve_or_explain, solve_or_say_why
from tco_model.optimize.backends import Backend
from warehouse.cases import Job, Year, plan_runs
from warehouse.present.terminal import as_markdown, run_summary
from warehouse.publish import Answer, Run, answers_of_run, publish
from warehouse.validate import Inputs, validate
from warehouse.workspace import Workspace

log = logging.getLogger(__name__)

# A stored result would outlive a changed file.
step = task(cache_policy=NO_CACHE, persist_result=False)
Value = TypeVar("Value")


class Outcome:
    """What a flow published. No dataclass, as Prefect would search every fare in one for futures."""

    def __init__(self) -> None:
        self.runs: list[Run] = []
        self.files: list[Path] = []


def whole(value: Value) -> Value:
    """Passes a value to a task as it is, for the same reason."""
    return cast(Value, opaque(value))


@step
def validate_files(workspace: Workspace, solver: Backend | None = None) -> Inputs:
    log.info("Validating the files")
    return validate(workspace, solver)


@step
def list_jobs(workspace: Workspace, inputs: Inputs, asked: Sequence[date | None], *, skip_current: bool) -> list[Job]:
    jobs = plan_runs(workspace, inputs, asked, skip_current=skip_current)
    for job in jobs:
        if job.corrects:
            log.info("The tickets before %s have changed; recomputing it on its own terms", f"{job.as_of:%Y-%m}")
    return jobs


@step
def solve_case(solving: Callable[[], Any]) -> Any:
    return solving()


@step
def publish_tables(workspace: Workspace, inputs: Inputs, runs: list[Run]) -> list[Path]:
    return publish(workspace, inputs, runs)


def solve_and_publish(workspace: Workspace, inputs: Inputs, batches: list[list[Job]]) -> Outcome:
    """Starts every solve at once, and publishes each batch as a whole, in order, as soon as it is solved."""
    started_at, outcome = datetime.now(UTC).replace(tzinfo=None), Outcome()
    new_run = partial(Run, flow_run_id=str(flow_run.id), started_at=started_at)
    with task_runner(inputs.settings.run) as runner:
        answers = {job.as_of: [_submit(runner, job, year) for year in job.years] for batch in batches for job in batch}
        if answers:
            log.info("Solving %s", counted(len(answers), "month"))
        for batch in batches:
            runs = [new_run(job=job, answers=[each for wait in answers[job.as_of] for each in wait()]) for job in batch]
            outcome.files = publish_tables(workspace, whole(inputs), whole(runs))
            for run in runs:
                outcome.runs.append(run)
                log.info("Published %s (%d of %d)", f"{run.job.as_of:%Y-%m}", len(outcome.runs), len(answers))
                leave_artifact(run.job.as_of, list(run_summary(run.answers)))
    return outcome


def leave_artifact(as_of: date, parts: list[RenderableType]) -> None:
    create_markdown_artifact(as_markdown(parts), key=f"airline-tco-{as_of:%Y-%m}")


def _submit(runner: TaskRunner[Any], job: Job, year: Year) -> Callable[[], list[Answer]]:
    """Starts a year's solves, and returns the function that waits for them."""

    def start(name: str, solver: Callable[..., object], case: Case = year.case) -> Any:
        named = solve_case.with_options(task_run_name=f"{name} of {year.year_start:%Y-%m} as of {year.as_of:%Y-%m}")
        return runner.submit(named, {"solving": partial(solver, case, job.inputs.settings.solver)})

    optimum = start("optimum", solve_or_explain)
    hindsight = start("hindsight", solve_hindsight) if year.case.flown_of else None
    # Prefect reads a task's name as a template, so a scenario goes by its number.
    scenarios = [
        (each, start(f"scenario {number}", solve_or_say_why, each.case))
        for number, each in enumerate(job.what_ifs, 1)
        if each.year_start == year.year_start
    ]

    def answers() -> list[Answer]:
        try:
            best, whole_year = optimum.result(), hindsight and hindsight.result()
        except (NoPlanError, SolverError) as error:
            raise type(error)(f"As of {year.as_of:%Y-%m}: {error}") from None
        return answers_of_run(year, best, whole_year, [(each, future.result()) for each, future in scenarios])

    return answers
