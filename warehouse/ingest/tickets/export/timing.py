"""The day and month that a ticket counts in."""

from datetime import date

import polars as pl

from schemas.inputs import IS_KEPT
from schemas.inputs.cells import NO_YEAR
from schemas.problems import Choice, Problem
from schemas.settings import InputSettings
from tco_model.data import add_months
from warehouse.ingest.remarks import year_in
from warehouse.ingest.tickets.export.headings import Remarks
from warehouse.ingest.tickets.findings import Findings

_DATES = ("issue_date", "travel_date", "month")
_LONGEST_PAUSE_MONTHS = 6
_ISSUE, _TRAVEL = pl.col("issue_date"), pl.col("travel_date")


def with_days(
    rows: pl.DataFrame, remarks: Remarks, settings: InputSettings, found: Findings, *, is_ours: bool
) -> pl.DataFrame:
    """By issue, or by travel if the settings say so. Where a row has only the other date, that stands in."""
    if rows.select((pl.min_horizontal(pl.col(_DATES).min()).dt.year() == NO_YEAR).any()).item():
        in_title = year_in(*(found.titles.get(name, "") for name in _DATES))
        rows = _with_years(rows, settings.year or in_title or remarks.year)
    by_travel = settings.month_of == "travel"
    if by_travel and found.titles and "travel_date" not in found.titles:
        message = 'has no travel date, but month_of = "travel". Name its column as travel_date under [input.columns].'
        found.errors.append(Problem(file=found.file, message=message))
    first, second = ("travel_date", "issue_date") if by_travel else ("issue_date", "travel_date")
    # A bare month column does not say what it is the month of, so in an export a date comes first.
    day = pl.lit(None, pl.Date) if is_ours else pl.coalesce(first, pl.when(pl.col("month").is_null()).then(second))
    rows = rows.with_columns(day=day)
    column = next((name for name in (first, "month", second) if name in found.titles), "month")
    year = Choice("input", "year", year_in(*remarks.names) or date.today().year)
    message = (
        f"has no year. Add a Year column or, if all rows are of one calendar year, set it like {year} in tco.toml."
    )
    found.refuse(
        rows, pl.coalesce("day", "month").dt.year() == NO_YEAR, column, message, [year] * (not remarks.spans_years)
    )
    month = pl.col("day") - pl.duration(days=pl.col("day").dt.day() - 1)
    rows = rows.with_columns(month=pl.coalesce(month, "month"))
    faulty = [error.row for error in found.errors if error.column == found.titles.get(second)]
    found.refuse(rows, pl.col("month").is_null() & ~pl.col("row").is_in(faulty), column, "is blank. Fill it in.")
    return rows


def _with_years(rows: pl.DataFrame, year: int | None) -> pl.DataFrame:
    """A flight is the first such day after its ticket's issue. A year from elsewhere is that of issue."""

    def dated(day: pl.Expr) -> pl.Expr:
        return pl.when(day.dt.year() != NO_YEAR).then(day)

    def in_year(day: pl.Expr, year: pl.Expr) -> pl.Expr:
        moved = day.dt.offset_by(pl.format("{}y", year - NO_YEAR))
        return pl.coalesce(dated(day), moved, day)

    turns = (_TRAVEL.dt.strftime("%m%d") < _ISSUE.dt.strftime("%m%d")).cast(pl.Int32)
    rows = rows.with_columns(month=in_year(pl.col("month"), pl.coalesce("year", pl.lit(year, pl.Int32))))
    setting = pl.coalesce(dated(pl.col("month")).dt.year(), "year", pl.lit(year, pl.Int32))
    rows = rows.with_columns(issue_date=in_year(_ISSUE, pl.coalesce(dated(_TRAVEL).dt.year() - turns, setting)))
    return rows.with_columns(travel_date=in_year(_TRAVEL, pl.coalesce(dated(_ISSUE).dt.year() + turns, setting)))


def question_stray_dates(rows: pl.DataFrame, found: Findings) -> None:
    kept = rows.lazy().filter(IS_KEPT)
    months = kept.select("month").unique().drop_nulls().sort("month").collect(engine="streaming")
    if months.height > 1 and months["month"][-1] > add_months(months["month"][-2], _LONGEST_PAUSE_MONTHS):
        month = months["month"][-1]
        message = (
            f"has {{rows}} in {month:%Y-%m}, long after the rest, and a run plans from the newest month on. "
            "Check the year."
        )
        found.doubt("stray_date", rows.filter(IS_KEPT, pl.col("month") == month), "", message)
