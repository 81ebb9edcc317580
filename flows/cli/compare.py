"""`tco compare`: what each scenario, and the current policy, costs beside the optimum."""

import logging
from typing import Annotated

import typer

from flows.cli.changes import Changes, with_change_flags
from flows.cli.console import show, working
from flows.cli.options import AsOf, Folder, Json, Solver
from schemas.settings import BASE, refuse_unknown
from tco_model import Solution, SolverOptions
from tco_model.analysis import difference, tightened
from tco_model.optimize import solve_or_explain, solve_or_say_why
from warehouse.cases import Year, current_year, what_ifs
from warehouse.present import about_year
from warehouse.present.terminal import comparison, comparison_rows
from warehouse.publish import Answer, side_by_side
from warehouse.validate import validate, with_scenario
from warehouse.workspace import Workspace

log = logging.getLogger(__name__)


@with_change_flags
def compare(
    folder: Folder,
    as_of: AsOf = None,
    scenario: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this scenario; may be repeated. Default: all.")
    ] = None,
    solver: Solver = None,
    every_market: Annotated[bool, typer.Option("--all", help="List every market that changes.")] = False,
    json: Json = False,
    *,
    changes: Changes,
) -> None:
    """Compare the scenarios and the current policy with the optimum. Writes nothing."""
    with working():
        workspace = Workspace(folder)
        inputs = validate(workspace, solver)
        names = [
            name for name in dict.fromkeys(scenario or ([] if changes else inputs.settings.scenarios)) if name != BASE
        ]
        for name in names:
            refuse_unknown(inputs.settings.scenarios, name)
        for parent in (list(names) or [BASE]) if changes else ():
            inputs, name = with_scenario(workspace, inputs, parent, changes)
            names.append(name)
        answers = _solved(*what_ifs(current_year(inputs, as_of), inputs, names), inputs.settings.solver)
    if json:
        print(about_year(answers[0].year, {"scenarios": comparison_rows(answers)}))
    else:
        show(comparison(answers, every_market=every_market))


def _solved(base: Year, scenarios: list[Year], options: SolverOptions) -> list[Answer]:
    """Where the gap hides whether a scenario costs more or less, both are solved again more finely."""
    log.info("Solving the base case")
    optimum, finer = solve_or_explain(base.case, options), None
    tried = []
    for number, year in enumerate(scenarios, 1):
        log.info("Solving %s (%d of %d)", year.scenario, number, len(scenarios))
        found = optimum if year.case == base.case else solve_or_say_why(year.case, options, optimum.plan)
        if isinstance(found, Solution) and difference(found, optimum).is_noise:
            optimum = finer = finer or tightened(base.case, optimum, options)
            found = optimum if year.case == base.case else tightened(year.case, found, options)
        tried.append((year, found))
    return side_by_side(base, optimum, tried)
