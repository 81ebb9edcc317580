"""Runs a table's pandera schema, with rules that look beyond one cell, and turns the failures into problems."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import pandera.polars as pa
import polars as pl
from pandera.errors import SchemaErrors

from schemas.problems import Problem
from schemas.rows import Row


@dataclass(frozen=True)
class Rule:
    """A row is at fault in `column` where `broken` is true. `context` gives the message more to quote."""

    column: str
    broken: pl.Expr
    message: str | Callable[[Row], str]
    context: pl.Expr | None = None


def apply_schema(schema: pa.DataFrameSchema, rows: pl.DataFrame) -> Iterator[Problem]:
    """Most optional columns are blank, and checking each takes a moment."""
    given = {name: its for name, its in schema.columns.items() if not its.nullable or rows[name].count()}
    for index, column, check in _failures(pa.DataFrameSchema(given), rows):
        message = "is blank. Fill it in." if check == "not_nullable" else check
        yield _problem(rows.row(index, named=True), column, message)


def apply_rules(rules: Sequence[Rule], rows: pl.DataFrame, known: Iterable[Problem]) -> Iterator[Problem]:
    """A rule keeps quiet about a row if it reads a cell already known to be wrong, so that one slip is one problem."""
    wrong = {(problem.file, problem.row, problem.column) for problem in known}
    checks: dict[str, list[pa.Check]] = {}
    for number, rule in enumerate(rules):
        checks.setdefault(rule.column, []).append(_check(rule, str(number)))
    schema = pa.DataFrameSchema({column: pa.Column(checks=its, nullable=True) for column, its in checks.items()})
    in_context: dict[str, pl.DataFrame] = {}
    for index, column, name in _failures(schema, rows):
        rule = rules[int(name)]
        if name not in in_context:
            in_context[name] = rows if rule.context is None else rows.with_columns(context=rule.context)
        row = in_context[name].row(index, named=True)
        if not any((row["file"], row["row"], read) in wrong for read in rule.broken.meta.root_names()):
            yield _problem(row, column, rule.message if isinstance(rule.message, str) else rule.message(row))


def _check(rule: Rule, name: str) -> pa.Check:
    holds = ~rule.broken.fill_null(False)
    return pa.Check(lambda data: data.lazyframe.with_columns(holds=holds).select("holds"), error=name, ignore_na=False)


def _failures(schema: pa.DataFrameSchema, rows: pl.DataFrame) -> list[tuple[int, str, str]]:
    try:
        if rows.height:
            schema.validate(rows, lazy=True)
    except SchemaErrors as errors:
        failures: list[tuple[int, str, str]] = errors.failure_cases.select("index", "column", "check").rows()
        if any(index is None for index, _, _ in failures):
            raise  # not a fault of any row, but of the check
        return failures
    return []


def _problem(row: Row, column: str, message: str) -> Problem:
    return Problem(file=row["file"], row=row["row"], column=column, value=shown(row[column]), message=message)


def shown(value: object) -> str | None:
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    if isinstance(value, date):
        return f"{value:%Y-%m}"
    return None if value is None else str(value)
