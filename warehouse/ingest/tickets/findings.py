"""A file's tickets, and what there is to say about them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import polars as pl

from schemas.inputs import NO_TICKETS
from schemas.problems import Problem, problems_in

# Two words, or a long number: a shifted cell could put a traveller's name or card where a date belongs.
_PERSONAL = re.compile(r"[^\W\d]{2}[ ,/]+[^\W\d]{2}|(\d[ *Xx-]?){13}")
_DISPENSABLE = ("month", "return_date", "trip", "tickets", "currency", "transaction_type", "segment")


@dataclass
class Findings:
    """`titles` are those of an agency's export, by the column that each was taken for."""

    file: str
    titles: Mapping[str, str] = field(default_factory=dict)
    rows: pl.DataFrame = field(default_factory=NO_TICKETS.clone)
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    def add(self, errors: Iterable[Problem]) -> None:
        """Names each column as the file does."""
        for error in errors:
            value = None if error.value and _PERSONAL.search(error.value) else error.value
            title, message = self.titles.get(error.column, error.column), error.message
            if error.column in self.titles and error.column in _DISPENSABLE and error.value:
                message += f' If the column means something else, set {error.column} = "" under [input.columns].'
            (self.errors if error.stops else self.warnings).append(
                replace(error, column=title, value=value, message=message)
            )

    def refuse(self, rows: pl.DataFrame, broken: pl.Expr, column: str, message: str) -> None:
        """Keeps quiet about rows that are left out, and about cells already found at fault."""
        title = self.titles.get(column, column)
        known = [error.row for error in self.errors if error.column == title]
        if None not in known:
            faulty = rows.lazy().filter(broken & pl.col("left_out").is_null() & ~pl.col("row").is_in(known))
            value = pl.col(column) if column in rows.columns and rows[column].dtype != pl.Date else pl.lit(None)
            shown = value.cast(pl.String).str.replace(r"^(-?\d+)\.(\d*?)0*$", "${1}.${2}").str.strip_suffix(".")
            self.add(
                problems_in(faulty.select("row", value=shown, message=pl.lit(message)).collect(), self.file, column)
            )

    def warn(
        self, kind: str, message: str, *, row: int | None = None, column: str = "", value: str | None = None
    ) -> None:
        title = self.titles.get(column, column)
        self.warnings.append(Problem(file=self.file, row=row, column=title, value=value, kind=kind, message=message))
