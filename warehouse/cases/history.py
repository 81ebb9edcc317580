"""What was bought, in the shapes that the forecast and the baseline take."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from hashlib import sha256

import polars as pl

from schemas.inputs import BOUGHT, market_of
from schemas.problems import Problem
from schemas.words import counted
from tco_model import Case, Flown, Market
from tco_model.data import add_months, months_between
from tco_model.demand import Baseline, Forecast, History, Months, Weights, choose_baseline, forecast
from warehouse.cases.staging import Staged, between, net_flown
from warehouse.validate import Inputs

_ENOUGH_TO_TELL, _THIN_SHARE = 50, 0.1


def by_month(rows: pl.DataFrame) -> dict[date, tuple[Flown, ...]]:
    return {its["month"][0]: net_flown(its) for its in rows.partition_by("month")}


def forecast_of(staged: Staged, start: date, as_of: date) -> Forecast:
    last_year, this_year = _months(staged.last_year, add_months(start, -12)), _months(staged.flown, start)
    return forecast(last_year, this_year, months_gone=len(months_between(start, as_of)))


def months_bought(staged: Staged, start: date) -> History:
    """Of last year and this one."""
    years = _months(staged.last_year, add_months(start, -12)), _months(staged.flown, start)
    return [months[number] for months in years for number in sorted(months)]


def baseline_of(case: Case, staged: Staged) -> tuple[Baseline, list[Problem]]:
    """With a warning for each row of the buyer's own table that drops out, as that may be a slip."""
    baseline = choose_baseline(case, _weights(staged.baseline, "weight"), _weights(staged.last_year, "tickets"))
    dropped, message = set(baseline.dropped), "{} has no fare or flown price in {}, so it drops out of the baseline."
    return baseline, [
        Problem(file=row["file"], row=row["row"], kind="baseline_dropped", message=message.format(*key))
        for row in staged.baseline.iter_rows(named=True)
        if (key := (row["airline"], market_of(row))) in dropped
    ]


def thin_months(staged: Staged) -> Iterator[Problem]:
    """An export often starts with a few stray tickets. The forecast would take those for a whole month."""
    months = pl.concat([staged.last_year, staged.flown]).group_by("month").agg(pl.sum("tickets")).sort("month")
    months = months.with_columns(usual=pl.median("tickets").cast(pl.Int64))
    thin = (pl.col("usual") >= _ENOUGH_TO_TELL) & (pl.col("tickets") < _THIN_SHARE * pl.col("usual"))
    for month, tickets, usual in months.filter(thin).rows():
        message = (
            f"{month:%Y-%m} has {counted(tickets, 'ticket')}, and a usual month {usual:,}. "
            "If its files are incomplete, costs and forecasts are too low."
        )
        yield Problem(kind="thin_month", message=message)


def tickets_digest(inputs: Inputs, first_year: date, as_of: date) -> str:
    """Covers what a run can see, the year before its first included, and not which files hold it.

    Warehouses keep these digests: another way to work them out would make every published month seem changed.
    """
    seen = between(inputs.ledger.bought, add_months(first_year, -12), as_of)
    rows = seen.group_by("month", *BOUGHT).agg(pl.sum("tickets", "amount"))
    return sha256(rows.sort(rows.columns).write_csv().encode()).hexdigest()


def _months(rows: pl.DataFrame, start: date) -> Months:
    months: dict[int, dict[Market, int]] = {}
    for row in rows.group_by("month", *Market._fields).agg(pl.sum("tickets")).iter_rows(named=True):
        months.setdefault((row["month"].month - start.month) % 12, {})[market_of(row)] = row["tickets"]
    return months


def _weights(rows: pl.DataFrame, column: str) -> Weights:
    totals = rows.group_by("airline", *Market._fields, maintain_order=True).agg(pl.sum(column))
    return {(row["airline"], market_of(row)): Fraction(row[column]) for row in totals.iter_rows(named=True)}
