"""What was bought, as the warehouse keeps it: every row of every file, whichever form the file had."""

from enum import StrEnum

import polars as pl

from schemas.inputs.columns import NUMBER

_NAME = pl.Categorical()
NO_TICKETS = pl.DataFrame(
    schema={
        "file": _NAME,
        "row": pl.Int32,
        "month": pl.Date,
        "day": pl.Date,
        "airline": _NAME,
        "origin": _NAME,
        "destination": _NAME,
        "cabin": _NAME,
        "trip": _NAME,
        "tickets": pl.Int32,
        "amount": NUMBER,
        "currency": _NAME,
        "document": pl.String,
        "transaction_type": _NAME,
        "original_document": _NAME,
        "left_out": _NAME,
        "row_count": pl.Int32,
        "issue_date": pl.Date,
        "travel_date": pl.Date,
        "booking_class": _NAME,
        "fare_basis": _NAME,
        "point_of_sale": _NAME,
        "tour_code": _NAME,
        "published_fare": NUMBER,
        "surcharge": NUMBER,
        "penalty": NUMBER,
        "conjunction": _NAME,
    }
)
"""Only a ticket has a `day`, not a month's sum. `row_count` is above 1 where the file gave each flight a row.

`published_fare` and `surcharge` are in the row's currency, with the sign of its `amount`. A `penalty` is above zero.
`conjunction` lists a ticket's further numbers, with spaces between them.

What one `row` of a file holds beside its main event has a `row_count` of 0. That is a penalty, left out as a fee, or a
further ticket that a refund names, whose money is all in the first. A filtered row has a `transaction_type` only if it
is to count after all where its sale does.
"""

BOUGHT = ("airline", "origin", "destination", "cabin", "trip")
FARE_DETAILS = ("booking_class", "fare_basis", "point_of_sale", "tour_code", "published_fare", "surcharge", "penalty")


class Kind(StrEnum):
    SALE = "SALE"
    REFUND = "REFUND"
    VOID = "VOID"
    EXCHANGE = "EXCHANGE"


class Outcome(StrEnum):
    """What became of a row. All but the first are reasons to leave it out."""

    KEPT = "kept"
    NOTE = "total or note"
    FILTERED = "filtered"
    NOT_A_FLIGHT = "not a flight"
    FEE = "fee"
    REPEATED = "repeated"
    VOID = "void"
    NO_SALE = "sale unknown"
    NO_ROUTE = "no route"


def label(word: str | None) -> pl.Expr:
    return pl.lit(word and str(word), _NAME)


def is_a(kind: Kind) -> pl.Expr:
    return pl.col("transaction_type").eq_missing(str(kind))


IS_KEPT = pl.col("left_out").is_null()
PRICE = pl.col("amount").cast(pl.Float64) / pl.col("tickets")
"""Of one ticket, near enough to compare."""
REVERSES = is_a(Kind.REFUND) | is_a(Kind.VOID)
FOLLOWS_A_TICKET = is_a(Kind.VOID) | (
    (is_a(Kind.REFUND) | is_a(Kind.EXCHANGE)) & pl.any_horizontal(pl.col("document", "original_document").is_not_null())
)
"""Such a row need not repeat what the ticket that it names has said."""


def as_tickets(rows: pl.DataFrame) -> pl.DataFrame:
    """With exactly the columns above. A missing one is blank."""
    blank = {name: pl.lit(1 if name == "row_count" else None) for name in NO_TICKETS.columns}
    return rows.select(
        (pl.col(name) if name in rows.columns else blank[name]).cast(dtype).alias(name)
        for name, dtype in NO_TICKETS.schema.items()
    ).head(rows.height)
