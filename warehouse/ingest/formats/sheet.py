"""Any kind of workbook, read as it looks: 5% is 5, a merged cell fills its range, and an error is no blank."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache
from typing import NamedTuple

from schemas.inputs.cells import STORED_NUMBER, any_unit, as_shown
from schemas.problems import BadInputError, Problem
from warehouse.ingest.formats import limits
from warehouse.ingest.formats.grid import FAULT, Record, as_text

NO_RESULT = f"{FAULT}is a formula without a result. Open the workbook in Excel and save it."
ERROR_NAME = re.compile(r"#(N/A|(NULL|DIV/0|VALUE|REF|NUM|SPILL|CALC)!|NAME\?)|Err:\d{3}")
_EPOCHS = {False: datetime(1899, 12, 30), True: datetime(1904, 1, 1)}
_LAST_DAY = 2_958_000


class Merged(NamedTuple):
    """Cells merged downwards. Those merged sideways are titles. Rows count from 1, and places from 0."""

    first: int
    last: int
    place: int


class Content(NamedTuple):
    """Blank rows may be missing from the `rows`."""

    rows: Iterable[Record]
    merged: Sequence[Merged] = ()


class Sheet(NamedTuple):
    """`struck` has the rows that are struck through, once they have been read."""

    name: str
    read: Callable[[], Content]
    struck: Sequence[int] = ()


@dataclass
class Extent:
    """How much of a workbook has been read. A small file can repeat a cell, or put one far out."""

    file: str
    cells: int = 0
    characters: int = 0

    def add(self, cells: int, characters: int = 0) -> None:
        self.cells, self.characters = self.cells + cells, self.characters + characters
        limits.refuse_cells(self.cells, self.file)
        limits.refuse_unpacked(self.characters, self.file)


def records_of(sheet: Sheet, extent: Extent, *, adds_up: bool) -> Iterator[Record]:
    """Every row from the first. Where rows are summed, a merged count or amount is not repeated."""
    (rows, merged), done, width = sheet.read(), 0, 1
    starting: dict[int, list[Merged]] = {}
    for area in merged:
        starting.setdefault(area.first, []).append(area)
    filling: dict[int, tuple[int, str]] = {}
    for row, cells in rows:
        limits.refuse_rows(row, extent.file)
        if not any(cells) and not filling:
            extent.add(len(cells))
            continue
        if row <= done:
            raise ValueError("rows out of order")
        before, width = done * width, max(width, len(cells))
        extent.add(row * width - before)
        yield from ((blank, []) for blank in range(done + 1, row))
        filling = {place: each for place, each in filling.items() if each[0] >= row}
        if filling:
            cells = [*cells, *[""] * (max(filling) + 1 - len(cells))]
            for place, (_, text) in filling.items():
                cells[place] = text
        for _, last, place in starting.get(row, ()):
            if last > row and place < len(cells) and not (adds_up and _is_figure(cells[place])):
                filling[place] = last, cells[place]
        extent.add(0, sum(map(len, cells)))
        done = row
        yield row, cells


def put(cells: list[str], place: int, text: str, file: str, times: int = 1) -> None:
    """Into a row that is being read from left to right."""
    if text:
        limits.refuse_columns(place + times, file)
        if place < len(cells):
            raise ValueError("cells out of order")
        cells += [""] * (place - len(cells)) + [text] * times


def number_text(value: float, style: str, *, is_date: bool, from_1904: bool) -> str:
    if is_date and 0 <= value < _LAST_DAY:
        return as_text(_EPOCHS[from_1904] + timedelta(seconds=round(value * 86_400)))
    return as_shown(value, style)


def error_text(shown: str = "") -> str:
    return f"{FAULT}shows {f'the error {shown}' if ERROR_NAME.fullmatch(shown) else 'an error'}. Mend its formula."


@contextmanager
def opening(file: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            yield
    except BadInputError:
        raise
    except Exception:  # a damaged workbook can fail in any layer, whose message may quote a cell
        message = "cannot be opened as a workbook. Save it again as .xlsx, without a password."
        raise BadInputError([Problem(file=file, message=message)]) from None


def _is_figure(text: str) -> bool:
    return text.startswith(STORED_NUMBER) or bool(_written_figure().fullmatch(text))


@cache
def _written_figure() -> re.Pattern[str]:
    """Not a date, a prefix or a ticket's number."""
    around = rf"(?:[-−()\s]|{any_unit()}|CR|DR)*"
    whole = r"0|[1-9]\d{0,6}|[1-9]\d{0,2}(,\d\d)*([\s,.'\u2019]\d{3})+"
    return re.compile(rf"{around}({whole})([.,]\d\d?)?{around}")
