"""`tco forget`: retracts an extract."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from flows.cli.console import show, working
from flows.cli.options import Folder
from warehouse.ledger import extract_to_forget
from warehouse.present.terminal import plain
from warehouse.publish import sole_writer
from warehouse.store import forget_extract, held_extracts
from warehouse.workspace import Workspace


def forget(
    folder: Folder, file: Annotated[Path, typer.Argument(metavar="FILE", help="Its name in input/bsp.")]
) -> None:
    """Retract an extract that has left the folder, but that the warehouse still counts."""
    with working():
        workspace = Workspace(folder)
        with sole_writer(workspace) if workspace.database.exists() else nullcontext():
            forget_extract(workspace, name := extract_to_forget(workspace, file, held_extracts(workspace)))
    show([plain(f"{name} no longer counts. The next run recomputes the published months that depended on it.")])
