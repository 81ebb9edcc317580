"""A ticket that is charged to several cost centres has a row for each. Its rows become one."""

import polars as pl

from schemas.inputs import IS_KEPT, REVERSES
from schemas.inputs.cells import is_repeated
from schemas.problems import Choice
from schemas.settings import InputSettings
from warehouse.ingest.tickets.export.privacy import is_private
from warehouse.ingest.tickets.export.unread import Unread
from warehouse.ingest.tickets.findings import Findings

_SAME = ("document", "transaction_type", "day", "origin", "destination", "routing", "segment", "travel_date")
_MONEY = ("amount", "taxes", "published_fare", "surcharge", "penalty")
_SHARE = pl.col("allocation_pct")
_ADD = Choice("input", "split_amounts", "add", "each has a part of the fare")
_REPEAT = Choice("input", "split_amounts", "repeat", "each has all of it")


def with_splits_joined(
    rows: pl.DataFrame, unread: list[Unread], settings: InputSettings, found: Findings
) -> pl.DataFrame:
    """Rows that differ in nothing are repeats, and the ledger counts them once."""
    if "allocation_pct" in found.titles:
        parts = rows.filter(
            pl.col("document").is_null(), IS_KEPT, _SHARE > 0, pl.when(_SHARE.max() > 1).then(100).otherwise(1) > _SHARE
        )
        message = "gives {rows} a part of a ticket, but no ticket number joins them, so each counts as a ticket."
        found.doubt("split_ticket", parts, "allocation_pct", message)
    shared = rows.filter(is_repeated(rows["document"].hash()), pl.col("document").is_not_null(), IS_KEPT)
    # A sale that is credited and billed again has not been split.
    shared = shared.filter(pl.len().over(_SAME) > 1, (REVERSES.sum().over("document") != 1) | REVERSES)
    if shared.is_empty():
        return rows
    is_whole = (
        _SHARE.sum().cast(pl.Float64).round(0).is_in([1.0, 100.0])
        & (_SHARE.count() == pl.len())
        & (_SHARE.max() < _SHARE.sum())
    )
    shared = shared.with_columns(
        is_allocated=is_whole.over(_SAME).fill_null(False),
        has_equal_shares=(_SHARE.n_unique() == 1).over(_SAME),
        has_equal_amounts=(pl.col("amount").n_unique() == 1).over(_SAME),
    )
    differing = [each for each in unread if shared.select((pl.col(each.name).n_unique().over(_SAME) > 1).any()).item()]
    differs = pl.any_horizontal(False, *(pl.col(each.name).n_unique().over(_SAME) > 1 for each in differing))
    allocated, others = shared.filter("is_allocated"), shared.filter(~pl.col("is_allocated") & differs)
    if settings.split_amounts:
        return _joined(rows, pl.concat([allocated, others])) if settings.split_amounts == "add" else rows

    if differing:
        title = next((each.title for each in differing if is_private(each.title)), differing[0].title)
        apart = Choice("input.columns", "document", "", "the number is a booking's or an invoice's")
        choices = (apart, _REPEAT) if is_private(title) else (_ADD, _REPEAT)
        message = "differs between {rows} that share a ticket number, and only the first of each counts."
        found.doubt("split_ticket", others, title, message, *choices)
    uneven = allocated.filter(~pl.col("has_equal_shares"))
    if uneven.height and uneven["has_equal_amounts"].all():
        return rows
    if uneven.is_empty():
        message = "splits tickets evenly over {rows}, whose amounts were added up."
        found.doubt("split_ticket", allocated.filter("has_equal_amounts"), "allocation_pct", message, _REPEAT, _ADD)
    return _joined(rows, allocated)


def _joined(rows: pl.DataFrame, parts: pl.DataFrame) -> pl.DataFrame:
    sums = (pl.when(pl.col(name).count() > 0).then(pl.col(name).sum()).over(_SAME) for name in _MONEY)
    tickets = parts.with_columns(*sums, row_count=pl.len().over(_SAME).cast(pl.Int32)).unique(_SAME, keep="first")
    others = rows.filter(~pl.col("row").is_in(parts["row"].implode()))
    return pl.concat([others, tickets.select(rows.columns)], how="vertical_relaxed").sort("row")
