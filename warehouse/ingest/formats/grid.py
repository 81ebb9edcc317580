"""What every format is read into."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from itertools import islice, zip_longest

import polars as pl

from schemas.inputs.cells import FORMATTED_AS, STORED_NUMBER

Record = tuple[int, list[str]]
"""A row's number, as a spreadsheet shows it, and its cells."""

FAULT = "\x01"
"""Starts a cell that holds no value but a reason: an error, if its column is one that is read."""

TOP_ROWS = 50
BATCH_ROWS = 100_000
ROW = pl.Int32()


@dataclass(frozen=True)
class Grid:
    """The header is among the `top` rows. The `rest` come in batches. Only delimited text has a `separator`.

    A workbook's `other_sheets` have several of the table's columns, but not all. `sheet` is this one's name, or that
    of its file in an archive. It could be a traveller's, so messages use the `label`.
    """

    top: list[Record]
    rest: Iterable[pl.DataFrame]
    separator: str | None = None
    other_sheets: Sequence[str] = ()
    sheet: str = ""
    label: str = ""
    struck_rows: Sequence[int] = ()


def grid_of(records: Sequence[Record]) -> Grid:
    return Grid(list(records[:TOP_ROWS]), _batches(iter(records[TOP_ROWS:])))


def batch_of(records: Sequence[Record]) -> pl.DataFrame:
    """A `row` column, and a column of text for each place from "0"."""
    columns = zip_longest(*(cells for _, cells in records))
    texts = (pl.Series(str(place), cells, pl.String) for place, cells in enumerate(columns))
    return pl.DataFrame([pl.Series("row", [row for row, _ in records], ROW), *texts])


def numbered(cells: pl.DataFrame, first: int) -> pl.DataFrame:
    """The same from a frame of text."""
    row = pl.int_range(first, first + cells.height, dtype=ROW, eager=True).alias("row")
    return pl.DataFrame([row, *(column.alias(str(place)) for place, column in enumerate(cells))])


def as_text(value: object) -> str:
    """A typed cell. A number is marked, since unlike one written out it means the same in every locale."""
    if value is None or value != value:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float | Decimal):
        return f"{STORED_NUMBER}{Decimal(str(value)).normalize():f}"
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    return str(value).replace(STORED_NUMBER, "").replace(FAULT, "").replace(FORMATTED_AS, "")


def _batches(records: Iterator[Record]) -> Iterator[pl.DataFrame]:
    while batch := list(islice(records, BATCH_ROWS)):
        yield batch_of(batch)
