"""`tco negotiate`: the brief for a negotiation."""

import logging
from collections.abc import Sequence
from functools import partial
from typing import Annotated

import typer

from flows.cli.changes import Changes, with_change_flags
from flows.cli.console import show, working
from flows.cli.options import AsOf, Folder, Json, Scenario, Solver
from flows.cli.publishing import publish_and_report
from flows.steps import results_of, workers_for
from schemas.inputs import match_key
from schemas.problems import BadInputError, Problem, suggest
from schemas.settings import BASE
from tco_model.analysis.negotiation import DEFAULT_SHARE_PCT, BaseSolution, Party, Questions, Topic, brief, parties_of
from tco_model.data import exact, rounded
from warehouse.cases import job_for, offers_in, what_if
from warehouse.present import about_year
from warehouse.present.terminal import negotiation_brief
from warehouse.publish import Analysis, findings_of, negotiation_rows
from warehouse.validate import validate, with_scenario
from warehouse.workspace import Workspace

log = logging.getLogger(__name__)


@with_change_flags
def negotiate(
    folder: Folder,
    as_of: AsOf = None,
    scenario: Scenario = BASE,
    party: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this airline or alliance; may be repeated.")
    ] = None,
    only: Annotated[list[Topic] | None, typer.Option(help="Only this part of the brief; may be repeated.")] = None,
    win_tickets: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="The tickets that an airline is to win with a discount.")
    ] = None,
    win_share_pct: Annotated[
        float | None,
        typer.Option(
            metavar="PCT", help=f"Or its share of the tickets left where it flies. Default: {DEFAULT_SHARE_PCT}."
        ),
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Solves to run at once. Default: one a core, up to 8.")
    ] = None,
    solver: Solver = None,
    json: Json = False,
    *,
    changes: Changes,
) -> None:
    """What each airline and alliance is worth, and what to ask of it. Publishes the negotiation table."""
    if win_share_pct is not None and (win_tickets or not 0 < win_share_pct <= 100):
        raise typer.BadParameter(
            "must be above 0 and at most 100, without --win-tickets.", param_hint="--win-share-pct"
        )
    with working():
        workspace = Workspace(folder)
        inputs, scenario = with_scenario(workspace, validate(workspace, solver), scenario, changes)
        job = job_for(inputs, as_of)
        year = what_if(job.years[-1], inputs, scenario)
        questions = Questions(
            parties=_chosen(parties_of(year.case), party or []),
            topics=only or [topic for topic in Topic if not (party and topic is Topic.AIRLINE_COUNT)],
            offers=offers_in(job.scenarios if scenario == BASE else [year], job.years[-1], inputs),
            tickets=win_tickets,
            share_pct=exact(win_share_pct or DEFAULT_SHARE_PCT),
        )
        log.info("Solving the optimum")
        base = BaseSolution.of(year.case, inputs.settings.solver)
        findings = brief(base, questions, partial(results_of, workers=jobs or workers_for(year.case)))
        rows = negotiation_rows(scenario, base.solution.priced, questions.parties, findings)

    part = {"scenario": [scenario], "finding": findings_of(questions.topics)}
    if party:
        part["party"] = [*(each.name for each in questions.parties), ""]
    analysis = Analysis(job, {"negotiation": rows}, part)
    if json:
        content = {"scenario": scenario, "tco": rounded(base.solution.tco), "bound": rounded(base.solution.bound)}
        print(about_year(year, content | {"findings": rows}, None if changes else analysis.run_id))
    else:
        show(negotiation_brief(year, base, rows))
    # What flags changed is in no file to trace.
    if not changes:
        publish_and_report(workspace, analysis)


def _chosen(parties: Sequence[Party], names: Sequence[str]) -> Sequence[Party]:
    known = {match_key(each.name): each.name for each in parties}
    unknown = [name for name in names if match_key(name) not in known]
    hint = partial(suggest, known=known.values(), otherwise="Name an airline or an alliance.")
    fault = partial(Problem, column="--party")
    problems = [fault(value=name, message=f"has no fare or contract. {hint(name)}") for name in unknown]
    if problems:
        raise BadInputError(problems)
    return [each for each in parties if not names or match_key(each.name) in map(match_key, names)]
