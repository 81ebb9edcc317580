"""The `tco` command. Only the commands that publish import Prefect, which takes seconds."""

from contextlib import nullcontext
from datetime import date
from importlib.metadata import version
from pathlib import Path
from time import monotonic
from typing import Annotated
from zoneinfo import available_timezones

import typer

import tco_model
from flows import publishing
from flows.terminal import show, working
from schemas.months import parse_month
from schemas.problems import suggest
from schemas.settings import BASE
from tco_model.solvers import Backend
from warehouse.reading.plan_file import read_plan
from warehouse.results.answer import Answer
from warehouse.results.as_json import as_json
from warehouse.results.model_file import write_model
from warehouse.results.publish import sole_writer
from warehouse.results.summary import plain, summary
from warehouse.samples import Sample, write_sample
from warehouse.samples.company import DEMO_MONTHS
from warehouse.store.agenda import agenda
from warehouse.store.files import forget_extract
from warehouse.store.ingest import current_year, validate
from warehouse.workspace import Workspace

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _month(text: str) -> date:
    try:
        return parse_month(text)
    except ValueError as error:
        raise typer.BadParameter(f'"{text}" {error}.') from None


def _timezone(name: str) -> str:
    if name not in (known := available_timezones()):
        raise typer.BadParameter(f'"{name}" is no time zone. {suggest(name, known, "Name one like Europe/Brussels.")}')
    return name


Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The workspace.")]
AsOf = Annotated[
    date | None,
    typer.Option(
        parser=_month,
        metavar="YYYY-MM",
        help="The first month still to plan. Default: the month after the newest one bought, else year_start.",
    ),
]
Solver = Annotated[Backend | None, typer.Option(help="Overrides the backend in tco.toml.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of a summary.")]


def _print_version(asked: bool) -> None:
    if asked:
        print(f"airline-tco {version('airline-tco')}")
        raise typer.Exit


@app.callback()
def tco(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Split a company's air travel between airlines at the lowest total cost of ownership."""


@app.command()
def demo(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write it.")] = Path("tco-demo"),
    sample: Annotated[Sample, typer.Option(help="A made-up company's year, or the paper's example.")] = "company",
) -> None:
    """Write a sample workspace, run it, and say where to look."""
    with working():
        write_sample(sample, Workspace(folder))
    if sample == "company":
        publishing.backfill(Workspace(folder), *DEMO_MONTHS, None)
    else:
        run(folder)
    show([plain(f"\nThis data is made up. Edit the files in {folder / 'input'}, then: tco solve {folder}")])


@app.command()
def init(
    folder: Folder, excel: Annotated[bool, typer.Option("--excel", help="One workbook, not CSV files.")] = False
) -> None:
    """Write an empty workspace with commented templates."""
    with working():
        write_sample("excel" if excel else "empty", Workspace(folder))
    show([plain(f"Fill in {folder / 'tco.toml'} and the files in {folder / 'input'}, then: tco check {folder}")])


@app.command()
def check(folder: Folder, as_of: AsOf = None) -> None:
    """Validate everything and list every problem. Writes nothing."""
    with working():
        workspace = Workspace(folder)
        inputs = validate(workspace)
        jobs = agenda(workspace, inputs, [as_of], skip_current=False)
    asked = [job for job in jobs if not job.corrects]
    warnings = [*inputs.warnings, *(warning for job in asked for year in job.years for warning in year.warnings)]
    show(plain(f"Warning: {warning}", "yellow") for warning in dict.fromkeys(warnings))
    if changed := [f"{job.as_of:%Y-%m}" for job in jobs if job.corrects]:
        show([plain(f"Tickets have changed, so the next run also recomputes {', '.join(changed)}.")])
    if any(workspace.drafts.glob("*")):
        show([plain("A publication is under way or was interrupted. The next run completes or undoes it.", "yellow")])
    rows = sum(file.rows.height for file in inputs.files)
    show([plain(f"No problems in {len(inputs.files)} files with {rows:,} rows, as of {asked[-1].as_of:%Y-%m}.")])


@app.command()
def solve(
    folder: Folder,
    as_of: AsOf = None,
    scenario: Annotated[str, typer.Option(metavar="NAME", help="A scenario from tco.toml.")] = BASE,
    solver: Solver = None,
    start: Annotated[Path | None, typer.Option(metavar="PLAN_FILE", help="An earlier plan to improve on.")] = None,
    model: Annotated[
        Path | None, typer.Option("--write-model", metavar="FILE", help="Also write an .lp or .mps file.")
    ] = None,
    json: Json = False,
) -> None:
    """Find the cheapest plan now. Writes nothing to the workspace."""
    with working():
        inputs = validate(Workspace(folder)).solved_by(solver)
        year = current_year(inputs, as_of, scenario)
        earlier = read_plan(start, inputs, year.case, must_have_fares=False) if start else None
        if model:
            write_model(year.case, model)
        solution = tco_model.solve(year.case, inputs.settings.solver, start=earlier)
    answer = Answer(year, solution.priced, solution)
    if json:
        print(as_json(answer, solution.solve_seconds))
    else:
        show(summary(answer, with_plan=True))


@app.command()
def price(
    folder: Folder,
    plan_file: Annotated[Path, typer.Argument(metavar="PLAN_FILE", help="Airline, market and tickets still to buy.")],
    as_of: AsOf = None,
    json: Json = False,
) -> None:
    """Price a plan of your own, and list any rule that it breaks. Writes nothing."""
    with working():
        inputs = validate(Workspace(folder))
        year = current_year(inputs, as_of)
        plan, started = read_plan(plan_file, inputs, year.case), monotonic()
        answer, broken = Answer(year, tco_model.price(year.case, plan)), tco_model.broken_rules(year.case, plan)
    if json:
        print(as_json(answer, monotonic() - started, broken))
    else:
        show(summary(answer))
        show(
            [plain(f"Breaks {rule}: {message}", "red") for rule, message in broken]
            or [plain("The plan obeys every rule.")]
        )


@app.command()
def run(folder: Folder, as_of: AsOf = None, solver: Solver = None) -> None:
    """The monthly run: ingest, validate, solve and publish."""
    publishing.run(Workspace(folder), as_of, solver)


@app.command()
def backfill(
    folder: Folder,
    first: Annotated[date, typer.Option("--from", parser=_month, metavar="YYYY-MM", help="The first as-of month.")],
    last: Annotated[date, typer.Option("--to", parser=_month, metavar="YYYY-MM", help="The last as-of month.")],
    solver: Solver = None,
) -> None:
    """One run per as-of month, on today's terms. Skips the months that are up to date."""
    if last < first:
        raise typer.BadParameter(f"--to {last:%Y-%m} is before --from {first:%Y-%m}.")
    publishing.backfill(Workspace(folder), first, last, solver)


@app.command()
def schedule(
    folder: Folder,
    timezone: Annotated[str, typer.Option(parser=_timezone, metavar="NAME", help="Like Europe/Brussels.")] = "UTC",
    day: Annotated[int, typer.Option(min=1, max=28, help="The day of the month to run on.")] = 1,
) -> None:
    """Serve the monthly run on a Prefect server, until stopped."""
    publishing.schedule(Workspace(folder), timezone, day)


@app.command()
def forget(
    folder: Folder, file: Annotated[Path, typer.Argument(metavar="FILE", help="Its name in input/bsp.")]
) -> None:
    """Retract an extract that has left the folder, but that the warehouse still counts."""
    with working():
        workspace = Workspace(folder)
        with sole_writer(workspace) if workspace.database.exists() else nullcontext():
            name = forget_extract(workspace, file)
    show([plain(f"{name} no longer counts. The next run recomputes the published months that depended on it.")])
