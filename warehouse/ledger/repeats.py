"""Rows that tell of the same event, in one file or in several: the earliest counts."""

from collections.abc import Iterator
from datetime import date

import polars as pl

from schemas.inputs import IS_KEPT, REVERSES, Kind, Outcome, is_a, label
from schemas.problems import MOST_PROBLEMS, Problem

_ANOTHER_BOOKING = 'and counts once. If it is a booking\'s reference, set document = "" under [input.columns].'
_REBILLED = "and counts once, beside its refund. If it was billed again, blank this row's number."


def once(rows: pl.DataFrame) -> pl.DataFrame:
    """One row of a `key` and type counts. So does a further refund or exchange for another amount, and a rebill."""
    rows = rows.with_columns(rebilled=_is_rebilled())
    event = ["key", "transaction_type", "left_out", "rebilled"]
    same_amount = ~pl.struct(*event, "amount").is_first_distinct()
    restated = pl.col("file") != pl.col("file").first().over(*event, "month")
    can_recur = is_a(Kind.REFUND) | is_a(Kind.EXCHANGE)
    again = pl.when(can_recur).then(same_amount | restated).otherwise(~pl.struct(event).is_first_distinct())
    repeated = (again | _is_under_another_type()) & pl.col("key").is_not_null()
    return rows.with_columns(left_out=pl.coalesce("left_out", pl.when(repeated).then(label(Outcome.REPEATED))))


def doubtful_repeats(rows: pl.DataFrame) -> Iterator[tuple[date, Problem]]:
    event = ["key", "transaction_type"]
    rows = rows.with_columns(reversed=_follows_a_reversal())
    counted = rows.filter(IS_KEPT).unique(event, keep="first")
    repeats = rows.filter((pl.col("left_out") == Outcome.REPEATED) & ~pl.col("rebilled"))
    pairs = repeats.join(counted, on=event, suffix="_kept", maintain_order="left")
    differs = pl.any_horizontal(pl.col(name) != pl.col(f"{name}_kept") for name in ("month", "tickets", "amount"))
    in_one_export = (pl.col("file") == pl.col("file_kept")) & pl.col("day").is_not_null()
    doubt = (
        pl.when(differs)
        .then(pl.lit("with other figures. Only that row counts."))
        .when(in_one_export & pl.col("document").str.contains("[A-Z]"))
        .then(pl.lit(_ANOTHER_BOOKING))
        .when(in_one_export & is_a(Kind.SALE) & pl.col("reversed"))
        .then(pl.lit(_REBILLED))
    )
    for pair in pairs.with_columns(doubt=doubt).drop_nulls("doubt").head(MOST_PROBLEMS).iter_rows(named=True):
        message = f"is also in {pair['file_kept']}, row {pair['row_kept']}, {pair['doubt']}"
        place = {"file": pair["file"], "row": pair["row"], "column": "document", "value": pair["document"]}
        yield pair["month"], Problem(**place, kind="document_differs", message=message)


def _follows_a_reversal() -> pl.Expr:
    return REVERSES.cum_sum().over("key", "file") > 0


def _is_rebilled() -> pl.Expr:
    """Credited and, on a later day than the sale's, sold again: to another cost centre, say."""
    sale = is_a(Kind.SALE)
    return (sale & _follows_a_reversal() & (pl.col("day") > pl.when(sale).then("day").min().over("key"))).fill_null(
        False
    )


def _is_under_another_type() -> pl.Expr:
    """A file without types shows another's exchange as a sale, and its void as a refund."""
    exchanged_in = pl.when(is_a(Kind.EXCHANGE)).then("file").drop_nulls().first().over("key", "month", "amount")
    first_reversal = pl.when(REVERSES).then("transaction_type").drop_nulls().first().over("key")
    as_sale = is_a(Kind.SALE) & (pl.col("file") != exchanged_in)
    return (as_sale | (REVERSES & (pl.col("transaction_type") != first_reversal))).fill_null(False)
