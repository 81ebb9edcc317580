"""A ticket's further flights may have rows that leave blank what its first row has said."""

import polars as pl

from schemas.inputs.cells import TEXT, per_text
from warehouse.ingest.tickets.routings import ROUTE, ends_of

_OF_THE_FLIGHT = ("row", *ROUTE, "segment", "travel_date", "return_date", "cabin")
_MONEY = (
    "amount",
    "total",
    "taxes",
    "refund_amount",
    "exchange_amount",
    "published_fare",
    "surcharge",
    "second_surcharge",
    "penalty",
)


def with_continuations(cells: pl.DataFrame) -> pl.DataFrame:
    """Fills them in, before any filter sees them. `chain` numbers such tickets."""
    blank = pl.Series([None], dtype=pl.Categorical).new_from_index(0, cells.height)

    def column(name: str) -> pl.Series:
        return cells[name] if name in cells.columns else blank

    has_no_price = ~per_text(column("amount"), TEXT.str.contains("[1-9]")).fill_null(False)
    issued, document = column("issue_date"), column("document")
    is_undated = issued.is_null() & (issued.null_count() < cells.height)
    is_blank = is_undated | column("amount").is_null()
    if not (is_blank | (has_no_price & document.is_null())).any():
        return cells.with_columns(chain=pl.lit(None, pl.Int32))

    first, last = ends_of(column("routing"))
    origin, destination = column("origin").fill_null(first), column("destination").fill_null(last)
    goes_on = (origin == destination.shift()).fill_null(False)
    same_day = issued.eq_missing(issued.shift())
    is_further = (is_undated & (goes_on | column("amount").is_null())) | (goes_on & has_no_price & same_day)
    is_bare = document.is_null() | (is_blank & document.eq_missing(document.shift()))
    is_flight = (origin != destination).fill_null(False)
    continues = pl.lit(is_further & is_bare & is_flight & is_flight.shift(fill_value=False))
    head = pl.when(~continues).then(pl.int_range(pl.len())).forward_fill()
    return cells.with_columns(
        *(
            pl.coalesce(name, pl.col(name).gather(head))
            for name in cells.columns
            if name not in (*_OF_THE_FLIGHT, *_MONEY)
        ),
        amount=pl.coalesce("amount", pl.when(continues).then(pl.lit("0", pl.Categorical))),
        chain=pl.when(continues | continues.shift(-1, fill_value=False)).then(pl.col("row").gather(head)),
    )
