"""Flights that no ticket number joins: each starts where the one before it ended."""

import polars as pl

from schemas.inputs import IS_KEPT
from schemas.problems import QUESTION, Choice
from schemas.settings import InputSettings
from warehouse.ingest.tickets.export.privacy import names_travellers
from warehouse.ingest.tickets.export.unread import Unread, booking_reference
from warehouse.ingest.tickets.findings import Findings
from warehouse.ingest.tickets.routings import ends_of

_AMOUNT = pl.col("amount")
_GOES_ON = pl.col("origin") == pl.col("destination").shift()


def with_chains(rows: pl.DataFrame, unread: list[Unread], settings: InputSettings, found: Findings) -> pl.DataFrame:
    """They are one ticket or several, which only the user can tell."""
    is_loose = pl.all_horizontal(pl.col("document", "segment", "chain").is_null()) & (pl.col("tickets") > 0)
    loose = rows.filter(is_loose, IS_KEPT)
    if loose.height < 2 or settings.flight_amounts == "separate":
        return rows
    first, last = ends_of(loose["routing"])
    loose = loose.with_columns(origin=pl.coalesce("origin", first), destination=pl.coalesce("destination", last))
    loose = loose.filter(pl.col("origin") != pl.col("destination"))
    travellers = [each.name for each in unread if names_travellers(each.title)]
    reference = booking_reference(unread)
    flights = _by_reference(loose, reference, travellers) if reference else _in_a_row(loose, travellers)
    if flights.is_empty():
        return rows
    comes_back = (pl.len() == 2) & (pl.first("origin") == pl.last("destination"))
    is_alike, are_pairs = flights.select(
        alike=(_AMOUNT.n_unique().over("chain") == 1).mean() > 0.5, pairs=comes_back.over("chain").all()
    ).row(0)
    # Out and back may well be two one-way tickets, and if their fares differ, the total is right either way.
    are_apart = flights.select(
        ((pl.col("trip") == "one_way").fill_null(False) | (pl.col("airline").n_unique().over("chain") > 1)).all()
    ).item()
    if are_pairs and (are_apart or not (is_alike or reference)):
        return rows
    if settings.flight_amounts:
        return rows.update(flights.select("row", "chain"), on="row", maintain_order="left")
    choices = (
        Choice("input", "flight_amounts", "repeat", "each row has its ticket's whole fare"),
        Choice("input", "flight_amounts", "add", "the rows add up to the fare"),
        Choice("input", "flight_amounts", "separate", "each row is a ticket"),
    )
    message = "has {rows} whose flights chain into trips, but no ticket number joins them, so each counts as a ticket."
    signs = is_alike, reference, not are_pairs, not are_pairs and flights["chain"].n_unique() > 2
    kind = QUESTION if sum(map(bool, signs)) > 1 else "flights_chain"
    found.doubt(kind, flights, reference.title if reference else "", message, *choices[not is_alike :])
    return rows


def _by_reference(loose: pl.DataFrame, reference: Unread, travellers: list[str]) -> pl.DataFrame:
    """A booking for two has each flight twice."""
    booking = [reference.name, "transaction_type", "issue_date", *travellers]
    loose = loose.drop_nulls(reference.name).with_columns(
        nth=pl.col("row").cum_count().over(*booking, "origin", "destination")
    )
    loose = loose.with_columns(chain=pl.col("row").min().over(*booking, "nth"))
    joins_up = pl.col("origin").is_in(pl.col("destination").implode()).any().over("chain")
    return loose.filter(pl.len().over("chain") > 1).filter(joins_up)


def _in_a_row(loose: pl.DataFrame, travellers: list[str]) -> pl.DataFrame:
    """Some rows of any file chain by chance, so it takes a good part of them."""
    same = (pl.col(name).eq_missing(pl.col(name).shift()) for name in ("issue_date", "transaction_type", *travellers))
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
