"""The amount of each row, where a total, a refund or a count beside it has something to say about it."""

import polars as pl

from schemas.inputs import IS_KEPT, REVERSES, Kind, Outcome, is_a, label
from schemas.problems import QUESTION, Choice
from schemas.settings import InputSettings
from warehouse.ingest.tickets.columns import says
from warehouse.ingest.tickets.export.privacy import names_travellers
from warehouse.ingest.tickets.export.transactions import with_kind_of_first_flight
from warehouse.ingest.tickets.export.unread import Unread
from warehouse.ingest.tickets.findings import Findings, ignoring
from warehouse.ingest.tickets.routings import ROUTE

_AMOUNT, _TOTAL, _TICKETS = pl.col("amount"), pl.col("total"), pl.col("tickets")
_SALES, _EXCHANGES = is_a(Kind.SALE) & IS_KEPT, is_a(Kind.EXCHANGE) & IS_KEPT
_FARE = pl.struct(pl.col("airline", *ROUTE).to_physical(), "amount").hash()
_PER_PERSON = "per (pax|person|passenger|travell?er|ticket|head)|unit>|each>|pp>"


def with_refund_amounts(rows: pl.DataFrame, settings: InputSettings, found: Findings) -> pl.DataFrame:
    """A refund may stand in a column of its own, on a row of its own or on that of its sale."""
    title, refund = found.titles["refund_amount"], pl.when("is_refund").then(_AMOUNT).otherwise("refund_amount").abs()
    rows, refund = rows.with_columns(refund_amount=refund), pl.col("refund_amount")
    is_refund = (refund > 0) & (
        pl.col("is_refund") | (_AMOUNT.fill_null(0) == 0) | (is_a(Kind.REFUND) & (refund < _AMOUNT))
    )
    rows = rows.with_columns(
        amount=pl.when(is_refund).then(-refund).otherwise(_AMOUNT),
        transaction_type=pl.when(is_refund).then(label(Kind.REFUND)).otherwise("transaction_type"),
    )
    rows = with_kind_of_first_flight(rows)
    listed = rows.filter(REVERSES, IS_KEPT)
    beside = (
        (refund > 0) & (_SALES | _EXCHANGES) & ~pl.col("document").is_in(listed["document"].implode()).fill_null(False)
    )
    is_said = "refund_amount" in settings.columns
    if not is_said and (says(found.titles["amount"], "net>") or listed["document"].has_nulls()):
        reading = Choice("input.columns", "refund_amount", title, "it is to be taken off")
        message = "has a refund beside the amount of {rows}, which the file may have taken off already."
        found.doubt(QUESTION, rows.filter(beside), title, message, reading, ignoring(title))
        return rows
    beside = beside.fill_null(False)
    in_part = beside & (refund < _AMOUNT)  # a whole refund may include taxes
    return rows.with_columns(
        amount=pl.when(in_part).then(_AMOUNT - refund).when(beside).then(0).otherwise(_AMOUNT),
        tickets=pl.when(beside & ~in_part).then(0).otherwise(_TICKETS),
        # The amount has said it all.
        undone=pl.col("undone") & ~beside,
        left_out=pl.when(
            ~((refund > 0) & (pl.col("left_out") == Outcome.VOID) & (refund < _AMOUNT)).fill_null(False)
        ).then("left_out"),
    )


def with_totals_heeded(rows: pl.DataFrame, found: Findings) -> pl.DataFrame:
    """A fare that was not paid is no spend."""
    title = found.titles["total"]
    sales = rows.filter(_SALES, _AMOUNT > 0)
    # A total in another currency, or of something else, proves nothing.
    if 2 * sales.select(_TOTAL.abs().is_between(_AMOUNT, 3 * _AMOUNT * _TICKETS.abs()).sum()).item() < sales.height:
        return rows
    credited = _SALES & (_AMOUNT > 0) & (_TOTAL < 0)
    if 2 * sales.select(credited.sum()).item() <= sales.height:
        rows = rows.with_columns(
            transaction_type=pl.when(credited).then(label(Kind.REFUND)).otherwise("transaction_type")
        )
    message = (
        "is nothing in {rows}, but such rows count as sales at their fare. If they are exchanges or voids, "
        "say so in a column."
    )
    found.doubt("unpaid_fare", rows.filter(_SALES, _AMOUNT > 0, _TOTAL == 0, ~pl.col("undone")), title, message)
    several = sales.filter(_TICKETS > 1)
    if several.height and several.select((_TOTAL >= _AMOUNT * _TICKETS).all()).item():
        return rows.with_columns(amount=_AMOUNT * _TICKETS.abs())
    return rows


def with_exchange_amounts(rows: pl.DataFrame, found: Findings) -> pl.DataFrame:
    """An exchange adds what was collected for it, but some files list its whole new fare."""
    if not rows.select(_EXCHANGES.any()).item():
        return rows
    fares = rows.filter(IS_KEPT, ~REVERSES).group_by(old=pl.col("document")).agg(old_fare=_AMOUNT.sum())
    rows = rows.join(
        fares, left_on=pl.col("original_document").cast(pl.String), right_on="old", how="left", maintain_order="left"
    )
    is_whole = _EXCHANGES & (_TOTAL >= 0) & (_TOTAL < _AMOUNT)
    rise = _AMOUNT - pl.col("old_fare")
    collected = pl.when(rise.is_between(0, _TOTAL)).then(rise).otherwise(_TOTAL)
    stated = _EXCHANGES & pl.col("exchange_amount").is_not_null()
    message = "is at least the old ticket's fare in {rows} of exchanges, and is added to that fare."
    is_in_full = (rise >= 0).fill_null(False)
    if rows.select((_EXCHANGES & pl.col("old_fare").is_null()).any()).item():
        sold = rows.filter(_SALES).select(_FARE.alias("fare"))["fare"]
        is_in_full |= pl.col("old_fare").is_null() & _FARE.is_in(sold.implode())
    doubtful = rows.filter(_EXCHANGES, is_in_full, _AMOUNT > 0, ~stated, _TOTAL.is_null())
    naming = Choice("input.columns", "exchange_amount", "Its title", "a column has what was collected")
    found.doubt("exchange_in_full", doubtful, "amount", f"{message} If {naming.means}, name it like {naming}.")
    amount = pl.when(stated).then("exchange_amount").when(is_whole).then(collected).otherwise(_AMOUNT)
    return rows.with_columns(amount=amount).drop("old_fare", "old", strict=False)


def with_counts(rows: pl.DataFrame, unread: list[Unread], found: Findings, *, is_judged: bool) -> pl.DataFrame:
    """A count of passengers may be that of the booking, on the row of each."""
    if is_judged:
        several = rows.filter(_TICKETS.abs() > 1, IS_KEPT)
        party = pl.len().over("day", "airline", *ROUTE, "tickets")
        has_a_row_each = several.select((party % _TICKETS.abs() == 0).all()).item()
        if has_a_row_each or several["document"].is_not_null().any():
            are_named = any(names_travellers(each.title) for each in unread)
            if not (has_a_row_each and (are_named or several["document"].is_not_null().all())):
                title = found.titles["tickets"]
                choices = Choice("input.columns", "tickets", title, "a row holds so many tickets"), ignoring(title)
                message = "counts several people in {rows}, but such a row may be one person's ticket."
                found.doubt(QUESTION, several, title, message, *choices[:: -1 if has_a_row_each else 1])
            return rows.with_columns(tickets=pl.lit(1, pl.Int32))
        rows = rows.with_columns(
            tickets=_TICKETS.fill_null(1) + pl.col("children").fill_null(0) * _TICKETS.sign().fill_null(1)
        )
    return rows.with_columns(amount=_AMOUNT * _TICKETS.abs()) if says(found.titles["amount"], _PER_PERSON) else rows


def question_fees(rows: pl.DataFrame, found: Findings) -> None:
    """A word like "bag" may have been said of a ticket."""
    fees = rows.filter(pl.col("left_out") == Outcome.FEE, pl.col("airline").is_not_null())
    if fees.height and (usual := rows.select(_AMOUNT.filter(_SALES).median()).item()):
        large = fees.filter(0.75 * float(usual) <= _AMOUNT, pl.coalesce("destination", "routing").is_not_null())
        message = (
            "has a fee that costs as much as a ticket in {rows}. Fees are left out. If it is a ticket, "
            'call its type "sale" under [input.transactions].'
        )
        found.doubt("large_fee", large, "", message)
