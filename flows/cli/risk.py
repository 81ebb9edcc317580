"""`tco risk`: what the plan costs when the year goes differently, and which margin to use."""

from typing import Annotated, Any

import typer
from pydantic import ValidationError

from flows.cli.changes import Changes, with_change_flags
from flows.cli.console import show, working
from flows.cli.options import AsOf, Folder, Json, Scenario, Solver
from flows.cli.publishing import publish_and_report
from schemas.problems import BadInputError, Problem
from schemas.settings import BASE
from tco_model.analysis.risk import try_margins
from tco_model.demand import RiskOptions, spread_of
from warehouse.cases import job_for, what_if
from warehouse.present import about_year
from warehouse.present.terminal import heading, margins_compared, warnings
from warehouse.publish import Analysis, risk_tables
from warehouse.validate import validate, with_scenario
from warehouse.workspace import Workspace


def _pct(meaning: str, metavar: str = "PCT") -> Any:
    return typer.Option(metavar=metavar, help=meaning)


@with_change_flags
def risk(
    folder: Folder,
    as_of: AsOf = None,
    scenario: Scenario = BASE,
    draws: Annotated[int | None, typer.Option(metavar="N", help="The years to simulate. Usually 10,000.")] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="The same seed gives the same years.")] = None,
    common_spread_pct: Annotated[str | None, _pct("How far the demand left may be off, in all markets.")] = None,
    market_spread_pct: Annotated[str | None, _pct("How far it may be off in each market by itself.")] = None,
    compliance_pct: Annotated[str | None, _pct("The bookings that follow the plan. Default: 100.")] = None,
    compliance_spread_pts: Annotated[str | None, _pct("How far that may be off. Default: 5.", "POINTS")] = None,
    margins_pct: Annotated[str | None, _pct("The margins to compare. Default: 0,3,5,10,20,40.", "PCT,PCT")] = None,
    solver: Solver = None,
    every_tier: Annotated[bool, typer.Option("--all", help="List every tier of every ladder.")] = False,
    json: Json = False,
    *,
    changes: Changes,
) -> None:
    """Simulate the rest of the year, and recommend a margin. Publishes the risk tables."""
    with working():
        workspace = Workspace(folder)
        inputs, scenario = with_scenario(workspace, validate(workspace, solver), scenario, changes)
        options = _overridden(
            inputs.settings.risk,
            draws=draws,
            seed=seed,
            common_spread_pct=common_spread_pct,
            market_spread_pct=market_spread_pct,
            compliance_pct=compliance_pct,
            compliance_spread_pts=compliance_spread_pts,
            margins_pct=margins_pct and margins_pct.split(","),
        )
        job = job_for(inputs, as_of)
        year = what_if(job.years[-1], inputs, scenario)
        if not year.case.tickets_left:
            message = "leaves no tickets to buy, so nothing is left to chance. Choose an earlier month, or add demand."
            raise BadInputError([Problem(column="as-of month", value=f"{year.as_of:%Y-%m}", message=message)])
        spread = spread_of(year.case, options, year.history)
        trials = try_margins(year.case, options, spread, inputs.settings.solver)

    tables = risk_tables(scenario, trials)
    analysis = Analysis(job, tables, {"scenario": [scenario]})
    if json:
        content = {"scenario": scenario, "recommended_margin_pct": float(trials.recommended.margin_pct)}
        content |= {"margins": tables["risk"], "tiers": tables["risk_tiers"]}
        print(about_year(year, content, None if changes else analysis.run_id))
    else:
        show(
            [heading(year), *margins_compared(trials, tables["risk"], every_tier=every_tier), *warnings(year.warnings)]
        )
    if not changes:
        publish_and_report(workspace, analysis)


def _overridden(options: RiskOptions, **flags: object) -> RiskOptions:
    given = {name: value for name, value in flags.items() if value is not None}
    try:
        return RiskOptions.model_validate(dict(options) | given)
    except ValidationError as error:
        first = error.errors()[0]
        reason = first["msg"].removeprefix("Value error, ").replace("Input should", "must")
        flag = f"--{first['loc'][0]}".replace("_", "-")
        raise typer.BadParameter(f'"{first["input"]}" {reason}.', param_hint=flag) from None
