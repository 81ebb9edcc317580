"""Finds a table's header among the first rows of a file."""

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from schemas.inputs import SCHEMAS, required_columns
from schemas.problems import BadInputError, Problem, nearest
from warehouse.ingest.formats.grid import TOP_ROWS, Record
from warehouse.ingest.formats.two_rows import joined, with_units


@dataclass(frozen=True, kw_only=True)
class Sought:
    """`recognise` gives the columns that a row of titles provides. In a table that `adds_up`, rows are summed."""

    table: str
    recognise: Callable[[list[str]], Collection[str]]
    is_complete: Callable[[Collection[str]], bool]
    adds_up: bool


class Header(NamedTuple):
    """Where the titles take several rows, `row` is the last of them, and `height` their number."""

    row: int
    titles: list[str]
    known: Collection[str]
    height: int = 1

    @property
    def names(self) -> list[str]:
        return [column_name(title) for title in self.titles]


def by_column_names(table: str) -> Sought:
    return Sought(
        table=table,
        recognise=lambda titles: SCHEMAS[table].columns.keys() & map(column_name, titles),
        is_complete=lambda known: set(required_columns(table)) <= set(known),
        adds_up="tickets" in SCHEMAS[table].columns,
    )


def find_header(records: Iterable[Record], sought: Sought) -> Header | None:
    """The first row with the most known columns. Titles and comments may stand above it."""
    rows = {row: cells for row, cells in islice(records, TOP_ROWS) if cells and not cells[0].startswith("# ")}
    headers = [Header(row, titles, sought.recognise(titles)) for row, titles in rows.items()]
    best = max(headers, key=lambda header: len(header.known), default=None)
    if not best:
        return None
    is_complete = sought.is_complete(best.known)
    pairs = [
        Header(row, titles, sought.recognise(titles), height=2)
        for row in ((best.row, best.row + 1) if is_complete else rows)
        if row in rows and row - 1 in rows and (titles := joined(rows[row - 1], rows[row], sought.recognise))
    ]
    best = max([*pairs, best], key=lambda header: len(header.known))
    titles = with_units(best.titles, rows[best.row], rows.get(best.row + 1, []))
    # A currency in the title stands in for its column.
    if titles and len(known := sought.recognise(titles)) >= len({*best.known} - {"currency"}) and sought.table == "bsp":
        best = Header(best.row + 1, titles, known, best.height + 1)
    return best if best.known else None


def column_name(title: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", title.replace("%", " pct").casefold()))


def place_columns(
    header: Header, table: str, file: str, *, known: Collection[str] = (), required: Collection[str] = ()
) -> tuple[dict[str, int], list[Problem]]:
    """A column that looks like a slip for a missing one is an error: ignoring it would change the figures."""
    known, names, row = known or SCHEMAS[table].columns, header.names, header.row
    places = {name: names.index(name) for name in known if name in names}
    absent = [name for name in SCHEMAS[table].columns if name not in places]
    errors, warnings, meant = [], [], set()
    for title in dict.fromkeys(filter(None, names)):
        if title in known:
            if names.count(title) > 1:
                errors.append(Problem(file=file, row=row, column=title, message="is in the header twice. Keep one."))
        elif match := nearest(title, absent, 0.8) or next(
            (name for name in absent if name.startswith(f"{title}_")), ""
        ):
            meant.add(match)
            message = f'is not a column of {table}. Did you mean "{match}"? If not, give it another name.'
            errors.append(Problem(file=file, row=row, column=title, message=message))
        else:
            message = f"is not a column of {table}, and is ignored."
            warnings.append(Problem(file=file, row=row, value=title, message=message, kind="ignored_column"))
    for name in required or required_columns(table):
        if name in absent and name not in meant:
            errors.append(Problem(file=file, row=row, column=name, message="is missing from the header. Add it."))
    if errors:
        raise BadInputError(errors)
    return places, warnings
