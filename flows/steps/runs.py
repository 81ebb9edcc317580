"""A run: plan it, solve its cases, and publish them. Solves fan out; only the run's own process writes."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, date, datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple, Protocol, TypeVar

from schemas.words import counted
from tco_model import Case, NoPlanError, SolverError
from tco_model.analysis import solve_hindsight
from tco_model.optimize import solve_or_explain, solve_or_say_why
from tco_model.optimize.backends import Backend
from warehouse.cases import Job, Year, plan_runs
from warehouse.publish import Answer, Run, answers_of_run, publish, sole_writer
from warehouse.validate import Inputs, validate
from warehouse.workspace import Workspace

log = logging.getLogger(__name__)
Result = TypeVar("Result")


class Orchestrator(Protocol):
    """Runs the steps, and keeps a record of them."""

    flow_run_id: str

    def start(self, name: str, solve: Callable[[], Result]) -> Callable[[], Result]:
        """Starts a solve anywhere, and returns the function that waits for it."""

    def do(self, name: str, call: Callable[[], Result]) -> Result:
        """In this process."""

    def announce(self, run: Run) -> None: ...


class RunPlan(NamedTuple):
    workspace: Workspace
    inputs: Inputs
    jobs: list[Job]


class Publication:
    """What a flow published. No dataclass, as Prefect would search every fare in one for futures."""

    def __init__(self) -> None:
        self.runs: list[Run] = []
        self.files: list[Path] = []


_PLANNED: ContextVar[RunPlan | None] = ContextVar("planned", default=None)


@contextmanager
def planned(
    workspace: Workspace, months: Sequence[date | None], solver: Backend | None, *, skip_current: bool
) -> Iterator[RunPlan]:
    """Reads the input, and holds the workspace while the block runs.

    A command enters it before Prefect has started, so as to refuse bad input at once. Its flow then gets that plan.
    """
    if plan := _PLANNED.get():
        yield plan
        return

    def read() -> RunPlan:
        log.info("Checking the input")
        inputs = validate(workspace, solver)
        return RunPlan(workspace, inputs, plan_runs(workspace, inputs, months, skip_current=skip_current))

    # The lock is a file, which bad input must not leave in a folder that has none.
    before, plan = workspace.last_written(), None if workspace.scratch.exists() else read()
    with sole_writer(workspace):
        token = _PLANNED.set(plan := plan if plan and workspace.last_written() == before else read())
        try:
            yield plan
        finally:
            _PLANNED.reset(token)


def solve_and_publish(plan: RunPlan, orchestrator: Orchestrator, *, one_by_one: bool = False) -> Publication:
    """Starts every solve at once. The runs are published together or, as soon as each is solved, one by one."""
    for job in (job for job in plan.jobs if job.corrects):
        log.info("The tickets before %s have changed; recomputing it on its own terms", f"{job.as_of:%Y-%m}")
    if waiting := [start_run(job, orchestrator) for job in plan.jobs]:
        log.info("Solving %s", counted(len(waiting), "month"))
    done = Publication()
    for batch in [[each] for each in waiting] if one_by_one and waiting else [waiting]:
        runs = [wait() for wait in batch]
        done.files = orchestrator.do("publish_tables", partial(publish, plan.workspace, plan.inputs, runs))
        for run in runs:
            done.runs.append(run)
            log.info("Published %s (%d of %d)", f"{run.job.as_of:%Y-%m}", len(done.runs), len(waiting))
            orchestrator.announce(run)
    return done


def start_run(job: Job, orchestrator: Orchestrator) -> Callable[[], Run]:
    """Starts a job's solves, and returns the function that waits for them."""
    now = datetime.now(UTC).replace(tzinfo=None)
    new_run = partial(Run, job=job, flow_run_id=orchestrator.flow_run_id, started_at=now)
    years = [_start_year(job, year, orchestrator) for year in job.years]
    return lambda: new_run(answers=[answer for wait in years for answer in wait()])


def _start_year(job: Job, year: Year, orchestrator: Orchestrator) -> Callable[[], list[Answer]]:
    def start(name: str, solver: Callable[..., Result], case: Case = year.case) -> Callable[[], Result]:
        about = f"{name} of {year.year_start:%Y-%m} as of {year.as_of:%Y-%m}"
        return orchestrator.start(about, partial(solver, case, job.inputs.settings.solver))

    optimum = start("optimum", solve_or_explain)
    hindsight = start("hindsight", solve_hindsight) if year.case.flown_of else None
    # Prefect reads a task's name as a template, so a scenario goes by its number.
    scenarios = [
        (each, start(f"scenario {number}", solve_or_say_why, each.case))
        for number, each in enumerate(job.scenarios, 1)
        if each.year_start == year.year_start
    ]

    def answers() -> list[Answer]:
        try:
            best, whole_year = optimum(), hindsight() if hindsight else None
        except (NoPlanError, SolverError) as error:
            raise type(error)(f"As of {year.as_of:%Y-%m}: {error}") from None
        return answers_of_run(year, best, whole_year, [(each, wait()) for each, wait in scenarios])

    return answers
