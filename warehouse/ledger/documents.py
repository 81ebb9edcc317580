"""Rows that share a ticket number: repeats count once, and refunds, voids and exchanges follow their sale."""

from collections.abc import Iterator
from datetime import date

import polars as pl

from schemas.inputs import BOUGHT, IS_KEPT, REVERSES, Kind, Outcome, is_a, label, match_key
from schemas.inputs.cells import is_repeated, per_name
from schemas.problems import Problem
from warehouse.ingest.tickets import kind_of
from warehouse.ledger.names import Names
from warehouse.ledger.repeats import doubtful_repeats, once

_TICKETS, _AMOUNT = pl.col("tickets"), pl.col("amount")
_EXCHANGES = is_a(Kind.EXCHANGE)
_SERIAL_DIGITS, _NUMBER_DIGITS = 10, 13
_LONGEST_CHAIN = 20
Warnings = list[tuple[date, Problem]]


def is_related(rows: pl.DataFrame) -> pl.Series:
    """A quick sieve that lets through every row that could bear on another, and few besides."""
    serial, original = (
        pl.col(name).cast(pl.String).str.tail(_SERIAL_DIGITS).hash() for name in ("document", "original_document")
    )
    originals = rows.select(pl.col("original_document").unique()).select(original).to_series()
    serials = rows.select(serial).to_series()
    shared = (is_repeated(serials) | serials.is_in(originals.implode())) & rows["document"].is_not_null()
    return shared | rows.select(REVERSES | _EXCHANGES).to_series()


def match_documents(rows: pl.DataFrame, names: Names) -> tuple[pl.DataFrame, Warnings]:
    """Leaves `amount` as it was read, and says in `counted` what it adds to the spend."""
    columns = rows.columns
    rows = rows.with_columns(per_name(rows["transaction_type"], lambda word: kind_of(word, {}) or word))
    rows = rows.sort("month", "file", "row")
    rows = once(rows.with_columns(key=_key(rows, "document", names), original=_key(rows, "original_document", names)))
    repeats = list(doubtful_repeats(rows))
    for _ in range(_LONGEST_CHAIN):  # an exchange may be exchanged again
        before, rows = rows, _with_market_of_sale(_beside_sale(rows, _EXCHANGES, "original", "key"))
        if rows.select(BOUGHT).equals(before.select(BOUGHT)):
            break
    rows = _with_trips_bought_anew(_reversed(_beside_sale(rows, REVERSES, "key", "original")))
    voided = is_a(Kind.VOID).any().over("key", "month") & pl.col("key").is_not_null()
    rows = rows.with_columns(pl.col("shows_a_price") & ~voided)
    return rows.select(columns), [*repeats, *_without_sale(rows)]


def _key(rows: pl.DataFrame, column: str, names: Names) -> pl.Series:
    """A number without its airline's prefix is unique only within the airline."""
    number = pl.col(column).cast(pl.String)
    prefix = pl.lit(per_name(rows["airline"], names.prefix).cast(pl.String))
    airline = pl.lit(per_name(rows["airline"], lambda name: match_key(names.airline(name))).cast(pl.String))
    in_full = pl.when(number.str.len_bytes() == _SERIAL_DIGITS).then(prefix + number)
    short = pl.coalesce(in_full, pl.concat_str(number, airline.fill_null(""), separator=" "))
    # A spreadsheet drops the zero that a prefix like 074 starts with.
    key = pl.when(number.str.len_bytes() > _SERIAL_DIGITS).then(number.str.zfill(_NUMBER_DIGITS)).otherwise(short)
    # Where the airline table has no prefix, the same ticket written in full has.
    whole = pl.col("document").str.len_bytes() > _SERIAL_DIGITS
    shortened = pl.concat_str(pl.col("document").str.tail(_SERIAL_DIGITS), airline.fill_null(""), separator=" ")
    known = rows.select(old=shortened, new=pl.when(whole).then(pl.col("document").str.zfill(_NUMBER_DIGITS)))
    known = known.drop_nulls().unique("old", keep="first")
    return rows.select(key.replace(known["old"], known["new"])).to_series()


def _beside_sale(rows: pl.DataFrame, follows: pl.Expr, *keys: str) -> pl.DataFrame:
    """Gives each row that `follows` the `sale` that it names. Of several, a ticket's comes before a fee's."""
    sales = rows.filter(~REVERSES & pl.col("key").is_not_null() & pl.col("left_out").ne_missing(str(Outcome.REPEATED)))
    sales = sales.sort(~IS_KEPT, _EXCHANGES, maintain_order=True).unique("key", keep="first")
    sales = sales.select("key", sale=pl.struct(*BOUGHT, "tickets", "amount", "currency", "month", "left_out"))
    named = (rows.select(key=pl.when(follows & IS_KEPT).then(key)) for key in keys)
    found = [each.join(sales, on="key", how="left", maintain_order="left")["sale"] for each in named]
    return rows.with_columns(sale=pl.coalesce(found))


def _sale(field: str) -> pl.Expr:
    return pl.col("sale").struct.field(field)


def _with_market_of_sale(rows: pl.DataFrame) -> pl.DataFrame:
    """What follows a sale that was left out is left out for the same reason."""
    known = _sale("destination").is_not_null()
    return rows.with_columns(
        *(pl.when(known).then(_sale(name)).otherwise(name).alias(name) for name in BOUGHT),
        left_out=pl.coalesce("left_out", _sale("left_out")),
    )


def _reversed(rows: pl.DataFrame) -> pl.DataFrame:
    """A void undoes its sale, whatever sign it has. No refund takes back a trip that was made, or never sold."""
    way_home = is_a(Kind.REFUND) & (pl.col("origin") == _sale("destination")) & (_sale("amount") > -_AMOUNT)
    rows = _with_market_of_sale(rows.with_columns(tickets=pl.when(way_home).then(0).otherwise(_TICKETS)))
    sold, void = pl.col("sale").is_not_null(), is_a(Kind.VOID)
    whole = void & sold & (_AMOUNT == 0)
    rows = rows.with_columns(
        tickets=pl.when(void & sold).then(-_sale("tickets")).otherwise(_TICKETS),
        counted=pl.when(whole).then(-_sale("amount")).when(void).then(-_AMOUNT.abs()).otherwise(_AMOUNT),
        currency=pl.when(whole).then(_sale("currency")).otherwise("currency"),
        # At the sale's rate, so that a full refund leaves nothing.
        rate_month=pl.when(sold & (whole | _sale("currency").eq_missing(pl.col("currency"))))
        .then(_sale("month"))
        .otherwise("month"),
        left_out=pl.coalesce(
            "left_out", pl.when(void & ~sold & (_AMOUNT >= 0) & (_TICKETS >= 0)).then(label(Outcome.VOID))
        ),
    )
    takes = pl.when(REVERSES & IS_KEPT & pl.col("key").is_not_null() & (_TICKETS < 0)).then(-_TICKETS)
    most = pl.max_horizontal(_sale("tickets"), takes.drop_nulls().first().over("key"))
    unplaced = (REVERSES | _EXCHANGES) & (pl.col("airline").is_null() | pl.col("destination").is_null())
    return rows.with_columns(
        tickets=pl.when(takes.cum_sum().over("key") > most).then(0).otherwise(_TICKETS),
        left_out=pl.coalesce("left_out", pl.when(unplaced).then(label(Outcome.NO_SALE))),
    )


def _with_trips_bought_anew(rows: pl.DataFrame) -> pl.DataFrame:
    """A ticket that replaces one already refunded is the only trip."""
    refunded = rows.filter(REVERSES & IS_KEPT & (_TICKETS < 0)).group_by(original="key").agg(refunded=pl.min("day"))
    rows = rows.join(refunded, on="original", how="left", maintain_order="left")
    anew = _EXCHANGES & IS_KEPT & (pl.col("day") >= pl.col("refunded"))
    return rows.with_columns(tickets=pl.when(anew).then(1).otherwise(_TICKETS))


def _without_sale(rows: pl.DataFrame) -> Iterator[tuple[date, Problem]]:
    remedies = {
        Outcome.NO_SALE: "It names no market: add the earlier file.",
        Outcome.VOID: 'If it takes back another ticket, call its type "refund" under [input.transactions].',
    }
    doubtful = (pl.col("left_out") == Outcome.NO_SALE) | ((pl.col("left_out") == Outcome.VOID) & (_AMOUNT != 0))
    groups = rows.filter(doubtful).group_by("file", "month", "left_out", maintain_order=True)
    for file, month, outcome, row, count in groups.agg(pl.min("row"), pl.len()).rows():
        more = f" ({count - 1:,} more in {month:%Y-%m})" if count > 1 and month else ""
        message = f"follows a sale that no file holds, and is left out{more}. {remedies[outcome]}"
        yield month, Problem(file=file, row=row, kind="sale_unknown", message=message)
