"""Ticket-level extracts, whose rows are told apart by their document and transaction type."""

import polars as pl

from schemas.problems import Problem

# A spreadsheet that takes a ticket number for a quantity saves it like 1.25E+12, and many tickets become one.
_ROUNDED = pl.col("document").str.contains(r"^\d([.,]\d+)?E\+\d+$")
# "n/a" and the like stand for no document, not for one that many tickets share.
_NUMBERED = pl.col("document").str.contains("[1-9]")


def with_document_keys(rows: pl.DataFrame) -> tuple[pl.DataFrame, list[Problem]]:
    """A refund repeats its sale's document, so a row without a transaction type takes one from its sign."""
    message = "has lost digits, so such rows all count, even if repeated. Export the column as text."
    warnings = [
        Problem(file=file, row=row, column="document", value=value, kind="rounded_document", message=message)
        for file, row, value in rows.filter(_ROUNDED).select("file", "row", "document").head(1).rows()
    ]
    by_sign = pl.when((pl.col("tickets") < 0) | (pl.col("amount") < 0)).then(pl.lit("REFUND")).otherwise(pl.lit("SALE"))
    keyed = rows.with_columns(document=pl.when(~_ROUNDED & _NUMBERED).then("document")).with_columns(
        transaction_type=pl.coalesce("transaction_type", pl.when(pl.col("document").is_not_null()).then(by_sign))
    )
    return keyed, warnings


def is_ticket_level(rows: pl.DataFrame) -> bool:
    return rows["document"].is_not_null().any()
