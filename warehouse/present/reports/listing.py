"""A table for people to read: a sheet of the workbook, and a table on the page."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from schemas.rows import Row
from warehouse.present.reports.figures import Figure, Style


@dataclass(frozen=True)
class Field:
    """`needs` is the least room that it is shown in. A `sparse` one is left out where it is all empty or zero."""

    name: str
    title: str
    style: Style | Callable[[Row], Style] = Style.TEXT
    needs: Literal["phone", "desk", "sheet"] = "phone"
    summed: bool = False
    sparse: bool = False
    page_only: bool = False

    @property
    def is_number(self) -> bool:
        return not isinstance(self.style, Style) or self.style.is_number

    def of(self, row: Row) -> Figure:
        return Figure(row.get(self.name), self.style if isinstance(self.style, Style) else self.style(row))


class Listing:
    """A row may have an `emphasis`: `total` or `alert`. `if_empty` is what to say instead of no rows.

    The `lead` is what the rows come to, and the `note` is how to read them.
    """

    def __init__(
        self, title: str, note: str, fields: Sequence[Field], rows: Sequence[Row], if_empty: str = "", *, lead: str = ""
    ) -> None:
        self.title, self.lead, self.note, self.rows, self.if_empty = title, lead, note, rows, if_empty
        self.fields = [field for field in fields if not field.sparse or any(row.get(field.name) for row in rows)]

    @cached_property
    def total(self) -> Row | None:
        sums = {field.name: sum(row[field.name] or 0 for row in self.rows) for field in self.fields if field.summed}
        return sums | {"emphasis": "total"} if sums and len(self.rows) > 1 else None

    def figures(self, row: Row, fields: Sequence[Field]) -> list[Figure]:
        """The total has its label in the first field."""
        first = fields[0].of(row) if fields[0].name in row else Figure(f"Total of {len(self.rows):,}", Style.TEXT)
        return [first, *(field.of(row) for field in fields[1:])]

    @cached_property
    def sheet_fields(self) -> list[Field]:
        return [field for field in self.fields if not field.page_only]

    @cached_property
    def page_fields(self) -> list[Field]:
        return [field for field in self.fields if field.needs != "sheet"]
