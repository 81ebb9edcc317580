"""The published rows that one report is made of."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

import polars as pl

from schemas.problems import BadInputError, Problem
from schemas.published import PUBLISHED
from schemas.rows import Row, Tables
from schemas.settings import BASE
from tco_model.data import add_months
from warehouse.present.reports.figures import Figure, Style
from warehouse.workspace import Workspace

_IN_EVERY_RELEASE = ("runs", "tco", "plan", "airlines", "alliances", "tiers", "savings", "actuals", "quality")


@dataclass(frozen=True)
class Report:
    """One contract year, as of one month. A run that settles a year and opens the next has two."""

    tables: Tables
    year_start: date
    as_of: date
    closed: bool
    currency: str

    @property
    def name(self) -> str:
        return f"tco-{self.as_of:%Y-%m}{'-settled' if self.closed else ''}"

    @property
    def year(self) -> str:
        """Like 2026, or 2026/27."""
        first, last = self.year_start, add_months(self.year_start, 11)
        return f"{first:%Y}" if first.year == last.year else f"{first:%Y}/{last:%y}"

    def rows(self, table: str) -> list[Row]:
        return self.tables[table].filter(year_start=self.year_start, as_of=self.as_of).to_dicts()

    def base(self, table: str) -> list[Row]:
        return self.tables[table].filter(year_start=self.year_start, as_of=self.as_of, scenario=BASE).to_dicts()

    def so_far(self, table: str, dated: str = "as_of") -> list[Row]:
        """The year's rows up to this report's month."""
        rows = self.tables[table].filter(pl.col(dated) <= self.as_of, year_start=self.year_start)
        return rows.sort(dated, maintain_order=True).to_dicts()

    @cached_property
    def total(self) -> Row:
        return self.base("tco")[0]

    @cached_property
    def savings(self) -> Row:
        return self.rows("savings")[0]

    @cached_property
    def plan(self) -> list[Row]:
        return self.base("plan")

    @cached_property
    def other_year(self) -> "Report | None":
        """The year that the same run settled, or opened."""
        return next(iter(reports_in(self.tables, pl.col("as_of") == self.as_of, pl.col("closed") != self.closed)), None)

    @cached_property
    def previous(self) -> "Report | None":
        """The last plan before this one, even if it was last year's."""
        return next(reversed(reports_in(self.tables, pl.col("as_of") < self.as_of, ~pl.col("closed"))), None)

    def money(self, amount: Decimal, style: Style = Style.MONEY) -> str:
        """For a sentence."""
        return f"{self.currency}\N{NO-BREAK SPACE}{Figure(amount, style)}"


def reports_in(tables: Tables, *conditions: pl.Expr) -> list[Report]:
    """Of the runs that meet the conditions, from the oldest."""
    runs = tables["runs"].filter(*conditions).sort("as_of", "year_start")
    return [Report(tables, *run) for run in runs.select("year_start", "as_of", "closed", "currency").rows()]


def read_published(workspace: Workspace) -> Tables:
    """In today's shape: a table or a column that an earlier release did not publish is empty."""

    def refusal(name: str, fault: str) -> BadInputError:
        file = workspace.name_of(workspace.published / f"{name}.parquet")
        message = f"{fault}. `tco run` publishes the tables that the reports are made of."
        return BadInputError([Problem(file=file, message=message)])

    tables = {}
    for name, table in PUBLISHED.items():
        path = workspace.published / f"{name}.parquet"
        try:
            found = [pl.read_parquet(path.read_bytes())] if name in _IN_EVERY_RELEASE or path.exists() else []
        except (FileNotFoundError, pl.exceptions.PolarsError) as error:
            raise refusal(name, "is missing" if isinstance(error, FileNotFoundError) else "is damaged") from None
        tables[name] = pl.concat([table.types.to_frame(), *found], how="diagonal_relaxed")
    for name in ("tco", "savings"):
        if {*tables[name]["run_id"]} != {*tables["runs"]["run_id"]}:
            raise refusal(name, "is from other runs than runs.parquet")
    return tables
