"""The run plan: which as-of months a command has to compute, and on which terms. Writes nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from hashlib import sha256
from importlib.metadata import version

from schemas.problems import BadInputError, Problem
from schemas.settings import BASE, Settings
from tco_model.data import start_of_year
from warehouse.cases.history import tickets_digest
from warehouse.cases.scenarios import what_if, what_ifs
from warehouse.cases.years import Year, load_year, resolve_as_of, year_starts
from warehouse.store import PublishedRun, files_of_run, published_runs
from warehouse.validate import Inputs
from warehouse.workspace import Workspace


@dataclass(frozen=True, kw_only=True)
class Job:
    """One run to make. `corrects` is the run whose terms it uses, if they are not today's.

    `scenarios` are those of its last year. A closed year has none, as nothing is left to choose.
    """

    as_of: date
    inputs: Inputs
    years: list[Year]
    scenarios: list[Year]
    input_digest: str
    tickets_digest: str
    corrects: str | None = None


def plan_runs(workspace: Workspace, inputs: Inputs, asked: Sequence[date | None], *, skip_current: bool) -> list[Job]:
    """In order of month: those asked for, a year that nobody has settled, and months whose tickets have changed."""
    published = published_runs(workspace)
    wanted = {month: year_starts(inputs, month) for month in (resolve_as_of(inputs, each) for each in asked)}
    wanted |= dict(_unsettled(inputs, {*wanted}, {*published}))
    jobs = [
        _job(inputs, month, starts)
        for month, starts in wanted.items()
        if not (skip_current and _is_current(inputs, published.get(month), starts))
    ]
    jobs += [
        _correction(workspace, inputs, run)
        for run in published.values()
        if run.as_of not in wanted and run.tickets_digest != tickets_digest(inputs, run.first_year, run.as_of)
    ]
    return sorted(jobs, key=lambda job: job.as_of)


def job_for(inputs: Inputs, as_of: date | None) -> Job:
    """The job that a run of this month would have on today's input, whatever has been published."""
    month = resolve_as_of(inputs, as_of)
    return _job(inputs, month, year_starts(inputs, month))


def current_year(inputs: Inputs, as_of: date | None, scenario: str = BASE) -> Year:
    """The contract year that holds the as-of month."""
    month = resolve_as_of(inputs, as_of)
    return what_if(load_year(inputs, start_of_year(month, inputs.settings.year_start), month), inputs, scenario)


def _unsettled(inputs: Inputs, wanted: set[date], published: set[date]) -> Iterator[tuple[date, list[date]]]:
    """A year's first run settles the year before, even if its first month was skipped."""
    for first_month in {start_of_year(month, inputs.settings.year_start) for month in wanted} - wanted - published:
        if closed := year_starts(inputs, first_month)[:-1]:
            yield first_month, closed


def _is_current(inputs: Inputs, run: PublishedRun | None, starts: list[date]) -> bool:
    if run is None or run.version != version("airline-tco"):
        return False
    if Settings.model_validate_json(run.settings).solver.backend != inputs.settings.solver.backend:
        return False
    return run.input_digest == _input_digest(inputs, starts, tickets_digest(inputs, starts[0], run.as_of))


def _job(inputs: Inputs, as_of: date, starts: list[date]) -> Job:
    tickets = tickets_digest(inputs, starts[0], as_of)
    *settled, last = (load_year(inputs, start, as_of) for start in starts)
    last, scenarios = what_ifs(last, inputs, () if last.case.closed else inputs.settings.scenarios)
    return Job(
        as_of=as_of,
        inputs=inputs,
        years=[*settled, last],
        scenarios=scenarios,
        input_digest=_input_digest(inputs, starts, tickets),
        tickets_digest=tickets,
    )


def _input_digest(inputs: Inputs, starts: list[date], tickets: str) -> str:
    """Changes with whatever can change a figure: not with a table's file name, the solver, or later months' tickets."""
    terms = sorted(f"{file.table} {file.digest}" for file in inputs.terms)
    terms += sorted(f"{file.file} {file.digest}" for file in inputs.proposals)
    settings = inputs.settings.model_dump_json(exclude={"run": True, "solver": {"backend"}, "scenarios": True})
    # In a scenario, a rule set to its default is a change, and a rule left out is none.
    scenarios = inputs.settings.model_dump_json(include={"scenarios"}, exclude_unset=True)
    parts = [settings, scenarios, *terms, *map(str, starts), tickets]
    return sha256("\n".join(parts).encode()).hexdigest()


def _correction(workspace: Workspace, today: Inputs, run: PublishedRun) -> Job:
    """Today's extracts on the run's own terms. The solver is no term, and the one it used may be gone."""
    settings = Settings.model_validate_json(run.settings).model_copy(update={"solver": today.settings.solver})
    try:
        inputs = today.on_terms_of(run.as_of, settings, *files_of_run(workspace, run.run_id))
        starts = [run.first_year] if run.only_settles else year_starts(inputs, run.as_of)
        return replace(_job(inputs, run.as_of, starts), corrects=run.run_id)
    except BadInputError as error:
        message = (
            f"The tickets before {run.as_of:%Y-%m} have changed, and no longer fit the terms that month was run on. "
            "Correct the extract, or `tco backfill` the month on today's terms."
        )
        raise BadInputError([Problem(message=message), *error.problems]) from None
