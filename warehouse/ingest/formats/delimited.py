"""CSV, with any common separator.

Python's reader defines what a file means. Blocks of lines so plain that no reader could differ go through polars.
"""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from io import StringIO
from itertools import chain, islice
from typing import TextIO

import polars as pl

from schemas.problems import BadInputError, Problem
from warehouse.ingest.formats import limits
from warehouse.ingest.formats.grid import FAULT, TOP_ROWS, Grid, Record, batch_of, numbered
from warehouse.ingest.formats.header import Sought, find_header
from warehouse.ingest.formats.text import encoding_of, line_ends, open_text, without_marks

SEPARATORS = (",", ";", "\t", "|")
BLOCK_CHARACTERS = 2**23
_END = "\0"
_STATED_SEPARATOR = re.compile(r'(?i)"?sep=([,;\t|:~#!@])"?\s*')  # Excel's first line


def read_delimited(data: bytes, sought: Sought, file: str, code_page: str | None) -> Grid:
    """The separator is the one that shows the most known columns, or else the most cells."""
    encoding = encoding_of(data, file, code_page)
    if len(data) > limits.ROWS:
        limits.refuse_rows(line_ends(data) - TOP_ROWS, file)

    def shown(separator: str) -> tuple[int, int]:
        top: list[Record] = []
        with suppress(BadInputError):
            top.extend(islice(_records(open_text(data, encoding), separator, file, 1), TOP_ROWS))
        header = find_header(top, sought)
        return len(header.known) if header else 0, max((len(cells) for _, cells in top[:TOP_ROWS]), default=0)

    stated = _STATED_SEPARATOR.fullmatch(_clean(open_text(data, encoding).readline(100)))
    separator, text = max([*(stated[1] if stated else ""), *SEPARATORS], key=shown), open_text(data, encoding)
    top = list(islice(_records(text, separator, file, 1), TOP_ROWS))
    if stated:
        top[0] = (1, [])
    return Grid(top, _batches(text, separator, file, len(top) + 1), separator)


def _batches(text: TextIO, separator: str, file: str, row: int) -> Iterator[pl.DataFrame]:
    while block := text.read(BLOCK_CHARACTERS) + text.readline():
        if (plain := _plain_cells(_clean(block), separator)) is not None:
            batch = numbered(plain, row)
        else:
            lines, records = StringIO(block), []
            # A quoted cell may run on past the block, and take the lines that it needs.
            for record in _records(chain(lines, text), separator, file, row):
                records.append(record)
                if lines.tell() == len(block):
                    break
            batch = batch_of(records)
        row += batch.height
        yield batch


def _plain_cells(block: str, separator: str) -> pl.DataFrame | None:
    """None unless each line is one row, none is longer than the first, and quotes only enclose whole cells."""
    data = block.encode() if block.endswith("\n") else f"{block}\n".encode()
    try:
        cells = pl.read_csv(data, has_header=False, separator=separator, infer_schema=False, infer_schema_length=0)
    except pl.exceptions.PolarsError:
        return None
    if cells.height != line_ends(data):
        return None
    if b'"' in data:
        cell = rf'("[^"]*"|[^"{separator}]*)'
        lines = pl.Series([block]).str.split("\n").explode()
        if not lines.str.contains(rf"^{cell}([{separator}]{cell})*$").all():
            return None
    return cells


def _records(lines: Iterator[str], separator: str, file: str, row: int) -> Iterator[Record]:
    """Tolerates padding around quotes, but not a quote left open: that would swallow the rows below it."""
    reader = csv.reader(chain(map(_clean, lines), [_END]), delimiter=separator, skipinitialspace=True)
    with suppress(csv.Error):
        for record in reader:
            if record == [_END]:
                return
            if record and (_END in record[-1] or _swallows_rows(record, separator)):
                break
            yield row, record
            row += 1
    raise BadInputError(
        [Problem(file=file, row=row, message="opens a quote that is never closed. Close or remove it.")]
    )


def _swallows_rows(record: list[str], separator: str) -> bool:
    """A later quote may close a stray one, and leave whole rows inside a cell."""
    later_lines = (line for cell in record if "\n" in cell for line in cell.split("\n")[1:])
    return any(line.count(separator) >= max(len(record) - 1, 1) for line in later_lines)


def _clean(text: str) -> str:
    return without_marks(text, FAULT)
