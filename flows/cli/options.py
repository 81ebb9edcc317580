"""The arguments and flags that several commands take."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from tco_model.data import parse_month
from tco_model.optimize.backends import Backend


def month(text: str) -> date:
    try:
        return parse_month(text)
    except ValueError as error:
        raise typer.BadParameter(f'"{text}" {error}.') from None


Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The workspace.")]
_AS_OF = "The first month still to plan. Default: the month after the newest one bought, else year_start."
AsOf = Annotated[date | None, typer.Option(parser=month, metavar="YYYY-MM", help=_AS_OF)]
Solver = Annotated[Backend | None, typer.Option(help="Overrides the backend in tco.toml.")]
Scenario = Annotated[str, typer.Option(metavar="NAME", help="A scenario from tco.toml.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of a summary.")]
Verbose = Annotated[bool, typer.Option("--verbose", help="Print every table, and not only the summary.")]
