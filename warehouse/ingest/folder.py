"""Which file or sheet in `input/` is which table. Nothing that looks like data is passed over in silence."""

import os
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from schemas.inputs import STORED, TERMS
from schemas.problems import BadInputError, Problem, nearest
from warehouse.ingest.formats import (
    NOTES,
    READABLE,
    USUAL,
    WORKBOOKS,
    column_name,
    is_hidden,
    part_name,
    read_bytes,
    sheet_names,
)
from warehouse.ingest.tickets.hot import is_hot
from warehouse.workspace import Workspace

OR_ESTIMATE = "or set from_history = true under [estimates] in tco.toml."
_NOT_READ = "is not read. Files and sheets are named after their tables, and extracts belong in input/bsp."
_OTHER_FORMAT = "is not a CSV file, a workbook or a Parquet file. Save it as one, or move it out."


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
    found = _named_things(workspace, listing, required)
    for table in TERMS:
        named = [source for source in found if source.table == table]
        readable = _ending_in(USUAL, named) or _ending_in(READABLE, named)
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
            listing.refuse("bsp", source.file, _OTHER_FORMAT)

    absent = {*TERMS} - {source.table for source in listing.tables} - listing.unread
    for source in found:
        if source in listing.tables or source.table in listing.unread:
            continue
        if source.path.suffix.lower() in USUAL and (meant := nearest(source.table, absent, 0.75)):
            message = f'is not the name of a table. Did you mean "{meant}"? If not, give it another name.'
            listing.refuse(meant, source.file, message)
        else:
            rival = next((each.file for each in listing.tables if each.table == source.table), None)
            message = f"is not read, as {rival} holds its table." if rival else _NOT_READ
            listing.warnings.append(Problem(file=source.file, message=message, kind="ignored_file"))
    return listing


def _named_things(workspace: Workspace, listing: InputFiles, required: Collection[str]) -> list[Source]:
    """An .xls or a zip file beside tables in the usual formats is more likely an old copy than a further table."""
    folders = (workspace.bsp, workspace.input / "proposals")
    paths = [path for path in sorted(workspace.input.glob("*")) if _visible(path, workspace) and path not in folders]
    found = []
    for path in (path for path in paths if path.suffix.lower() in USUAL):
        try:
            found += _tables_in(path, workspace.name_of(path))
        except BadInputError as unreadable:
            listing.errors += unreadable.problems
            listing.unread.update(STORED)
    given = {source.table for source in found} & {*TERMS}
    for path in (path for path in paths if path.suffix.lower() not in USUAL):
        its = [Source(name := column_name(path.stem), path, file := workspace.name_of(path))]
        if not given or {*required} - given or name in {*TERMS} - given:
            with suppress(BadInputError):  # if it is named after a table, reading it says what is wrong
                its = _tables_in(path, file)
        found += its
    return sorted(found, key=lambda source: source.path)


def _tables_in(path: Path, file: str) -> list[Source]:
    """A file under its name, but a workbook with other tables on its sheets by those."""
    ending = path.suffix.lower()
    name = column_name(Path(path.stem).stem if ending in (".gz", ".zip") else path.stem)
    sheets = [*map(column_name, sheet_names(read_bytes(path, file), ending, file))] if ending in WORKBOOKS else []
    by_sheet = any(sheet in STORED and sheet != name for sheet in sheets)
    found = [Source(sheet, path, part_name(file, sheet)) for sheet in sheets] if by_sheet else []
    if not by_sheet or (name in STORED and name not in sheets):
        found.append(Source(name, path, file))
    return found


def _ending_in(endings: Collection[str], sources: list[Source]) -> list[Source]:
    return [source for source in sources if source.path.suffix.lower() in endings]


def _starts_like_hot(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return is_hot(file.read(100))
    return False


def _visible(path: Path, workspace: Workspace) -> bool:
    """Leaves out hidden files, spreadsheets' lock files, and documents kept beside the data."""
    return not is_hidden(PurePosixPath(*path.relative_to(workspace.input).parts)) and path.suffix.lower() not in NOTES
