"""Which file or sheet in `input/` is which table. Nothing that looks like data is passed over in silence."""

import os
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from schemas.inputs import STORED, TERMS
from schemas.problems import BadInputError, Problem, nearest
from warehouse.ingest.formats import READABLE, WORKBOOKS, column_name, read_bytes, sheet_names
from warehouse.ingest.tickets import is_hot
from warehouse.workspace import Workspace

_NOTES = (".md", ".pdf", ".docx")
_SYSTEM_FILES = ("thumbs.db", "desktop.ini")
OR_ESTIMATE = "or set from_history = true under [estimates] in tco.toml."
_OTHER_FORMAT = "is not a CSV, xlsx or Parquet file. Save it as one, or move it out."


class Source(NamedTuple):
    """`file` is the path within the workspace, followed by the table where one workbook holds several."""

    table: str
    path: Path
    file: str


@dataclass
class InputFiles:
    tables: list[Source] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    unread: set[str] = field(default_factory=set)

    def refuse(self, table: str, file: str, message: str) -> None:
        self.errors.append(Problem(file=file, message=message))
        self.unread.add(table)


def list_inputs(workspace: Workspace, required: Collection[str] = ()) -> InputFiles:
    listing = InputFiles()
    found = _named_things(workspace, listing)
    for table in TERMS:
        named = [source for source in found if source.table == table]
        readable = [source for source in named if source.path.suffix.lower() in READABLE]
        if len(readable) > 1:
            listing.refuse(table, readable[1].file, f"holds the same table as {readable[0].file}. Keep one.")
        elif readable:
            listing.tables += readable
        elif named:
            listing.refuse(table, named[0].file, _OTHER_FORMAT)
        elif table in required and table not in listing.unread:
            listing.refuse(table, f"input/{table}.csv", f"is missing. Add it, as `tco init` lays it out, {OR_ESTIMATE}")

    paths = (Path(folder, name) for folder, _, names in os.walk(workspace.bsp, followlinks=True) for name in names)
    extracts = [Source("bsp", path, workspace.name_of(path)) for path in sorted(paths)]
    for source in (*(source for source in found if source.table == "bsp"), *extracts):
        if source.path.is_dir() or not _visible(source.path, workspace):
            continue
        if source.path.suffix.lower() in READABLE or _starts_like_hot(source.path):
            listing.tables.append(source)
        else:
            listing.refuse(
                "bsp", source.file, "is not a CSV, xlsx, Parquet or HOT file. Save it as one, or move it out."
            )

    absent = {*TERMS} - {source.table for source in listing.tables} - listing.unread
    for source in found:
        if source in listing.tables or source.table in listing.unread:
            continue
        if source.path.suffix.lower() in READABLE and (meant := nearest(source.table, absent, 0.75)):
            message = f'is not the name of a table. Did you mean "{meant}"? If not, give it another name.'
            listing.refuse(meant, source.file, message)
        else:
            message = "is not read. Files and sheets are named after their tables, and extracts belong in input/bsp."
            listing.warnings.append(Problem(file=source.file, message=message, kind="ignored_file"))
    return listing


def _named_things(workspace: Workspace, listing: InputFiles) -> list[Source]:
    """Each file under its name, but a workbook with other tables on its sheets by those."""
    found = []
    for path in sorted(workspace.input.glob("*")):
        if not _visible(path, workspace) or path in (workspace.bsp, workspace.input / "proposals"):
            continue
        name, file = column_name(path.stem), workspace.name_of(path)
        try:
            is_book = path.suffix.lower() in WORKBOOKS
            sheets = [column_name(sheet) for sheet in sheet_names(read_bytes(path, file), file)] if is_book else []
        except BadInputError as unreadable:
            listing.errors += unreadable.problems
            listing.unread.update(STORED)
            continue
        by_sheet = any(sheet in STORED and sheet != name for sheet in sheets)
        if by_sheet:
            found += [Source(sheet, path, f"{file} [{sheet}]") for sheet in sheets]
        if not by_sheet or (name in STORED and name not in sheets):
            found.append(Source(name, path, file))
    return found


def _starts_like_hot(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return is_hot(file.read(100))
    return False


def _visible(path: Path, workspace: Workspace) -> bool:
    """Leaves out hidden files, spreadsheets' lock files, and documents kept beside the data."""
    hidden = any(part.startswith((".", "~$")) for part in path.relative_to(workspace.input).parts)
    return not hidden and path.name.lower() not in _SYSTEM_FILES and path.suffix.lower() not in _NOTES
