"""`tco solve`: the cheapest plan, now."""

from pathlib import Path
from typing import Annotated

import typer

from flows.cli.changes import Changes, with_change_flags
from flows.cli.console import show, working
from flows.cli.options import AsOf, Folder, Json, Scenario, Solver
from schemas.settings import BASE
from tco_model.optimize import solve_or_explain
from warehouse.cases import current_year
from warehouse.present import as_json, write_model
from warehouse.present.terminal import detail
from warehouse.publish import Answer, with_outlook
from warehouse.validate import read_plan, validate, with_scenario
from warehouse.workspace import Workspace


@with_change_flags
def solve(
    folder: Folder,
    as_of: AsOf = None,
    scenario: Scenario = BASE,
    solver: Solver = None,
    start: Annotated[Path | None, typer.Option(metavar="PLAN_FILE", help="An earlier plan to improve on.")] = None,
    model: Annotated[
        Path | None, typer.Option("--write-model", metavar="FILE", help="Also write an .lp or .mps file.")
    ] = None,
    json: Json = False,
    *,
    changes: Changes,
) -> None:
    """Find the cheapest plan now. Writes nothing to the workspace."""
    with working():
        workspace = Workspace(folder)
        inputs, scenario = with_scenario(workspace, validate(workspace, solver), scenario, changes)
        year = current_year(inputs, as_of, scenario)
        earlier = read_plan(start, inputs, year.case, must_have_fares=False) if start else None
        if model:
            write_model(year.case, model)
        solution = solve_or_explain(year.case, inputs.settings.solver, earlier)
    answer = with_outlook(Answer(year, solution.priced, solution))
    if json:
        print(as_json(answer, solution.solve_seconds))
    else:
        show(detail(answer, with_plan=True))
