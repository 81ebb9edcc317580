"""Workspaces that ship with the product: the paper's example, and an empty one with templates."""

import shutil
from pathlib import Path
from typing import Literal

from schemas.problems import BadInputError, Problem
from warehouse.workspace import Workspace


def write_sample(name: Literal["paper", "empty"], workspace: Workspace) -> None:
    """Never overwrites. A folder that already holds this very sample is fine, so that the demo can run twice."""
    sample = Path(__file__).parent / name
    copies = {path: workspace.root / path.relative_to(sample) for path in sample.rglob("*") if path.is_file()}
    theirs = [path for path in (workspace.settings, *workspace.input.rglob("*")) if path.is_file()]
    ours = {copy: path.read_bytes() for path, copy in copies.items()}
    if (
        workspace.root.is_file()
        or any(ours.get(path) != path.read_bytes() for path in theirs)
        or (workspace.database.exists() and not theirs)
    ):
        raise BadInputError(
            [Problem(file=str(workspace.root), message="already holds other files. Choose a new folder.")]
        )
    workspace.bsp.mkdir(parents=True, exist_ok=True)
    for path, copy in copies.items():
        shutil.copyfile(path, copy)
