"""Marks beside the transaction type: a status, a flag, debit or credit, or the heading that a row stands under."""

import polars as pl

from schemas.inputs import IS_KEPT, REVERSES, Kind, Outcome, is_a, label
from schemas.inputs.cells import per_name
from schemas.settings import InputSettings
from warehouse.ingest.tickets.columns import says
from warehouse.ingest.tickets.export.mark_words import Meaning, State, of_status
from warehouse.ingest.tickets.export.meanings import Marks
from warehouse.ingest.tickets.export.privacy import names_travellers
from warehouse.ingest.tickets.export.twins import IS_CHARGED, MarkedRows
from warehouse.ingest.tickets.export.unread import Unread, booking_reference
from warehouse.ingest.tickets.findings import Findings
from warehouse.ingest.tickets.routings import ROUTE
from warehouse.reference import airline_code

_AMOUNT = pl.col("amount")


def with_marks(
    rows: pl.DataFrame, unread: list[Unread], headings: pl.Series | None, settings: InputSettings, found: Findings
) -> tuple[pl.DataFrame, list[Unread]]:
    """The rows, with `undone` for a numbered sale that a void must follow, and the columns that are still unread."""
    rows, rest = rows.with_columns(undone=pl.lit(False)), []
    if headings is not None:
        heading, rows = (
            Unread("heading", -1, "", is_hashed=False),
            rows.with_columns(heading=_unless_belied(headings, rows)),
        )
        rows = _marked(rows, heading, {word: of_status(word, {}) or Kind.SALE for word in heading.words(rows)}, found)
    if (in_number := rows["document"].str.contains("VOID", literal=True)).any():
        rows = rows.with_columns(
            pl.col("document").str.replace(r"\W*VOID(ED)?\W*", "").replace("", None),
            void=pl.when(in_number).then(pl.lit("VOID")),
        )
        rows = _marked(
            rows, Unread("void", -1, found.titles["document"], is_hashed=False), {"VOID": State.UNDONE}, found
        )
    reference = booking_reference([each for each in unread if not says(each.title, "invoice|^ref")])
    booking = [each for each in unread if each == reference or names_travellers(each.title)]
    for column in unread:
        meanings = Marks(MarkedRows(rows, column, booking), settings, found).meanings()
        if set(meanings.values()) - {Kind.SALE}:
            rows = _marked(rows, column, meanings, found)
        else:
            rest.append(column)
    return rows, rest


def _unless_belied(headings: pl.Series, rows: pl.DataFrame) -> pl.Expr:
    """An airline's tickets under "Rail" are a department's."""
    is_no_flight = per_name(headings, lambda word: of_status(word, {}) is Outcome.NOT_A_FLIGHT, pl.Boolean)
    is_an_airline = per_name(rows["airline"], lambda name: bool(airline_code(name)), pl.Boolean)
    return pl.when(~(is_no_flight & is_an_airline).fill_null(False)).then(headings)


def question_name(rows: pl.DataFrame, names: list[str], found: Findings) -> None:
    """A longer name, like "London refunds", may say what the rows are, or only what they include."""
    if says(" ".join(names), "refunds>|voids>|credit notes") and not rows.select(REVERSES.any()).item():
        message = (
            "is named for refunds or voids, but counts as sales in {rows}. If they are refunds, "
            'put a line "Refunds" above its header.'
        )
        found.doubt("unread_remark", rows.filter(IS_CHARGED, ~pl.col("undone")), "", message)


def with_voids_of_bookings(rows: pl.DataFrame, unread: list[Unread]) -> pl.DataFrame:
    """A void without a ticket number takes back the like sale of its own booking."""
    is_loose = is_a(Kind.VOID) & pl.col("document").is_null() & (_AMOUNT >= 0)
    if not (reference := booking_reference(unread)) or not rows.select(is_loose.any()).item():
        return rows
    has_sale = is_a(Kind.SALE).any().over(reference.name, "airline", *ROUTE, "amount")
    takes_back = is_loose & has_sale & pl.col(reference.name).is_not_null()
    return rows.with_columns(
        transaction_type=pl.when(takes_back).then(label(Kind.REFUND)).otherwise("transaction_type"),
        amount=pl.when(takes_back & (REVERSES & (_AMOUNT < 0)).any()).then(-_AMOUNT).otherwise(_AMOUNT),
    )


def with_voids(rows: pl.DataFrame) -> pl.DataFrame:
    """The sale stays, and a void follows it. So it nets to nothing whichever other file lists it or its refund."""
    if not rows["undone"].any():
        return rows
    voids = rows.filter("undone", IS_KEPT).with_columns(
        pl.lit(None).alias(name) for name in ("published_fare", "surcharge", "penalty", "original_document")
    )
    voids = voids.with_columns(transaction_type=label(Kind.VOID), amount=0, row_count=0)
    return pl.concat([rows, voids], how="diagonal_relaxed")


def _marked(rows: pl.DataFrame, column: Unread, meanings: dict[str, Meaning], found: Findings) -> pl.DataFrame:
    def meaning(wanted: Meaning) -> pl.Expr:
        return column.among([word for word, its in meanings.items() if its is wanted])

    before = rows
    for outcome in (Outcome.FEE, Outcome.NOT_A_FLIGHT):
        rows = rows.with_columns(left_out=pl.coalesce("left_out", pl.when(meaning(outcome)).then(label(outcome))))
    # Where a row of its own takes a sale back, the mark on the sale only says so once more.
    takes_back = meaning(State.UNDONE) | meaning(Kind.REFUND)
    rows = rows.with_columns(
        is_open=IS_CHARGED & (_AMOUNT >= 0).fill_null(True) & ~(takes_back & _is_reversed(rows, takes_back))
    )
    is_open, undone, numbered = pl.col("is_open"), pl.col("is_undone"), pl.col("document").is_not_null()
    rows = rows.with_columns(is_undone=_wholly_undone(rows, is_open & meaning(State.UNDONE), column, found))
    if not rows.select(is_a(Kind.EXCHANGE).any() | REVERSES.any()).item():
        message = (
            "marks an exchange or a part refunded in {rows}, but no row has its amount, so they count in full. "
            "Ask for an export with refunds and exchanges."
        )
        found.doubt("unread_column", rows.filter(is_open & meaning(State.CHANGED)), column.title, message)
    # Beside its own unmarked sale, a marked row is that sale's void.
    is_listed = (IS_CHARGED & ~undone).any().over("document", *ROUTE) if rows["is_undone"].any() else pl.lit(False)
    void = undone & numbered & is_listed
    kinds = (pl.when(is_open & meaning(kind)).then(label(kind)) for kind in (Kind.REFUND, Kind.EXCHANGE))
    rows = rows.with_columns(
        transaction_type=pl.coalesce(*kinds, pl.when(void).then(label(Kind.VOID)), "transaction_type"),
        undone=pl.col("undone") | (undone & numbered & ~void),
        left_out=pl.coalesce("left_out", pl.when(undone & ~numbered).then(label(Outcome.VOID))),
    ).drop("is_open", "is_undone")
    changed = pl.any_horizontal(
        rows[name].ne_missing(before[name]) for name in ("transaction_type", "undone", "left_out")
    )
    by = "" if column.title else "A heading, or the name of the sheet or file, "
    message = f"{by}marks {{rows}} as refunded, void, exchanged or no flight, and is read so."
    found.doubt("inferred", rows.filter(changed), column.title, message)
    return rows


def _is_reversed(rows: pl.DataFrame, marked: pl.Expr) -> pl.Expr:
    """By its number or, without one, by its airline and amount: each reversal answers for one marked row."""
    reversals = rows.filter(REVERSES, IS_KEPT)
    if reversals.is_empty():
        return pl.lit(False)
    named = pl.concat([reversals[name].cast(pl.String) for name in ("document", "original_document")]).drop_nulls()
    alike = ["airline", _AMOUNT.abs()]
    nth = (marked & IS_CHARGED).cum_sum().over(alike)
    return pl.coalesce(pl.col("document").is_in(named.implode()), nth <= (REVERSES & IS_KEPT).sum().over(alike))


def _wholly_undone(rows: pl.DataFrame, marked: pl.Expr, column: Unread, found: Findings) -> pl.Series:
    """A ticket with a row for each flight may have only some of them marked."""
    undone = rows.select(marked).to_series()
    if not undone.any():
        return undone
    flight = pl.struct(*ROUTE)
    flights = flight.filter(IS_CHARGED).n_unique().over("document")
    partly = rows.select(
        marked & pl.col("document").is_not_null() & (flight.filter(marked).n_unique().over("document") < flights)
    ).to_series()
    message = "takes back only some flights of a ticket in {rows}, and gives no amount. Such tickets count in full."
    found.doubt("unread_column", rows.filter(partly), column.title, message)
    return undone & ~partly
