"""Writes a sample into a workspace."""

from pathlib import Path
from typing import Literal

from schemas.problems import BadInputError, Problem
from warehouse.samples.company import company_files
from warehouse.samples.workbook_template import workbook_template
from warehouse.workspace import Workspace

Sample = Literal["company", "paper"]


def write_sample(name: Sample | Literal["empty", "excel"], workspace: Workspace) -> None:
    write_files(sample_files(name), workspace)


def write_files(files: dict[Path, bytes], workspace: Workspace) -> None:
    """Never overwrites. A folder that already holds these very files is fine, so that the demo can run twice."""
    ours = {workspace.root / file: content for file, content in files.items()}
    theirs = [path for path in (workspace.settings, *workspace.input.rglob("*")) if path.is_file()]
    if (
        workspace.root.is_file()
        or any(ours.get(path) != path.read_bytes() for path in theirs)
        or (workspace.database.exists() and not theirs)
    ):
        raise BadInputError(
            [Problem(file=str(workspace.root), message="already holds other files. Choose a new folder.")]
        )
    workspace.bsp.mkdir(parents=True, exist_ok=True)
    for path, content in ours.items():
        path.write_bytes(content)


def sample_files(name: str) -> dict[Path, bytes]:
    if name == "company":
        return {Path(file): text.encode() for file, text in company_files().items()}
    if name == "excel":
        others = {path: content for path, content in sample_files("empty").items() if path.suffix != ".csv"}
        return others | {Path("input/travel.xlsx"): workbook_template()}
    sample = Path(__file__).parent / name
    return {path.relative_to(sample): path.read_bytes() for path in sample.rglob("*") if path.is_file()}
