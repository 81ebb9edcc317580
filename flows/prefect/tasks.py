"""The steps of a run as Prefect tasks."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from functools import partial
from typing import Any

from prefect import task
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE
from prefect.runtime import flow_run
from prefect.task_runners import TaskRunner
from rich.console import RenderableType

from flows.prefect.runners import task_runner
from flows.steps import Publication, RunPlan, refresh_reports, solve_and_publish
from warehouse.present.terminal import as_markdown, run_tables
from warehouse.publish import Run


# A stored result would outlive a changed file. Prefect does not search a function's arguments for futures.
@task(cache_policy=NO_CACHE, persist_result=False)
def step(call: Callable[[], Any]) -> Any:
    return call()


class Tasks:
    def __init__(self, runner: TaskRunner[Any]) -> None:
        self._runner, self.flow_run_id = runner, str(flow_run.id)

    def start(self, name: str, solve: Callable[[], Any]) -> Callable[[], Any]:
        future = self._runner.submit(step.with_options(name="solve_case", task_run_name=name), {"call": solve})
        return lambda: future.result()

    def do(self, name: str, call: Callable[[], Any]) -> Any:
        return step.with_options(name=name)(call)

    def announce(self, run: Run) -> None:
        leave_artifact(run.job.as_of, run_tables(run.answers))


def carry_out(plan: RunPlan, also_report: Sequence[date] = (), *, one_by_one: bool = False) -> Publication:
    """A month that is up to date may have no reports, if the run that published it was interrupted."""
    with task_runner(plan.inputs.settings.run) as runner:
        done = solve_and_publish(plan, tasks := Tasks(runner), one_by_one=one_by_one)
    months = [*also_report, *(job.as_of for job in plan.jobs)]
    done.files += tasks.do("refresh_reports", partial(refresh_reports, plan.workspace, months))
    return done


def leave_artifact(as_of: date, parts: Iterable[RenderableType]) -> None:
    create_markdown_artifact(as_markdown(parts), key=f"airline-tco-{as_of:%Y-%m}")
