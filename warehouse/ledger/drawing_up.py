"""Draws up the ledger from the rows of every file in force.

It includes those that only the warehouse still holds, so a new alias or rate holds for them too.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import polars as pl

from schemas.inputs import BOUGHT, IS_KEPT, NO_TICKETS, PRICE, Outcome, no_rows
from schemas.problems import Problem
from schemas.settings import Settings
from warehouse.ingest import TableFile
from warehouse.ledger.documents import is_related, match_documents
from warehouse.ledger.lookups import Lookups, renamed_in
from warehouse.ledger.names import Names, PublishedNames
from warehouse.ledger.overlaps import without_overlaps
from warehouse.ledger.rates import Rates, converted


@dataclass(frozen=True)
class Ledger:
    """`bought` is the bsp table, summed by file, month, airline and market. A warning comes with its month.

    `sales` are those of its rows that show a price: no refunds, exchanges, voided or free tickets. `prices` has
    them by currency too, with the `amount` and the `dearest` ticket as they were read, beside what was `counted`.
    """

    bought: pl.DataFrame
    sales: pl.DataFrame
    prices: pl.DataFrame
    reconciliation: pl.DataFrame
    warnings: list[tuple[date, Problem]]
    errors: list[Problem]
    lookups: Lookups

    def reconciled_before(self, month: date) -> pl.DataFrame:
        return self.reconciliation.filter((pl.col("month") < month).fill_null(True))

    def warnings_between(self, first: date, stop: date) -> list[Problem]:
        """Those of a run as of `stop`, for the year that starts in `first`."""
        own = [warning for month, warning in self.warnings if month and first <= month < stop]
        return [*own, *self.lookups.warnings(first, stop)]


def draw_up(
    extracts: Sequence[TableFile], terms: Mapping[str, pl.DataFrame], settings: Settings, published: PublishedNames
) -> Ledger:
    files, overlaps = without_overlaps(extracts)
    rows = pl.concat([NO_TICKETS, *files], rechunk=False)
    rows = rows.with_columns(
        counted="amount", rate_month="month", shows_a_price=(pl.col("tickets") > 0) & (pl.col("amount") > 0)
    )
    related = is_related(rows)
    numbered, rates = rows.filter(related), Rates(terms["rates"], settings.currency)
    names = Names(settings, terms, published, numbered)
    matched, repeats = match_documents(numbered, names)
    sums = pl.concat([_summed(rows.lazy().filter(~pl.lit(related))), _summed(matched.lazy())])
    # What a faulty row would have added is unknown, and the fault has been reported.
    sums = sums.filter(~IS_KEPT | pl.all_horizontal(pl.col("month", "airline", "destination").is_not_null()))
    sums, conversions, missing_rates = converted(sums.sort("file", "row"), rates)

    kept = names.applied(sums.filter(IS_KEPT))
    return Ledger(
        bought=_by_market(kept),
        sales=_by_market(priced := kept.filter("shows_a_price")),
        prices=priced.select("file", "row", "month", "currency", *BOUGHT, "tickets", "amount", "counted", "dearest"),
        reconciliation=_reconciled(sums, settings.currency),
        warnings=[*overlaps, *repeats],
        errors=[*missing_rates, *names.unknown_prefixes(kept)],
        lookups=Lookups(renamed_in(kept), conversions, rates, terms["fares"]),
    )


def _summed(rows: pl.LazyFrame) -> pl.DataFrame:
    groups = rows.group_by("file", "month", "rate_month", "currency", "left_out", "shows_a_price", *BOUGHT)
    counts = pl.col("row_count", "tickets").cast(pl.Int64).sum()
    sums = groups.agg(pl.min("row"), counts, pl.sum("amount", "counted"), dearest=PRICE.max())
    return sums.collect(engine="streaming").cast({pl.Categorical: pl.String})


def _by_market(sums: pl.DataFrame) -> pl.DataFrame:
    groups = sums.group_by("file", "month", *BOUGHT, maintain_order=True)
    rows = groups.agg(pl.min("row"), pl.sum("tickets"), amount=pl.sum("counted"))
    return pl.concat([no_rows("bsp"), rows], how="diagonal_relaxed").cast(no_rows("bsp").schema)


def _reconciled(sums: pl.DataFrame, currency: str) -> pl.DataFrame:
    """Every row has one outcome, so the outcomes add up to what was read."""
    outcome = pl.col("left_out").fill_null(str(Outcome.KEPT)).alias("outcome")
    groups = sums.group_by("file", "month", pl.col("currency").fill_null(currency).alias("file_currency"), outcome)
    return groups.agg(
        rows=pl.sum("row_count"),
        amount=pl.sum("amount"),
        counted_tickets=pl.col("tickets").filter(IS_KEPT).sum(),
        counted_amount=pl.col("counted").filter(IS_KEPT).sum(),
    ).sort("file", "month", "file_currency", "outcome")
