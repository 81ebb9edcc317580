"""Which extracts count: those in the folder and those that only the warehouse still holds, each once."""

from collections.abc import Callable, Collection, Iterator, Mapping
from datetime import date
from itertools import combinations
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import polars as pl

from schemas.problems import BadInputError, Problem, suggest
from tco_model.data import add_months
from warehouse.ingest import TableFile, digest_of, list_inputs
from warehouse.ingest.formats import read_bytes
from warehouse.workspace import Workspace


class Held(NamedTuple):
    """The warehouse's extracts: each one's digest by its name, and the way to their rows."""

    digests: Mapping[str, str]
    read: Callable[[Collection[str]], list[TableFile]]


def extracts_in_force(present: list[TableFile], held: Held) -> list[TableFile]:
    """A file replaces the one held under its name. The same bytes count once, under any name."""
    by_digest: dict[str, TableFile] = {}
    for file in sorted(present, key=lambda file: held.digests.get(file.file) != file.digest):
        by_digest.setdefault(file.digest, file)
    names = {file.file for file in present}
    gone = [name for name, digest in held.digests.items() if name not in names and digest not in by_digest]
    return sorted([*by_digest.values(), *(held.read(gone) if gone else ())], key=lambda file: file.file)


def clashes(extracts: list[TableFile], present: list[TableFile]) -> Iterator[Problem]:
    """A summary beside another file of its source and month would count tickets twice. Tickets can be told apart."""
    names = {file.file for file in present}
    holder: dict[tuple[str, date], TableFile] = {}
    for extract in sorted(extracts, key=lambda file: file.file in names):
        kept = extract.rows.lazy().filter(pl.col("left_out").is_null()).drop_nulls("month")
        for month, row in kept.group_by("month").agg(pl.min("row")).collect(engine="streaming").rows():
            other = holder.setdefault((source_of(extract.file), month), extract)
            if other is not extract and not (_is_ticket_level(other) and _is_ticket_level(extract)):
                where = "" if other.file in names else ", which the warehouse keeps until you `tco forget` it"
                message = (
                    f"is also in {other.file}{where}. To correct that file, save this one under its name; "
                    "to add up two sources, give each a sub-folder of input/bsp."
                )
                yield Problem(file=extract.file, row=row, column="month", value=f"{month:%Y-%m}", message=message)


def lookalikes(extracts: list[TableFile], present: list[TableFile]) -> Iterator[Problem]:
    """A file that was moved or copied to another source, and then corrected, adds to its old self."""
    names = {file.file for file in present}
    for first, second in combinations(extracts, 2):
        if PurePosixPath(first.file).name != PurePosixPath(second.file).name:
            continue
        ours, theirs = (file.rows.drop("file", "row").hash_rows().unique() for file in (first, second))
        moved = not {first.file, second.file} <= names and {*first.rows["month"].unique()} & {
            *second.rows["month"].unique()
        }
        if moved or 2 * ours.is_in(theirs.implode()).sum() > len(ours):
            message = f"looks like a version of {first.file}, and both count. If so, remove one and `tco forget` it."
            yield Problem(file=second.file, kind="extract_lookalike", message=message)


def awaited(extracts: list[TableFile], month: date) -> list[str]:
    """The folders that have yet to deliver a month: each source that held the month before, else any."""

    def sources(month: date) -> set[str]:
        return {source_of(file.file) for file in extracts if (file.rows["month"] == month).any()}

    delivered = sources(month)
    late = sources(add_months(month, -1)) - delivered or (set() if delivered else {""})
    return [PurePosixPath("input/bsp", source).as_posix() for source in sorted(late)]


def _is_ticket_level(extract: TableFile) -> bool:
    return extract.rows["document"].is_not_null().any() or extract.rows["day"].is_not_null().any()


def source_of(file: str) -> str:
    folders = PurePosixPath(file).parent.parts[2:]
    return folders[0] if folders else ""


def extract_to_forget(workspace: Workspace, name: Path, held: Held) -> str:
    """The name under which the warehouse holds it."""
    extract = _held_as(workspace, name, held.digests)
    for _, path, present in list_inputs(workspace).tables:
        if present == extract or digest_of(read_bytes(path, present)) == held.digests[extract]:
            message = "is still in the folder, so the next run would load it again. Move it out first."
            raise BadInputError([Problem(file=present, message=message)])
    return extract


def _held_as(workspace: Workspace, name: Path, held: Collection[str]) -> str:
    """By its path, or by as much of its end as is unique."""
    matches = [file for file in held if (workspace.root / file).resolve() == name.resolve()] or [
        file for file in held if name.parts and PurePosixPath(file).parts[-len(name.parts) :] == name.parts
    ]
    if len(matches) == 1:
        return matches[0]
    message = (
        f"could be {' or '.join(matches)}. Give the whole name."
        if matches
        else f"is not an extract in the warehouse. {suggest(f'input/bsp/{name.name}', held, 'Check its name.')}"
    )
    raise BadInputError([Problem(value=str(name), message=message)])
