"""What was looked up, told for the months that a run sees, so that later tickets never change its warnings."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import polars as pl

from schemas.inputs import in_force
from schemas.problems import Problem
from tco_model.data import add_months
from warehouse.ledger.rate_notes import rate_warnings
from warehouse.ledger.rates import Conversion, Rates

_COLUMNS = {"airlines": ("looked_up_airline",), "places": ("looked_up_origin", "looked_up_destination")}
_MOST_NAMES = 20


@dataclass(frozen=True)
class Lookups:
    renamed: pl.DataFrame
    conversions: list[Conversion]
    rates: Rates
    fares: pl.DataFrame

    def warnings(self, year_start: date, as_of: date) -> list[Problem]:
        """The year before counts too, as forecasts, fare estimates and the baseline come from it."""
        first, terms_of = add_months(year_start, -12), min(as_of, add_months(year_start, 11))
        renamed = self.renamed.filter(pl.col("month").is_between(first, as_of, closed="left"))
        tickets = [each for each in self.conversions if first <= each.month < as_of]
        return [*_names(renamed), *rate_warnings(self.rates, tickets, self.fares.filter(in_force(terms_of)), terms_of)]


def renamed_in(named: pl.DataFrame) -> pl.DataFrame:
    looked_up = pl.col(*(column for columns in _COLUMNS.values() for column in columns))
    return named.filter(pl.any_horizontal(looked_up.is_not_null())).select("month", "counted", looked_up)


def _names(renamed: pl.DataFrame) -> Iterator[Problem]:
    for section, columns in _COLUMNS.items():
        rows = renamed.filter(pl.any_horizontal(pl.col(columns).is_not_null()))
        if rows.is_empty():
            continue
        spend = rows.unpivot(columns, index="counted").drop_nulls("value").group_by("value").agg(pl.sum("counted"))
        names = spend.sort("counted", "value", descending=[True, False])["value"]
        more = f" and {len(names) - _MOST_NAMES:,} more" if len(names) > _MOST_NAMES else ""
        message = (
            f"{section.capitalize()} were looked up: {', '.join(names.head(_MOST_NAMES))}{more}. "
            f"A line under [input.{section}] comes first."
        )
        yield Problem(kind="looked_up", message=message, at_stake=round(abs(rows.select(pl.sum("counted")).item()), 2))
