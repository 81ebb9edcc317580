"""A file's tickets, and what there is to say about them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import polars as pl

from schemas.inputs import NO_TICKETS
from schemas.problems import ERROR, Choice, Problem, problems_in
from schemas.words import counted

# Two words, or a long number: a shifted cell could put a traveller's name or card where a date belongs.
_PERSONAL = re.compile(r"[^\W\d]{2}[ ,/.]+[^\W\d]{2}|(\d[ *Xx-]?){13}|@")
_DISPENSABLE = ("month", "return_date", "trip", "tickets", "currency", "transaction_type", "segment")


def may_be_quoted(cell: str) -> bool:
    """ "On time" is no name."""
    return bool(re.fullmatch("[A-Z][a-z]+( [a-z]+)+", cell)) or not _PERSONAL.search(cell)


def ignoring(title: str) -> Choice:
    return Choice("input", "ignore", (title,), "it changes nothing")


@dataclass
class Findings:
    """`titles` are those of an agency's export, by the column that each was taken for."""

    file: str
    titles: Mapping[str, str] = field(default_factory=dict)
    rows: pl.DataFrame = field(default_factory=NO_TICKETS.clone)
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    def add(self, problems: Iterable[Problem]) -> None:
        """Names each column as the file does."""
        for problem in problems:
            column, message, choices = problem.column, problem.message, problem.choices
            if column in self.titles and column in _DISPENSABLE and problem.value and problem.stops:
                choices += (off := Choice("input.columns", column, "", "the column means something else"),)
                message += f" {off.remedy}"
            named = replace(
                problem,
                column=self.titles.get(column, column),
                value=problem.value if may_be_quoted(problem.value or "") else None,
                message=message,
                choices=choices,
                samples=tuple(filter(may_be_quoted, problem.samples)),
            )
            (self.errors if problem.stops else self.warnings).append(named)

    def refuse(
        self, rows: pl.DataFrame, broken: pl.Expr, column: str, message: str, choices: Sequence[Choice] = ()
    ) -> None:
        """Keeps quiet about rows that are left out, and about cells already found at fault."""
        title = self.titles.get(column, column)
        known = [error.row for error in self.errors if error.column == title and error.kind == ERROR]
        if None not in known:
            faulty = rows.lazy().filter(broken & pl.col("left_out").is_null() & ~pl.col("row").is_in(known))
            value = pl.col(column) if column in rows.columns and rows[column].dtype != pl.Date else pl.lit(None)
            shown = value.cast(pl.String).str.replace(r"^(-?\d+)\.(\d*?)0*$", "${1}.${2}").str.strip_suffix(".")
            cells = faulty.select("row", value=shown, message=pl.lit(message)).collect()
            self.add(replace(each, choices=tuple(choices)) for each in problems_in(cells, self.file, column))

    def warn(
        self, kind: str, message: str, *, row: int | None = None, column: str = "", value: str | None = None
    ) -> None:
        title = self.titles.get(column, column)
        self.warnings.append(Problem(file=self.file, row=row, column=title, value=value, kind=kind, message=message))

    def doubt(
        self, kind: str, rows: pl.DataFrame, column: str, message: str, *choices: Choice, samples: Iterable[str] = ()
    ) -> None:
        """One problem for all these rows, if there are any. `message` has `{rows}` for their number."""
        if rows.is_empty():
            return
        remedies = (f" {choice.remedy}" for choice in choices)
        problem = Problem(
            file=self.file,
            row=rows.select(pl.min("row")).item(),
            column=column,
            kind=kind,
            message=message.replace("{rows}", counted(rows.height, "row")) + "".join(remedies),
            choices=choices,
            samples=tuple(samples),
            amounts=tuple(rows.group_by("currency").agg(pl.col("amount").abs().sum()).sort("currency").rows()),
        )
        self.add([problem])
