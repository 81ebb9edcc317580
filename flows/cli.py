"""The `tco` command. Only `run` and `demo` import Prefect, which takes seconds."""

import sys
from datetime import date
from importlib.metadata import version
from io import TextIOWrapper
from pathlib import Path
from time import monotonic
from typing import Annotated

import typer

import tco_model
from flows.launch import launch
from flows.terminal import say, show, working
from schemas.months import parse_month
from schemas.settings import BASE
from tco_model.solvers import Backend
from warehouse.reading.plan_file import read_plan
from warehouse.results.as_json import as_json
from warehouse.results.rows import Answer
from warehouse.results.summary import plain, summary
from warehouse.samples import write_sample
from warehouse.store.ingest import rehearse, validate
from warehouse.workspace import Workspace

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _month(text: str) -> date:
    try:
        return parse_month(text)
    except ValueError as error:
        raise typer.BadParameter(f'"{text}" {error}.') from None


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
) -> None:
    """Write a sample workspace, run it, and say where to look."""
    with working():
        write_sample("paper", Workspace(folder))
    run(folder)
    advice = f"\nThis is the paper's made-up example. Edit the files in {folder / 'input'}, then: tco solve {folder}"
    show([plain(advice)])


@app.command()
def init(folder: Folder) -> None:
    """Write an empty workspace with commented templates."""
    with working():
        write_sample("empty", Workspace(folder))
    show([plain(f"Fill in {folder / 'tco.toml'} and the files in {folder / 'input'}, then: tco check {folder}")])


@app.command()
def check(folder: Folder, as_of: AsOf = None) -> None:
    """Validate everything and list every problem. Writes nothing."""
    with working():
        inputs = validate(Workspace(folder))
        years = rehearse(inputs, as_of)
    warnings = dict.fromkeys(warning for year in years for warning in year.warnings)
    show(plain(f"Warning: {warning}", "yellow") for warning in warnings)
    rows = sum(file.rows.height for file in inputs.files)
    show([plain(f"No problems in {len(inputs.files)} files with {rows:,} rows, as of {years[-1].as_of:%Y-%m}.")])


@app.command()
def solve(
    folder: Folder,
    as_of: AsOf = None,
    scenario: Annotated[str, typer.Option(metavar="NAME", help="A scenario from tco.toml.")] = BASE,
    solver: Solver = None,
    json: Json = False,
) -> None:
    """Find the cheapest plan now. Writes nothing."""
    with working():
        inputs = validate(Workspace(folder)).solved_by(solver)
        year = rehearse(inputs, as_of, scenario)[-1]
        solution = tco_model.solve(year.case, inputs.settings.solver)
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
        year = rehearse(inputs, as_of)[-1]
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
    with working():
        # Bad input and a busy workspace are reported now, not after Prefect has started.
        workspace = Workspace(folder)
        say("Checking the input", "dim")
        rehearse(validate(workspace), as_of)
        workspace.ensure_idle()
        result = launch(folder, as_of, solver)
    for answer in result.answers:
        show(summary(answer))
    show(
        plain(line) for line in ("\nFiles written:", *(f"  {workspace.published / file.name}" for file in result.files))
    )


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name that the terminal cannot show is no reason to fail
    app(prog_name="tco")
