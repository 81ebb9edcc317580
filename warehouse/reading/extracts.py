"""Which extracts count: those in the folder and those that only the warehouse still holds, each once."""

from collections.abc import Iterator
from datetime import date
from itertools import combinations
from pathlib import PurePosixPath

from schemas.months import add_months
from schemas.problems import Problem
from warehouse.reading.documents import is_ticket_level
from warehouse.reading.table_file import TableFile


def in_force(present: list[TableFile], held: list[TableFile]) -> list[TableFile]:
    """A file replaces the one held under its name. The same bytes count once, under any name."""
    names, held_as = {file.file for file in present}, {(file.file, file.digest) for file in held}
    known_first = sorted(present, key=lambda file: (file.file, file.digest) not in held_as)
    by_digest: dict[str, TableFile] = {}
    for file in (*known_first, *(file for file in held if file.file not in names)):
        by_digest.setdefault(file.digest, file)
    return sorted(by_digest.values(), key=lambda file: file.file)


def clashes(extracts: list[TableFile], present: list[TableFile]) -> Iterator[Problem]:
    """A summary beside another file of its source and month would count tickets twice. Documents tell them apart."""
    names = {file.file for file in present}
    holder: dict[tuple[str, date], TableFile] = {}
    for extract in sorted(extracts, key=lambda file: file.file in names):
        firsts = extract.rows.drop_nulls("month").unique("month", keep="first", maintain_order=True)
        for month, row in firsts.select("month", "row").rows():
            other = holder.setdefault((_source(extract.file), month), extract)
            if other is not extract and not (is_ticket_level(other.rows) and is_ticket_level(extract.rows)):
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
        ours, theirs = (set(file.rows.drop("file", "row").rows()) for file in (first, second))
        moved = not {first.file, second.file} <= names and set(first.rows["month"]) & set(second.rows["month"])
        if moved or 2 * len(ours & theirs) > len(ours):
            message = f"looks like a version of {first.file}, and both count. If so, remove one and `tco forget` it."
            yield Problem(file=second.file, kind="extract_lookalike", message=message)


def awaited(extracts: list[TableFile], month: date) -> list[str]:
    """The folders that have yet to deliver a month: each source that held the month before, else any."""

    def sources(month: date) -> set[str]:
        return {_source(file.file) for file in extracts if (file.rows["month"] == month).any()}

    delivered = sources(month)
    late = sources(add_months(month, -1)) - delivered or (set() if delivered else {""})
    return [PurePosixPath("input/bsp", source).as_posix() for source in sorted(late)]


def _source(file: str) -> str:
    folders = PurePosixPath(file).parent.parts[2:]
    return folders[0] if folders else ""
