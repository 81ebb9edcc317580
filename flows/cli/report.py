"""`tco report`: the workbook and the page, written again."""

from datetime import date
from typing import Annotated

import typer

from flows.cli.console import say, show, working
from flows.cli.options import Folder, month
from schemas.problems import BadInputError, Problem
from warehouse.present.reports import read_published, write_reports
from warehouse.present.terminal import plain
from warehouse.publish import sole_writer
from warehouse.workspace import Workspace


def report(
    folder: Folder,
    as_of: Annotated[
        date | None, typer.Option(parser=month, metavar="YYYY-MM", help="A published month. Default: the newest.")
    ] = None,
) -> None:
    """Write the workbook and the page again, from the published tables alone."""
    workspace = Workspace(folder)
    with working():
        if not workspace.published.is_dir():
            message = "has no published tables to report on. Use `tco run` first."
            raise BadInputError([Problem(file=str(workspace.root), message=message)])
        with sole_writer(workspace):
            tables = read_published(workspace)
            written, failures = write_reports(workspace, tables, [_published(as_of, {*tables["runs"]["as_of"]})])
    if written:
        show([plain("Files written:"), *(plain(f"  {path}") for path in written)])
    for failure in failures:
        say(failure, "red")
    raise typer.Exit(1 if failures else 0)


def _published(as_of: date | None, months: set[date]) -> date:
    month = as_of or max(months, default=None)
    if month is None or month not in months:
        others = ", ".join(f"{each:%Y-%m}" for each in sorted(months)) or "none"
        message = f"No run is published for that month. Choose one that is ({others}), or use `tco backfill`."
        raise BadInputError([Problem(message=message)])
    return month
