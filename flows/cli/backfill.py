"""`tco backfill`: a run for each month of a range."""

from datetime import date
from typing import Annotated

import typer

from flows.cli.options import Folder, Solver, Verbose, month
from flows.cli.publishing import run_flow


def backfill(
    folder: Folder,
    first: Annotated[date, typer.Option("--from", parser=month, metavar="YYYY-MM", help="The first as-of month.")],
    last: Annotated[date, typer.Option("--to", parser=month, metavar="YYYY-MM", help="The last as-of month.")],
    solver: Solver = None,
    verbose: Verbose = False,
) -> None:
    """One run per as-of month, on today's terms. Skips the months that are up to date."""
    if last < first:
        raise typer.BadParameter(f"--to {last:%Y-%m} is before --from {first:%Y-%m}.")
    run_flow(folder, first, last, solver, verbose=verbose)
