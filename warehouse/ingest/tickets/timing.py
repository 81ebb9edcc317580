"""The day and month that a ticket counts in."""

import polars as pl

from schemas.inputs.cells import NO_YEAR
from schemas.problems import Problem
from schemas.settings import InputSettings
from warehouse.ingest.tickets.findings import Findings

_ISSUE, _TRAVEL = pl.col("issue_date"), pl.col("travel_date")


def with_days(rows: pl.DataFrame, settings: InputSettings, found: Findings) -> pl.DataFrame:
    """By issue, or by travel if the settings say so. Where a row has only the other date, that stands in."""
    if rows.select((pl.min_horizontal(_ISSUE.min(), _TRAVEL.min()).dt.year() == NO_YEAR).any()).item():
        rows = _with_years(rows, settings.year)
    by_travel = settings.month_of == "travel"
    if by_travel and found.titles and "travel_date" not in found.titles:
        message = 'has no travel date, but month_of = "travel". Name its column as travel_date under [input.columns].'
        found.errors.append(Problem(file=found.file, message=message))
    first, second = ("travel_date", "issue_date") if by_travel else ("issue_date", "travel_date")
    # A bare month column does not say what it is the month of, so a date comes first.
    rows = rows.with_columns(day=pl.coalesce(first, pl.when(pl.col("month").is_null()).then(second)))
    column = next((name for name in (first, "month", second) if name in found.titles), "month")
    message = "has no year, and nothing in its row gives one. Set it like year = 2026 under [input] in tco.toml."
    found.refuse(rows, pl.col("day").dt.year() == NO_YEAR, column, message)
    month = pl.col("day") - pl.duration(days=pl.col("day").dt.day() - 1)
    rows = rows.with_columns(month=pl.coalesce(month, "month"))
    faulty = [error.row for error in found.errors if error.column == found.titles.get(second)]
    found.refuse(rows, pl.col("month").is_null() & ~pl.col("row").is_in(faulty), column, "is blank. Fill it in.")
    return rows


def _with_years(rows: pl.DataFrame, year: int | None) -> pl.DataFrame:
    """A flight is the first such day after its ticket's issue. The setting is the year of issue."""

    def dated(day: pl.Expr) -> pl.Expr:
        return pl.when(day.dt.year() != NO_YEAR).then(day)

    def in_year(day: pl.Expr, year: pl.Expr) -> pl.Expr:
        moved = day.dt.offset_by(pl.format("{}y", year - NO_YEAR))
        return pl.coalesce(dated(day), moved, day)

    turns = (_TRAVEL.dt.strftime("%m%d") < _ISSUE.dt.strftime("%m%d")).cast(pl.Int32)
    setting = pl.coalesce(pl.col("month").dt.year(), pl.lit(year, pl.Int32))
    rows = rows.with_columns(issue_date=in_year(_ISSUE, pl.coalesce(dated(_TRAVEL).dt.year() - turns, setting)))
    return rows.with_columns(travel_date=in_year(_TRAVEL, pl.coalesce(dated(_ISSUE).dt.year() + turns, setting)))
