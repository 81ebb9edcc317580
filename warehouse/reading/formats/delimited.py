"""CSV, with any common separator."""

import csv
from collections.abc import Iterator
from contextlib import suppress
from io import StringIO

from schemas.problems import BadInputError, Problem
from warehouse.reading.formats.grid import FAULT, Grid, Record
from warehouse.reading.layout import find_header
from warehouse.reading.text import decode

SEPARATORS = (",", ";", "\t", "|")


def read_delimited(data: bytes, table: str, file: str) -> Grid:
    """The separator is the one that shows the most column names."""
    text = decode(data, file).replace(FAULT, "")

    def names_shown(separator: str) -> int:
        top: list[Record] = []
        with suppress(BadInputError):
            top.extend(_records(text[:20_000], separator, file))
        header = find_header(iter(top), table)
        return header.known if header else 0

    separator = max(SEPARATORS, key=names_shown)
    return Grid(_records(text, separator, file), separator)


def _swallows_rows(record: list[str], separator: str) -> bool:
    """A later quote may close a stray one, and leave whole rows inside a cell."""
    later_lines = (line for cell in record if "\n" in cell for line in cell.split("\n")[1:])
    return any(line.count(separator) >= max(len(record) - 1, 1) for line in later_lines)


def _records(text: str, separator: str, file: str) -> Iterator[Record]:
    """Tolerates padding around quotes, but not a quote left open: that would swallow the rows below it."""
    reader = csv.reader(StringIO(f"{text}\n\0", newline=None), delimiter=separator, skipinitialspace=True)
    number = 0
    with suppress(csv.Error):
        for number, record in enumerate(reader, 1):
            if record == ["\0"]:
                return
            if record and ("\0" in record[-1] or _swallows_rows(record, separator)):
                number -= 1
                break
            yield number, record
    message = "opens a quote that is never closed. Close or remove it."
    raise BadInputError([Problem(file=file, row=number + 1, message=message)])
