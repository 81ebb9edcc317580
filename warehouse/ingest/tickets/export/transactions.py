"""Ticket numbers and kinds of transaction, which tell a second trip from the same one again."""

import polars as pl

from schemas.inputs import IS_KEPT, Kind, label
from schemas.inputs.cells import TEXT, per_name, per_text
from schemas.problems import Choice
from schemas.settings import InputSettings
from warehouse.ingest.tickets.export.mark_words import is_aliased
from warehouse.ingest.tickets.export.privacy import CARD, is_card
from warehouse.ingest.tickets.findings import Findings, may_be_quoted
from warehouse.ingest.tickets.words import kind_of

_MOST_WORDS = 20
_KIND, _TICKETS, _AMOUNT = pl.col("transaction_type"), pl.col("tickets"), pl.col("amount")
# A spreadsheet that takes a ticket number for a quantity saves it like 1.25E+12, and opens that as 1250000000000.
_ROUNDED = TEXT.str.contains(r"^(\d([.,]\d+)?E\+\d+|[1-9]\d{4}(\d0{7,8}|0{7}))$")
_CARD_OR_FILLER = f"{CARD}|^(9{{6,}}|1{{6,}})$"
_BARE = TEXT.str.to_uppercase().str.replace_all(r"[\s'\x00-]|\.0+$|\x02.*", "")


def bare_numbers(cells: pl.Series) -> pl.Series:
    """Digits past the thirteenth are a check digit, a coupon, or the end of a range."""
    return per_text(cells, _BARE.str.replace(_CARD_OR_FILLER, "").str.replace(r"^(\d{13})/?\d\d?$", "${1}"))


def with_documents(rows: pl.DataFrame, found: Findings, *, is_ours: bool) -> pl.DataFrame:
    """Blanks what is no ticket's own number, so that such rows are never taken for repeats."""
    for column in ("document", "original_document"):
        numbers = per_text(rows[column], _BARE) if is_ours else bare_numbers(rows[column])
        if is_ours:
            numbers = pl.select(pl.when(~is_card(numbers)).then(numbers).alias(column)).to_series()
        rounded = per_text(numbers, _ROUNDED)
        if column == "document" and rounded.any():
            row, value = rows.filter(rounded).select("row", column).row(0)
            message = "has lost digits, so such rows all count, even if repeated. Export the column as text."
            found.warn("rounded_document", message, row=row, column=column, value=value)
        numbered = per_text(numbers, TEXT.str.contains("[1-9]"))  # unlike "n/a"
        rows = rows.with_columns(pl.when(numbered & ~rounded).then(numbers).alias(column))
    return rows


def with_kinds(rows: pl.DataFrame, settings: InputSettings, found: Findings, *, is_ours: bool) -> pl.DataFrame:
    """A row without a type takes one from its sign. In our own table, any word will do to tell rows apart."""
    kinds = per_name(rows["transaction_type"], lambda word: kind_of(word, settings.transactions, letters=not is_ours))
    if not is_ours and _is_mostly_v(rows) and not is_aliased("v", settings.transactions):
        kinds = kinds.set(rows["transaction_type"].is_in(["V", "v"]).fill_null(False), None)
    rows = _with_purchases_positive(rows, settings, (kinds == str(Kind.SALE)).fill_null(False))
    negative = ((_TICKETS < 0) | (_AMOUNT < 0)).fill_null(False)
    by_sign = pl.when(negative).then(label(Kind.REFUND)).otherwise(label(Kind.SALE))
    if is_ours:
        own = per_text(rows["transaction_type"], TEXT.str.to_uppercase())
        kind = pl.coalesce(kinds, own, pl.when(pl.col("document").is_not_null()).then(by_sign))
        message = "would count as a sale. Give a refund negative tickets and a negative amount."
        found.refuse(rows, (kind == Kind.REFUND) & (_TICKETS > 0), "transaction_type", message)
        return rows.with_columns(transaction_type=kind)

    message = (
        'is not a known kind of transaction. Under [input.transactions] in tco.toml, give it one of "sale", '
        '"refund", "void", "exchange" or "fee".'
    )
    unknown = rows.filter(kinds.is_null() & _KIND.is_not_null() & pl.col("left_out").is_null())
    for (word,), its in list(unknown.partition_by("transaction_type", as_dict=True).items())[:_MOST_WORDS]:
        likeliest = "refund" if its.select((_AMOUNT < 0).all()).item() else "sale"
        meant = dict.fromkeys([likeliest, "sale", "refund", "void", "exchange", "fee"])
        choices = [Choice("input.transactions", word, each) for each in meant if may_be_quoted(word)]
        found.refuse(its.head(1), pl.lit(True), "transaction_type", message, choices)
    is_sale = (pl.lit(kinds) == Kind.SALE).fill_null(True)
    replaces = (
        pl.col("original_document").is_not_null()
        & (pl.col("original_document").cast(pl.String).ne_missing(pl.col("document")))
        & ~negative
    )
    kind = pl.when(~is_sale).then(kinds).when(replaces).then(label(Kind.EXCHANGE)).otherwise(by_sign)
    # Without a minus, "Refunded" is the state of a sale, which may never have been listed as one.
    is_state, in_part = (
        per_text(rows["transaction_type"], TEXT.str.contains(words)) & (kinds == str(Kind.REFUND))
        for words in ("(?i)^(fully )?refunded$", "(?i)parti[ae]l|teil")
    )
    rows = rows.with_columns(
        transaction_type=pl.when(is_state & (_AMOUNT > 0)).then(label(Kind.VOID)).otherwise(kind),
        tickets=pl.when(in_part).then(0).otherwise(_TICKETS),
    )
    return with_kind_of_first_flight(rows)


def _is_mostly_v(rows: pl.DataFrame) -> bool:
    """Most tickets are no voids, and in several languages V stands for a sale."""
    return rows.height > 2 and 2 * rows["transaction_type"].is_in(["V", "v"]).sum() > rows.height


def with_kind_of_first_flight(rows: pl.DataFrame) -> pl.DataFrame:
    """A continuation row has no amount to tell its kind by."""
    if rows["chain"].null_count() == rows.height:
        return rows
    return rows.with_columns(pl.when(pl.col("chain").is_null()).then(_KIND).otherwise(_KIND.first().over("chain")))


def with_signs(rows: pl.DataFrame, found: Findings) -> pl.DataFrame:
    """Agencies write refunds with a minus or without. A file that does both may mean a charge by the latter."""
    refund = (_KIND == Kind.REFUND) & pl.col("left_out").is_null()
    message = "is a refund's, but others in this file are negative. Give it a minus, or the type of a fee."
    found.refuse(rows, refund & (_AMOUNT > 0) & (refund & (_AMOUNT < 0)).any(), "amount", message)
    reverses = refund | ((_KIND == Kind.VOID) & (_AMOUNT < 0))
    return rows.with_columns(
        tickets=pl.when(reverses).then(-_TICKETS.abs()).otherwise(_TICKETS),
        amount=pl.when(reverses).then(-_AMOUNT.abs()).otherwise(_AMOUNT),
    )


def _with_purchases_positive(rows: pl.DataFrame, settings: InputSettings, sales: pl.Series) -> pl.DataFrame:
    """A ledger may write what is spent with a minus. That is plain where most rows that are called sales have one."""
    counted = rows.filter(IS_KEPT) if settings.purchases else rows.filter(sales, IS_KEPT)
    negative, positive = counted.select(negative=(_AMOUNT < 0).sum(), positive=(_AMOUNT > 0).sum()).row(0)
    is_reversed = settings.purchases == "negative" or (not settings.purchases and negative > 1 and not positive)
    if not is_reversed or negative <= positive:
        return rows
    return rows.with_columns(
        amount=-_AMOUNT,
        total=-pl.col("total"),
        exchange_amount=-pl.col("exchange_amount"),
        tickets=_TICKETS.abs() * pl.when(_AMOUNT > 0).then(-1).otherwise(1),
    )
