"""`tco init`: a new workspace."""

from pathlib import Path
from typing import Annotated

import typer

from flows.cli.check import check
from flows.cli.console import show, working
from schemas.settings import currency_code
from warehouse.present.terminal import plain
from warehouse.samples import write_from_history, write_sample
from warehouse.workspace import Workspace


def _currency(code: str) -> str:
    try:
        return currency_code(code)
    except ValueError as error:
        raise typer.BadParameter(f'"{code}" {error}.') from None


def init(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write it.")] = Path(),
    excel: Annotated[bool, typer.Option("--excel", help="One workbook, not CSV files.")] = False,
    exports: Annotated[
        list[Path] | None,
        typer.Option(
            "--from", metavar="EXPORT", help="A file of tickets to estimate everything from. May be repeated."
        ),
    ] = None,
    currency: Annotated[
        str | None, typer.Option(parser=_currency, metavar="CODE", help="With --from, if the file names none.")
    ] = None,
) -> None:
    """Write a workspace: an empty one with commented templates, or one that runs at once on an export."""
    workspace = Workspace(folder)
    if not exports:
        if currency:
            raise typer.BadParameter("--currency goes with --from. Otherwise, set it in tco.toml.")
        with working():
            write_sample("excel" if excel else "empty", workspace)
        show([plain(f"Fill in {workspace.settings} and the files in {workspace.input}, then: tco check {folder}")])
        return
    with working():
        start = write_from_history(exports, workspace, excel=excel, currency=currency)
    show([plain(f"Wrote {workspace.settings}, and copied the tickets to {workspace.bsp}.")])
    for setting, found in (("currency", start.currency), ("year_start", start.year)):
        if not found:
            show([plain(f"The tickets did not show the {setting}. Check it in {workspace.settings}.", "yellow")])
    check(folder)
    show([plain(f"Next: tco run {folder}")])
