"""`tco price`: what the buyer's own plan costs."""

from pathlib import Path
from time import monotonic
from typing import Annotated

import typer

import tco_model
from flows.cli.console import show, working
from flows.cli.options import AsOf, Folder, Json
from tco_model import broken_rules
from warehouse.cases import current_year
from warehouse.present import as_json
from warehouse.present.terminal import detail, plain
from warehouse.publish import Answer, with_outlook
from warehouse.validate import read_plan, validate
from warehouse.workspace import Workspace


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
        priced, broken = tco_model.price(year.case, plan), broken_rules(year.case, plan)
    seconds = monotonic() - started
    answer = with_outlook(Answer(year, priced))
    if json:
        print(as_json(answer, seconds, broken))
    else:
        show(detail(answer))
        breaches = [plain(f"Breaks {rule}: {message}", "red") for rule, message in broken]
        show(breaches or [plain("The plan obeys every rule.")])
