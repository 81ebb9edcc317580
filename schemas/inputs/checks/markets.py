"""Rules that hold every table to the demand table's level of detail."""

from collections.abc import Iterator

import polars as pl

from schemas.inputs.checks.rule import Rule
from tco_model import Market

TRIP = pl.col("trip").fill_null("return")


def market_key(detail: list[str]) -> list[pl.Expr]:
    return [TRIP if column == "trip" else pl.col(column) for column in detail]


def as_detailed_as_demand(detail: list[str]) -> Iterator[Rule]:
    for column in (column for column in ("origin", "cabin") if column in detail):
        reason = f"markets are planned by {column}"
        yield _nowhere_in_file(column, f"is not given in this file, but {reason}. Add the column.")
        blank = pl.col(column).is_null()
        yield Rule(column, blank & ~blank.all().over("file"), f"is blank, but {reason}. Fill it in.")


def tells_trips_apart() -> Rule:
    return _nowhere_in_file("trip", "is not given in this file, but one-way trips are planned. Add the column.")


def comparable_fares(detail: list[str]) -> Iterator[Rule]:
    """Unlike tickets, fares cannot be rolled up: a business fare is no rival to an economy one."""
    for column in (column for column in ("origin", "cabin") if column not in detail):
        yield Rule(
            column,
            pl.col(column) != pl.col(column).drop_nulls().first().over(market_key(detail)),
            f"differs from other fares in this market, but demand is not split by {column}. Add {column} to demand.",
        )
    if "trip" not in detail:
        yield Rule("trip", TRIP == "one_way", "has no match in a demand table without trips. Add trip to demand.")


def addable_baseline(detail: list[str]) -> Iterator[Rule]:
    """Tickets can be rolled up. Shares cannot be added to tickets, nor to the shares of another cabin."""
    market, is_share = market_key(detail), pl.col("share_pct").is_not_null() & pl.col("tickets").is_null()
    counted = (pl.col("tickets").is_not_null() & pl.col("share_pct").is_null()).any().over(market)
    yield Rule("share_pct", is_share & counted, "is in a market whose other rows give tickets. Use one of the two.")
    for column in (column for column in Market._fields if column not in detail):
        yield Rule(
            column,
            is_share & (pl.col(column) != pl.col(column).drop_nulls().first().over(market)),
            f"splits this market's shares, but markets are not planned by {column}. Give tickets instead.",
        )


def measurable_scopes(detail: list[str]) -> Iterator[Rule]:
    for column in (column for column in Market._fields if column not in detail):
        filled = TRIP == "one_way" if column == "trip" else pl.col(column).is_not_null()
        yield Rule(column, filled, f"cannot be measured, as demand is not split by {column}. Add {column} to demand.")


def _nowhere_in_file(column: str, message: str) -> Rule:
    """Reported once, on the file's first row."""
    first = pl.col("row") == pl.col("row").min().over("file")
    return Rule(column, first & pl.col(column).is_null().all().over("file"), message)
