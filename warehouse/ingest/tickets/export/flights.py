"""Exports with a row per flight: each ticket's rows become one."""

import re

import polars as pl

from schemas.inputs import Outcome, label
from schemas.inputs.cells import is_repeated, per_name
from schemas.problems import Choice
from schemas.settings import InputSettings
from warehouse.ingest.tickets.findings import Findings
from warehouse.ingest.tickets.routings import BETWEEN_POINTS, ROUTE, ends_of, points_of
from warehouse.ingest.tickets.words import cabin_rank

_FLIGHT = (*ROUTE, "segment", "travel_date")
_ADDED = ("total", "exchange_amount", "published_fare", "surcharge", "penalty")
_FLIGHTS_A_NUMBER = 4
_ADD_OR_REPEAT = (
    "is the same on each flight of a ticket, so it could be the flight's part or the ticket's whole price. "
    'Set flight_amounts = "add" or "repeat" under [input] in tco.toml.'
)
_CHOICES = (
    Choice("input", "flight_amounts", "repeat", "each row has the ticket's whole price"),
    Choice("input", "flight_amounts", "add", "the rows add up to it"),
)


def one_row_a_ticket(rows: pl.DataFrame, settings: InputSettings, found: Findings) -> pl.DataFrame:
    """Leaves a file with a row per ticket as it is. Otherwise a ticket has a `routing` in place of a destination."""
    ticket = _ticket_of(rows)
    shared = ticket.is_duplicated() & ticket.is_not_null()
    flights = rows.with_columns(ticket=ticket).filter(shared)
    flights = _with_ends(flights)
    flights = flights.filter(pl.struct("origin", "destination", "segment").n_unique().over("ticket") > 1)
    if (conjoined := _conjoined(rows, flights)) is not None:
        return one_row_a_ticket(conjoined, settings, found)
    title = found.titles.get("amount", "")
    priced_by_flight = bool(re.search(r"(?i)flight|segment|coupon|\bleg\b", title))
    if priced_by_flight or "segment" in found.titles or 10 * flights.height > rows.height:
        alone = pl.col("routing").is_null() & ~pl.col("row").is_in(flights["row"].implode())
        alone &= pl.col("segment").fill_null(1) == 1
        rows = rows.with_columns(trip=pl.coalesce("trip", pl.when(alone).then(label("one_way"))))
    if flights.is_empty():
        return rows

    is_first = pl.struct("ticket", *_FLIGHT).is_first_distinct()
    repeats = flights.filter(~is_first).with_columns(left_out=label(Outcome.REPEATED))
    tickets = _tickets(flights.filter(is_first), rows.columns)
    repeated = settings.flight_amounts == "repeat"
    alike = pl.col("same_amounts") & (pl.col("amount") != 0)
    if (
        settings.flight_amounts not in ("add", "repeat")
        and not priced_by_flight
        and 2 * tickets.select(alike.sum()).item() >= tickets.height
    ):
        repeated = "ticket" in title.casefold()
        if not repeated:
            found.refuse(tickets.filter(alike).head(1), pl.lit(True), "amount", _ADD_OR_REPEAT, _CHOICES)
    tickets = tickets.with_columns(
        *(pl.when(alike & repeated).then(name).otherwise(f"sum_of_{name}") for name in _ADDED),
        amount=pl.when(alike & repeated).then("amount").otherwise("sum_of_amounts"),
        taxes=pl.when(alike & repeated & pl.col("same_taxes")).then("taxes").otherwise("sum_of_taxes"),
    )
    others = rows.filter(~pl.col("row").is_in(flights["row"].implode()))
    return pl.concat([others, repeats, tickets], how="diagonal_relaxed").sort("row")


def _with_ends(flights: pl.DataFrame) -> pl.DataFrame:
    """A flight may be written as a routing, like FOR/BSB. Those of one ticket then join up."""
    if not (flights["routing"].is_not_null() & flights["destination"].is_null()).any():
        return flights.with_columns(points=pl.lit(None, pl.String))
    points = per_name(flights["routing"], lambda routing: BETWEEN_POINTS.join(points_of(routing))).cast(pl.String)
    first, last = ends_of(flights["routing"])
    flights = flights.with_columns(first=first, last=last, points=points)
    joins_up = (pl.col("first").is_in(pl.col("last").implode()) & (pl.col("first") != pl.col("last"))).any()
    are_flights = (joins_up & pl.col("destination").is_null().all()).over("ticket")
    return flights.with_columns(
        origin=pl.when(are_flights).then("first").otherwise("origin"),
        destination=pl.when(are_flights).then("last").otherwise("destination"),
        points=pl.when(are_flights).then("points"),
    ).drop("first", "last")


def _ticket_of(rows: pl.DataFrame) -> pl.Series:
    """A number that a ticket's rows share. Without a document, a ticket starts where the segments start again."""
    by_document = pl.when(pl.col("document").is_not_null()).then(
        pl.struct("document", "transaction_type").rank("dense")
    )
    here, before = pl.col("origin"), pl.col("origin").shift()
    strange = (here != pl.col("destination").shift()) & (pl.col("airline") != pl.col("airline").shift())
    starts = (pl.col("segment") <= pl.col("segment").shift()).fill_null(True) | ((here == before) | strange).fill_null(
        False
    )
    by_segment = pl.when(pl.col("segment").is_not_null()).then(starts.cum_sum() + pl.len())
    suspect = is_repeated(rows["document"].hash()) | rows["segment"].is_not_null() | rows["chain"].is_not_null()
    some = rows.select(
        "document", "transaction_type", "chain", "segment", "left_out", "airline", "origin", "destination"
    )
    some = some.with_row_index()
    some = some.filter(suspect & pl.col("left_out").is_null())
    numbers = some.select(
        pl.coalesce(by_document, -pl.col("chain").cast(pl.Int64), by_segment).cast(pl.Int64)
    ).to_series()
    return pl.repeat(None, rows.height, dtype=pl.Int64, eager=True).scatter(some["index"], numbers)


def _conjoined(rows: pl.DataFrame, flights: pl.DataFrame) -> pl.DataFrame | None:
    """A number holds four flights, and a longer trip goes on under the next. None if no trip does."""
    ends = flights.sort("segment", "row").group_by("document", "transaction_type")
    full = ends.agg(before=pl.len().cast(pl.Int32), start=pl.first("origin"), origin=pl.last("destination"))
    full = full.filter((pl.col("before") % _FLIGHTS_A_NUMBER == 0) & (pl.col("start") != pl.col("origin")))
    following = pl.col("document").cast(pl.Int64, strict=False) + pl.col("before") // _FLIGHTS_A_NUMBER
    full = full.with_columns(
        first="document", document=following.cast(pl.String).str.zfill(pl.col("document").str.len_bytes())
    )
    if full.is_empty():
        return None
    key = ["document", "transaction_type"]
    starts = rows.join(full, on=key, how="semi").sort("segment", "row").unique(key, keep="first")
    if (full := full.join(starts, on=[*key, "origin"], how="semi")).is_empty():
        return None
    rows = rows.join(full.unique(key).select(*key, "first", "before"), on=key, how="left", maintain_order="left")
    segment = pl.col("segment") + pl.col("before").fill_null(0)
    return rows.with_columns(document=pl.coalesce("first", "document"), segment=segment).drop("first", "before")


def _tickets(flights: pl.DataFrame, columns: list[str]) -> pl.DataFrame:
    stay = (pl.col("travel_date").shift(-1) - pl.col("travel_date")).dt.total_days()
    flights = flights.sort("ticket", "segment", "travel_date", "row").with_columns(
        stay=pl.when(pl.col("ticket") == pl.col("ticket").shift(-1)).then(stay),
        flight=pl.coalesce(
            "points", pl.concat_str(pl.col("origin", "destination").cast(pl.String), separator=BETWEEN_POINTS)
        ),
    )
    flights = flights.with_columns(rank=per_name(flights["cabin"], cabin_rank, pl.Int8).fill_null(-1))
    of_the_cabin = ("cabin", "booking_class", "fare_basis")
    longest = pl.col("stay") == pl.col("stay").max()
    tickets = flights.group_by("ticket").agg(
        pl.col(name for name in columns if name not in ("row", "row_count", *of_the_cabin, *_ADDED))
        .drop_nulls()
        .first(),
        pl.col(of_the_cabin).get(pl.col("rank").arg_max()),  # a feeder flight is often in a lower one
        pl.col(_ADDED).drop_nulls().first(),
        *(pl.when(pl.col(name).count() > 0).then(pl.col(name).sum()).alias(f"sum_of_{name}") for name in _ADDED),
        row=pl.col("row").min(),
        row_count=pl.col("row_count").sum(),
        flights=pl.col("flight").str.join(BETWEEN_POINTS).cast(pl.Categorical),
        has_legs=pl.col("flight").n_unique() > 1,
        longest_stay=pl.when(longest.sum() == 1).then(pl.col("destination").filter(longest).first()),
        same_amounts=pl.col("amount").n_unique() == 1,
        same_taxes=pl.col("taxes").n_unique() == 1,
        sum_of_taxes=pl.col("taxes").sum(),
        sum_of_amounts=pl.when(pl.col("amount").count() > 0).then(pl.col("amount").sum()),
    )
    # Rows that all state one origin and destination give the trip's, not a flight's.
    return tickets.with_columns(
        routing=pl.when("has_legs").then("flights").otherwise("routing"),
        destination=pl.when(~pl.col("has_legs")).then("destination"),
    )
