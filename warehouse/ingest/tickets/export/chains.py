"""Flights that no ticket number joins: each starts where the one before it ended."""

import polars as pl

from schemas.inputs import IS_KEPT
from schemas.problems import QUESTION, Choice
from schemas.settings import InputSettings
from warehouse.ingest.tickets.columns import says
from warehouse.ingest.tickets.export.privacy import is_private
from warehouse.ingest.tickets.export.unread import Unread
from warehouse.ingest.tickets.findings import Findings

_REFERENCE = (
    "pnr|locator|reloc|(booking|reservation|confirmation|trip|order|invoice|itinerary) (ref|no>|nr|num|id>|code)|"
    "^booking$|^ref|buchungs(code|nummer)"
)
_OF_THE_TICKET = ("document", "issue_date", "month", "airline", "currency", "transaction_type", "original_document")
_AMOUNT = pl.col("amount")
_GOES_ON = pl.col("origin") == pl.col("destination").shift()


def with_continuations(rows: pl.DataFrame) -> pl.DataFrame:
    """A ticket's further flights may leave blank what the first has said. `chain` numbers such tickets."""
    has_no_price = _AMOUNT.is_null() | (_AMOUNT == 0)
    is_undated = pl.col("issue_date").is_null() & pl.col("issue_date").forward_fill().is_not_null()
    same_day = pl.col("issue_date").eq_missing(pl.col("issue_date").shift())
    continues = (is_undated & (_GOES_ON | _AMOUNT.is_null())) | (_GOES_ON & has_no_price & same_day)
    is_bare = pl.col("document").is_null() & pl.col("origin").is_not_null() & pl.col("destination").is_not_null()
    if not rows.select((is_bare & (has_no_price | pl.col("issue_date").is_null())).any()).item():
        return rows.with_columns(chain=pl.lit(None, pl.Int32))
    rows = rows.with_columns(
        continues=(continues & is_bare & IS_KEPT & pl.col("destination").shift().is_not_null()).fill_null(False)
    )
    continues = pl.col("continues")
    first = pl.when(~continues).then(pl.int_range(pl.len())).forward_fill()
    return rows.with_columns(
        *(pl.coalesce(name, pl.col(name).gather(first)) for name in (*_OF_THE_TICKET, "left_out")),
        amount=pl.when(continues).then(_AMOUNT.fill_null(0)).otherwise(_AMOUNT),
        chain=pl.when(continues | continues.shift(-1, fill_value=False)).then(pl.col("row").gather(first)),
    ).drop("continues")


def with_chains(rows: pl.DataFrame, unread: list[Unread], settings: InputSettings, found: Findings) -> pl.DataFrame:
    """They are one ticket or several, which only the user can tell."""
    is_loose = pl.all_horizontal(pl.col("document", "segment", "chain").is_null()) & pl.col("origin").is_not_null()
    loose = rows.filter(is_loose, IS_KEPT, pl.col("tickets") == 1)
    reference = next((each for each in unread if says(each.title, _REFERENCE)), None)
    if loose.height < 2 or settings.flight_amounts == "separate":
        return rows
    flights = _by_reference(loose, reference, unread) if reference else _in_a_row(loose)
    if flights.is_empty():
        return rows
    if settings.flight_amounts:
        chains = flights.select("row", "chain")
        return rows.update(chains, on="row", maintain_order="left")
    is_alike = flights.select((_AMOUNT.n_unique().over("chain") == 1).mean()).item() > 0.5
    choices = (
        Choice("input", "flight_amounts", "repeat", "each has its ticket's whole fare"),
        Choice("input", "flight_amounts", "add", "their amounts add up to it"),
        Choice("input", "flight_amounts", "separate", "each is a ticket of its own"),
    )
    message = "has {rows} whose flights chain into trips, but no ticket number joins them, so each counts as a ticket."
    kind = QUESTION if is_alike else "flights_chain"
    found.doubt(kind, flights, reference.title if reference else "", message, *choices[not is_alike :])
    return rows


def _by_reference(loose: pl.DataFrame, reference: Unread, unread: list[Unread]) -> pl.DataFrame:
    """A booking for two has each flight twice."""
    booking = [
        reference.name,
        "transaction_type",
        "issue_date",
        *(each.name for each in unread if is_private(each.title)),
    ]
    loose = loose.drop_nulls(reference.name).with_columns(
        nth=pl.col("row").cum_count().over(*booking, "origin", "destination")
    )
    loose = loose.with_columns(chain=pl.col("row").min().over(*booking, "nth"))
    joins_up = pl.col("origin").is_in(pl.col("destination").implode()).any().over("chain")
    return loose.filter(pl.len().over("chain") > 1).filter(joins_up)


def _in_a_row(loose: pl.DataFrame) -> pl.DataFrame:
    """Some rows of any file chain by chance, so it takes a good part of them."""
    same = (pl.col(name).eq_missing(pl.col(name).shift()) for name in ("issue_date", "transaction_type"))
    is_flight = pl.col("trip").ne_missing("return") & (pl.col("row") == pl.col("row").shift() + 1)
    is_bought_together = pl.col("issue_date").is_not_null() | (_AMOUNT.shift() == _AMOUNT)
    loose = loose.with_columns(
        goes_on=pl.all_horizontal(_GOES_ON, is_flight, is_bought_together, *same).fill_null(False)
    )
    if 3 * loose["goes_on"].sum() < loose.height:
        return loose.clear()
    # A trip ends when it is home again.
    chains, home, first = [], None, 0
    for row, origin, goes_on in loose.select("row", "origin", "goes_on").rows():
        if not goes_on or origin == home:
            home, first = origin, row
        chains.append(first)
    return loose.with_columns(chain=pl.Series(chains, dtype=pl.Int32)).filter(pl.len().over("chain") > 1)
