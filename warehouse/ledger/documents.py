"""Rows that share a ticket number: repeats count once, and refunds, voids and exchanges follow their sale."""

from collections.abc import Iterator
from datetime import date

import polars as pl

from schemas.inputs import BOUGHT, IS_KEPT, REVERSES, Kind, Outcome, is_a, label, match_key
from schemas.inputs.cells import distinct, is_repeated, per_name
from schemas.problems import Problem
from warehouse.ingest.tickets import kind_of
from warehouse.ledger.combined_refunds import shared_out
from warehouse.ledger.names import Names
from warehouse.ledger.repeats import doubtful_repeats, once

_TICKETS, _AMOUNT = pl.col("tickets"), pl.col("amount")
_EXCHANGES = is_a(Kind.EXCHANGE)
_FURTHER_NUMBERS = pl.col("conjunction").cast(pl.String).str.split(" ")
_IS_A_PART = pl.col("row_count") == 0
_SERIAL_DIGITS, _NUMBER_DIGITS = 10, 13
_LONGEST_CHAIN = 20
Warnings = list[tuple[date, Problem]]


def is_related(rows: pl.DataFrame) -> pl.Series:
    """A quick sieve that lets through every row that could bear on another, and few besides."""
    further = rows.select(pl.col("conjunction").drop_nulls()).select(_FURTHER_NUMBERS.explode()).to_series()
    named = pl.concat([distinct(rows["original_document"]), further])
    serials, named = (numbers.str.tail(_SERIAL_DIGITS).hash() for numbers in (rows["document"], named))
    shared = (is_repeated(serials) | serials.is_in(named.implode())) & rows["document"].is_not_null()
    return shared | rows.select(REVERSES | _EXCHANGES | _IS_A_PART | pl.col("conjunction").is_not_null()).to_series()


def match_documents(rows: pl.DataFrame, names: Names) -> tuple[pl.DataFrame, Warnings]:
    """Leaves `amount` as it was read, and says in `counted` what it adds to the spend."""
    columns = rows.columns
    rows = rows.with_columns(per_name(rows["transaction_type"], lambda word: kind_of(word, {}) or word))
    rows = rows.sort("month", "file", "row", maintain_order=True)
    rows = rows.with_columns(key=_key(rows, "document", names), original=_key(rows, "original_document", names))
    rows, estimates = shared_out(_under_first_numbers(rows, names))
    rows = once(_with_followers_of_ours(rows))
    repeats = list(doubtful_repeats(rows))
    rows = _with_trips_paid_by_emd(rows)
    for _ in range(_LONGEST_CHAIN):  # an exchange may be exchanged again
        before, rows = rows, _with_market_of_sale(_beside_sale(rows, _EXCHANGES, "original", "key"))
        if rows.select(BOUGHT).equals(before.select(BOUGHT)):
            break
    rows = _with_trips_bought_anew(_reversed(_beside_sale(rows, REVERSES, "key", "original")))
    voided = is_a(Kind.VOID).any().over("key", "month") & pl.col("key").is_not_null()
    rows = rows.with_columns(pl.col("shows_a_price") & ~voided)
    return _with_penalties_in_step(rows).select(columns), [*estimates, *repeats, *_without_sale(rows)]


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


def _under_first_numbers(rows: pl.DataFrame, names: Names) -> pl.DataFrame:
    """A ticket of over four flights has several numbers. To refund a later one leaves the first flights used."""
    further = rows.filter(pl.col("conjunction").is_not_null() & pl.col("key").is_not_null())
    if further.is_empty():
        return rows
    further = further.with_columns(_FURTHER_NUMBERS).explode("conjunction")
    further = further.select("key", number=_key(further, "conjunction", names)).filter(
        pl.col("number") != pl.col("key")
    )
    numbers, firsts = further.unique("number", keep="first").select("number", "key")
    refund, named = is_a(Kind.REFUND), pl.coalesce("original", "key")
    later_part = refund & named.is_in(numbers.implode())
    return rows.with_columns(
        # Each part may be refunded by itself, which is no repeat.
        key=pl.when(refund).then("key").otherwise(pl.col("key").replace(numbers, firsts)),
        original=pl.when(later_part).then(named).otherwise("original").replace(numbers, firsts),
        tickets=pl.when(later_part).then(0).otherwise(_TICKETS),
    )


def _with_followers_of_ours(rows: pl.DataFrame) -> pl.DataFrame:
    """A refund, void or exchange that a filter left out for want of the company's mark counts if its sale does."""
    waits = pl.col("left_out").eq_missing(str(Outcome.FILTERED)) & (REVERSES | _EXCHANGES)
    for _ in range(_LONGEST_CHAIN if rows.select(waits.any()).item() else 0):
        ours = pl.col("key").filter(IS_KEPT & ~REVERSES).implode()
        follows = rows.select(waits & pl.coalesce("original", "key").is_in(ours).fill_null(False)).to_series()
        if not follows.any():
            break
        rows = rows.with_columns(left_out=pl.when(~follows).then("left_out"))
    return rows


def _with_trips_paid_by_emd(rows: pl.DataFrame) -> pl.DataFrame:
    """A flight in exchange for an EMD is a new trip. The EMD stays a fee, as an earlier ticket often paid for it."""
    fees = rows.filter(pl.col("left_out") == Outcome.FEE)["key"].drop_nulls()
    if not rows["original"].is_in(fees.implode()).any():
        return rows
    rows = _beside_sale(rows, _EXCHANGES, "original")
    flies = pl.col("airline").is_not_null() & pl.col("destination").is_not_null()
    paid = _sale("left_out").eq_missing(str(Outcome.FEE)) & flies
    # When that ticket is exchanged in turn, the new one may still name the EMD as its original.
    stands = paid & ~is_a(Kind.VOID).any().over("key")
    again = pl.col("day") > pl.when(stands).then("day").min().over("original", "destination")
    return rows.with_columns(
        tickets=pl.when(paid & ~again.fill_null(False)).then(1).otherwise(_TICKETS),
        original=pl.when(~paid).then("original"),
    )


def _with_penalties_in_step(rows: pl.DataFrame) -> pl.DataFrame:
    """The penalty on a refund that is a repeat, or another company's, is so too."""
    is_penalty = _IS_A_PART & pl.col("left_out").eq_missing(str(Outcome.FEE))
    if not rows.select(is_penalty.any()).item():
        return rows
    not_ours = pl.col("left_out").is_in([str(Outcome.REPEATED), str(Outcome.FILTERED)]).fill_null(False)
    reason = pl.when(not_ours).then("left_out").drop_nulls().first().over("file", "row")
    follows = is_penalty & (not_ours | is_penalty).all().over("file", "row")
    return rows.with_columns(left_out=pl.coalesce(pl.when(follows).then(reason), "left_out"))


def _beside_sale(rows: pl.DataFrame, follows: pl.Expr, *keys: str) -> pl.DataFrame:
    """Gives each row that `follows` the `sale` that it names. Of several, a ticket's comes before a fee's."""
    sales = rows.filter(~REVERSES & pl.col("key").is_not_null() & pl.col("left_out").ne_missing(str(Outcome.REPEATED)))
    sales = sales.sort(~IS_KEPT, _EXCHANGES, maintain_order=True).unique("key", keep="first")
    facts = (*BOUGHT, "tickets", "amount", "published_fare", "currency", "month", "left_out")
    sales = sales.select("key", sale=pl.struct(facts))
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
    # A ticket at a net fare may be taken back at its published one, which the company never paid.
    gross = (_AMOUNT.abs() == _sale("published_fare")) & pl.col("published_fare").is_null()
    whole = (void & sold & (_AMOUNT == 0)) | (gross & _sale("currency").eq_missing(pl.col("currency"))).fill_null(False)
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
