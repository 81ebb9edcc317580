"""Which file in `input/` is which table. Nothing that looks like data is passed over in silence."""

from dataclasses import dataclass, field
from pathlib import Path

from schemas.problems import Problem, nearest
from schemas.tables import REQUIRED_TERMS, TERMS
from warehouse.workspace import Workspace

_TEXT = (".csv", ".tsv", ".txt")
_NOTES = (".md", ".pdf", ".docx")
_SYSTEM_FILES = ("thumbs.db", "desktop.ini")


@dataclass
class Listing:
    tables: list[tuple[str, Path]] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    unread: set[str] = field(default_factory=set)

    def refuse(self, table: str, file: str, message: str) -> None:
        self.errors.append(Problem(file=file, message=message))
        self.unread.add(table)


def list_inputs(workspace: Workspace) -> Listing:
    listing = Listing()
    paths = [path for path in sorted(workspace.input.glob("*")) if _visible(path, workspace) and path != workspace.bsp]
    for table in TERMS:
        named = [path for path in paths if path.stem.strip().casefold() == table]
        paths = [path for path in paths if path not in named]
        texts = [path for path in named if path.suffix.lower() in _TEXT]
        if len(texts) > 1:
            listing.refuse(table, workspace.name_of(texts[1]), f"holds the same table as {texts[0].name}. Keep one.")
        elif texts:
            listing.tables.append((table, texts[0]))
            paths += [path for path in named if path not in texts]
        elif named:
            listing.refuse(table, workspace.name_of(named[0]), "is not a CSV file. Save it as CSV UTF-8.")
        elif table in REQUIRED_TERMS:
            listing.refuse(table, f"input/{table}.csv", "is missing. Add it; `tco init` writes a template.")

    absent = {*TERMS} - {table for table, _ in listing.tables} - listing.unread
    for path in paths:
        if path.suffix.lower() in _TEXT and (meant := nearest(path.stem, absent, 0.75)):
            message = f'is not the name of a table. Did you mean "{meant}.csv"? If not, move it out of input.'
            listing.refuse(meant, workspace.name_of(path), message)
        else:
            message = "is not read. The tables are CSV files named after them, and extracts belong in input/bsp."
            listing.warnings.append(Problem(file=workspace.name_of(path), message=message, kind="ignored_file"))

    for path in sorted(workspace.bsp.rglob("*")):
        if path.is_dir() or not _visible(path, workspace):
            continue
        if path.suffix.lower() in _TEXT:
            listing.tables.append(("bsp", path))
        else:
            listing.refuse("bsp", workspace.name_of(path), "is not a CSV file. Save it as CSV UTF-8, or move it out.")
    return listing


def _visible(path: Path, workspace: Workspace) -> bool:
    """Leaves out hidden files, spreadsheets' lock files, and documents kept beside the data."""
    hidden = any(part.startswith((".", "~$")) for part in path.relative_to(workspace.input).parts)
    return not hidden and path.name.lower() not in _SYSTEM_FILES and path.suffix.lower() not in _NOTES
