"""Which extracts count: those in the folder and those that only the warehouse still holds, each once."""

from collections.abc import Callable, Collection, Iterator, Mapping
from datetime import date
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import polars as pl

from schemas.inputs import IS_KEPT
from schemas.problems import BadInputError, Problem, suggest
from tco_model.data import add_months
from warehouse.ingest import TableFile, digest_of, list_inputs
from warehouse.ingest.formats import read_bytes, whole_name
from warehouse.ingest.tickets import lists_tickets
from warehouse.workspace import Workspace

_TO_ADD_UP = "to add up two sources, give each a sub-folder of input/bsp."


class Held(NamedTuple):
    """The warehouse's extracts: each one's digest by its name, and the way to their rows."""

    digests: Mapping[str, str]
    read: Callable[[Collection[str]], list[TableFile]]


def extracts_in_force(present: list[TableFile], held: Held) -> list[TableFile]:
    """A file replaces all the parts held under its name. The same bytes count once, under any name."""
    by_digest: dict[str, TableFile] = {}
    for file in sorted(present, key=lambda file: held.digests.get(file.file) != file.digest):
        by_digest.setdefault(file.digest, file)
    names = {whole_name(file.file) for file in present}
    gone = [name for name, digest in held.digests.items() if whole_name(name) not in names and digest not in by_digest]
    return sorted([*by_digest.values(), *(held.read(gone) if gone else ())], key=lambda file: file.file)


def clashes(extracts: list[TableFile], present: list[TableFile]) -> Iterator[Problem]:
    """A summary beside another file of its source and month would count tickets twice. Tickets can be told apart."""
    names = {file.file for file in present}
    holders: dict[tuple[str, date], list[TableFile]] = {}
    by_ticket = {extract.file: lists_tickets(extract.rows) for extract in extracts}
    for extract in sorted(extracts, key=lambda file: file.file in names):
        kept = extract.rows.lazy().filter(pl.col("left_out").is_null()).drop_nulls("month")
        for month, row in kept.group_by("month").agg(pl.min("row")).collect(engine="streaming").rows():
            others = holders.setdefault((source_of(extract.file), month), [])
            for other in others:
                levels = {by_ticket[other.file], by_ticket[extract.file]}
                is_sibling = whole_name(other.file) == whole_name(extract.file)
                if levels == {True} or (is_sibling and levels == {False} and _are_apart(other, extract, month)):
                    continue
                where = "" if other.file in names else ", which the warehouse keeps until you `tco forget` it"
                remedy = (
                    "If one sums up or repeats the other, remove it"
                    if is_sibling
                    else "To correct that file, save this one under its name"
                )
                message = f"is also in {other.file}{where}. {remedy}; {_TO_ADD_UP}"
                yield Problem(file=extract.file, row=row, column="month", value=f"{month:%Y-%m}", message=message)
                break
            others.append(extract)


def _are_apart(first: TableFile, second: TableFile, month: date) -> bool:
    """Summaries with a sheet per airline add up."""
    ours, theirs = (file.rows.filter(IS_KEPT, month=month)["airline"].cast(pl.String) for file in (first, second))
    return not {*ours.unique()} & {*theirs.unique()}


def awaited(extracts: list[TableFile], month: date) -> list[str]:
    """The folders that have yet to deliver a month: each source that held the month before, else any."""

    def sources(month: date) -> set[str]:
        return {source_of(file.file) for file in extracts if (file.rows["month"] == month).any()}

    delivered = sources(month)
    late = sources(add_months(month, -1)) - delivered or (set() if delivered else {""})
    return [PurePosixPath("input/bsp", source).as_posix() for source in sorted(late)]


def source_of(file: str) -> str:
    folders = PurePosixPath(whole_name(file)).parent.parts[2:]
    return folders[0] if folders else ""


def extract_to_forget(workspace: Workspace, name: Path, held: Held) -> str:
    """The name under which the warehouse holds it, or with which those of all its parts start."""
    extract = _held_as(workspace, Path(whole_name(name.as_posix())), sorted({*map(whole_name, held.digests)}))
    parts = {part: digest for part, digest in held.digests.items() if whole_name(part) == extract}
    for _, path, present in (source for source in list_inputs(workspace).tables if source.table == "bsp"):
        if whole_name(present) == extract or digest_of(read_bytes(path, present)) in parts.values():
            message = "is still in the folder, so the next run would load it again. Move it out first."
            raise BadInputError([Problem(file=present, message=message)])
    return extract if len(parts) > 1 else next(iter(parts))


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
