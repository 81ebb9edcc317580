"""What every format is read into."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from schemas.cells.numbers import STORED_NUMBER

Record = tuple[int, list[str]]
"""A row's number, as a spreadsheet shows it, and its cells."""

FAULT = "\x01"
"""Starts a cell that holds no value but a reason: an error, if its column is one that is read."""


@dataclass(frozen=True)
class Grid:
    """Only delimited text has a `separator`."""

    records: Iterable[Record]
    separator: str | None = None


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
    return str(value).replace(STORED_NUMBER, "").replace(FAULT, "")
