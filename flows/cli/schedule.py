"""`tco schedule`: serves the monthly run."""

import signal
from typing import Annotated
from zoneinfo import available_timezones

import typer

from flows.cli.console import working
from flows.cli.options import Folder
from flows.steps import planned
from schemas.problems import suggest
from warehouse.workspace import Workspace


def _timezone(name: str) -> str:
    if name not in (known := available_timezones()):
        raise typer.BadParameter(f'"{name}" is no time zone. {suggest(name, known, "Name one like Europe/Brussels.")}')
    return name


def schedule(
    folder: Folder,
    timezone: Annotated[str, typer.Option(parser=_timezone, metavar="NAME", help="Like Europe/Brussels.")] = "UTC",
    day: Annotated[int, typer.Option(min=1, max=28, help="The day of the month to run on.")] = 1,
) -> None:
    """Serve the monthly run on a Prefect server, until stopped."""
    workspace = Workspace(folder)
    with working(spinner=False):
        with planned(workspace, [], None, skip_current=True):
            pass  # bad input is refused now, and not next month
        # Without this, a stop during start-up would leave the server running.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        from flows.prefect import scheduling_server, serve

        with scheduling_server(workspace.scratch / "prefect-server.log"):
            serve(workspace, timezone, day)
