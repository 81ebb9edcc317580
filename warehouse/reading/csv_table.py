"""A CSV file as a table of text: finds the separator and the header, and numbers the rows as a spreadsheet does."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from io import StringIO
from itertools import islice

import polars as pl

from schemas.problems import BadInputError, Problem, nearest
from schemas.tables import SCHEMAS, required_columns

SEPARATORS = (",", ";", "\t", "|")
HEADER_WITHIN_ROWS = 50


@dataclass(frozen=True)
class TextTable:
    """`cells` has a `row` column and the known columns; a blank cell is null."""

    cells: pl.DataFrame
    separator: str
    errors: list[Problem]
    warnings: list[Problem]


def parse_csv(text: str, table: str, file: str) -> TextTable:
    separator, header_row, header = _find_header(text, table, file)
    places, warnings = _place_columns(header, table, file, header_row)
    numbers, rows, errors = [], [], []
    width = max(place for place, title in enumerate(header) if title) + 1
    for number, record in islice(_records(text, separator, file), header_row, None):
        if extra := next((cell for cell in record[width:] if cell.strip()), None):
            message = f'lies beyond the last column. Put quotes around any cell that holds a "{separator}".'
            errors.append(
                Problem(file=file, row=number, column=f"after {header[width - 1]}", value=extra, message=message)
            )
        elif record and not (_column_name(record[0]) == header[0] and _titles(record)[:width] == header[:width]):
            numbers.append(number)
            rows.append(record + [""] * (width - len(record)))

    columns = {name: [row[place] for row in rows] for name, place in places.items()}
    tidy = pl.col(list(places)).str.replace_all(r"[\u200b\u200e\u200f]", "").str.replace_all(r"\s+", " ")
    cells = (
        pl.DataFrame({"row": numbers} | columns, schema={"row": pl.Int64} | dict.fromkeys(places, pl.String))
        .with_columns(tidy.str.strip_chars().replace("", None))
        .filter(pl.any_horizontal(pl.exclude("row").is_not_null()))
    )
    return TextTable(cells, separator, errors, warnings)


def _records(text: str, separator: str, file: str) -> Iterator[tuple[int, list[str]]]:
    """Tolerates padding around quotes, but not a quote left open: that would swallow the rows below it."""
    reader = csv.reader(StringIO(f"{text}\n\0", newline=None), delimiter=separator, skipinitialspace=True)
    number = 0
    with suppress(csv.Error):
        for number, record in enumerate(reader, 1):
            if record == ["\0"]:
                return
            if record and "\0" in record[-1]:
                number -= 1
                break
            yield number, record
    message = "opens a quote that is never closed. Close or remove it."
    raise BadInputError([Problem(file=file, row=number + 1, message=message)])


def _find_header(text: str, table: str, file: str) -> tuple[str, int, list[str]]:
    """The first row with the most known column names, under any separator. Titles and comments may stand above it."""
    known, best, found = SCHEMAS[table].columns.keys(), 0, None
    for separator in SEPARATORS:
        with suppress(BadInputError):
            for number, record in islice(_records(text[:100_000], separator, file), HEADER_WITHIN_ROWS):
                titles = _titles(record)
                if (score := len(known & titles)) > best and not record[0].startswith("# "):
                    best, found = score, (separator, number, titles)
    if found is None:
        message = f"has no header row. Start it with the column names, at least {', '.join(required_columns(table))}."
        raise BadInputError([Problem(file=file, message=message)])
    return found


def _place_columns(header: list[str], table: str, file: str, row: int) -> tuple[dict[str, int], list[Problem]]:
    """A column that looks like a slip for a missing one is an error: ignoring it would change the figures."""
    known = SCHEMAS[table].columns
    places = {name: header.index(name) for name in known if name in header}
    absent = [name for name in known if name not in places]
    errors, warnings, meant = [], [], set()
    for title in dict.fromkeys(filter(None, header)):
        if title in known:
            if header.count(title) > 1:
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
    for name in required_columns(table):
        if name in absent and name not in meant:
            errors.append(Problem(file=file, row=row, column=name, message="is missing from the header. Add it."))
    if errors:
        raise BadInputError(errors)
    return places, warnings


def _titles(record: list[str]) -> list[str]:
    return [_column_name(cell) for cell in record]


def _column_name(title: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", title.replace("%", " pct").casefold()))
