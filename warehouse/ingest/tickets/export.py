"""A table of what was bought: an extract in our own columns, or an agency's export in its."""

from dataclasses import replace

import polars as pl

from schemas.inputs import BOUGHT, IS_KEPT, LARGEST_AMOUNT, NO_TICKETS, NUMBER, Kind, Outcome, as_tickets, label
from schemas.inputs.cells import Locale, cast_cells, per_name, unit_in_title, with_currency_column
from warehouse.ingest.formats import Grid
from warehouse.ingest.layout import cells_below, is_total, without
from warehouse.ingest.tickets import doubts, sifting
from warehouse.ingest.tickets.columns import Columns, choose_columns
from warehouse.ingest.tickets.findings import Findings
from warehouse.ingest.tickets.flights import one_row_a_ticket
from warehouse.ingest.tickets.journeys import list_unknown_places, with_journeys
from warehouse.ingest.tickets.shares import with_shares_applied
from warehouse.ingest.tickets.timing import with_days
from warehouse.ingest.tickets.transactions import with_documents, with_kinds, with_signs
from warehouse.ingest.tickets.words import trip_of

_TYPES: dict[str, pl.DataType] = {
    **{name: NO_TICKETS.schema[name] for name in ("month", *BOUGHT, "tickets", "amount", "currency")},
    **{name: NO_TICKETS.schema[name] for name in ("document", "transaction_type", "original_document")},
    **dict.fromkeys(("issue_date", "travel_date"), pl.Date()),
    **dict.fromkeys(("routing", "return_date"), pl.Categorical()),
    **dict.fromkeys(("taxes", "share_pct", "amount_share_pct", "market_amount"), NUMBER),
    **dict.fromkeys(("segment", "market_tickets"), pl.Int32()),
}
_MOST_ON_A_BOOKING = 9


def read_export(grid: Grid, locale: Locale) -> Findings:
    columns, found = choose_columns(grid, locale)
    for sheet in grid.other_sheets:
        found.warn("ignored_file", f'has a sheet "{sheet}" that lacks some columns of tickets, and is not read.')
    if "total" in columns.places:
        columns = _with_total_as_amount(columns, found)
    rows = _typed_rows(grid, columns, replace(locale, separator=grid.separator), found)
    given, settings = list(columns.places), locale.settings

    rows = _with_trips(with_days(with_documents(rows, found, is_ours=columns.is_ours), settings, found), given, found)
    if ("market_amount" in given and "amount" not in given) or ("share_pct" in given and "tickets" not in given):
        rows = with_shares_applied(rows, given, found).with_columns(day=None)
    elif "tickets" not in given:
        rows = rows.with_columns(tickets=pl.lit(1, pl.Int32))
    rows = with_kinds(rows, settings, found, is_ours=columns.is_ours)
    if not columns.is_ours:
        rows = with_signs(one_row_a_ticket(rows, settings, found), found)
        if "taxes" in given:
            amount = pl.col("amount")
            rows = rows.with_columns(amount=amount - pl.col("taxes").fill_null(0).abs() * amount.sign())
        doubts.question_rows(rows, found)
        if rows["routing"].is_not_null().any():
            rows = with_journeys(rows)
    if "trip" in given:
        # A blank trip means return, whereas a file without the column says nothing about trips.
        rows = rows.with_columns(trip=pl.coalesce("trip", label("return")))

    _refuse_gaps(rows, found)
    found.rows = as_tickets(_as_stored(rows, locale.file))
    if not columns.is_ours:
        list_unknown_places(found.rows, settings, found)
    return found


def _with_total_as_amount(columns: Columns, found: Findings) -> Columns:
    places, titles = dict(columns.places), dict(found.titles)
    places["amount"], titles["amount"] = places.pop("total"), titles.pop("total")
    found.titles = titles
    if "taxes" not in places:
        message = (
            "may include taxes, which contracts do not count, so tiers may be overstated. "
            "If a column has the fare alone, name it as amount under [input.columns]."
        )
        found.warn("total_with_taxes", message, value=titles["amount"])
    return columns._replace(places=places)


def _typed_rows(grid: Grid, columns: Columns, locale: Locale, found: Findings) -> pl.DataFrame:
    """With every column of `_TYPES`, given or not, and `left_out`."""
    header, settings = columns.header, locale.settings
    places = columns.places | sifting.filter_places(header, settings, found)
    text = cells_below(grid, header, places, locale.file)
    cells, errors = text.cells, text.errors
    if columns.is_ours:
        cells = without(cells, is_total(cells, [name for name in columns.places if not _TYPES[name].is_numeric()]))
    else:
        doubts.question_unread(text.sample, header, places, locale, found)
    del text
    if parts := [name for name in places if name.startswith("routing ")]:
        routing = pl.concat_str(pl.col(parts).cast(pl.String), separator="/", ignore_nulls=True)
        cells = cells.with_columns(routing=routing.replace("", None).cast(pl.Categorical)).drop(parts)

    reasons = sifting.left_out(cells, settings, is_ours=columns.is_ours)
    if "travel_type" in found.titles:
        doubts.question_products(cells, reasons, settings, found)
    money = "amount" if "amount" in places else "market_amount"
    cells, unclear = with_currency_column(cells, money, locale, otherwise=unit_in_title(found.titles.get(money, "")))
    rows, uncast = cast_cells(cells, _TYPES, locale, unchecked=reasons.is_not_null())
    passed_over = set(cells["row"].filter(reasons.is_not_null())) if errors or unclear else set()
    found.add(error for error in (*errors, *unclear, *uncast) if error.row not in passed_over)
    absent = (pl.lit(None, dtype).alias(name) for name, dtype in _TYPES.items() if name not in rows.columns)
    return rows.with_columns(reasons, *absent)


def _with_trips(rows: pl.DataFrame, given: list[str], found: Findings) -> pl.DataFrame:
    trips = per_name(rows["trip"], trip_of)
    found.refuse(rows, pl.col("trip").is_not_null() & trips.is_null(), "trip", "must be return or one_way.")
    if "return_date" not in given:
        return rows.with_columns(trips)
    comes_back = pl.when(pl.col("return_date").is_not_null()).then(label("return"))
    return rows.with_columns(
        trip=pl.coalesce(trips, comes_back, pl.when(pl.col("routing").is_null()).then(label("one_way")))
    )


def _refuse_gaps(rows: pl.DataFrame, found: Findings) -> None:
    """A refund, void or exchange need not repeat what the ticket that it names has said."""
    kind = pl.col("transaction_type")
    names_a_ticket = pl.col("document").is_not_null() | pl.col("original_document").is_not_null()
    void = (kind == Kind.VOID).fill_null(False)
    follows = void | ((kind == Kind.REFUND) | (kind == Kind.EXCHANGE)) & names_a_ticket
    message = "is blank. Fill it in" + (", or leave such rows out under [input.leave_out]." if found.titles else ".")
    for column, excused in (("airline", follows), ("destination", follows), ("tickets", void), ("amount", void)):
        found.refuse(rows, pl.col(column).is_null() & ~excused.fill_null(False), column, message)
    found.refuse(rows, pl.col("amount").abs() > LARGEST_AMOUNT, "amount", f"must be {LARGEST_AMOUNT:,} or less.")


def _as_stored(rows: pl.DataFrame, file: str) -> pl.DataFrame:
    """Of a row that is left out, only what reconciles it is kept: a fee's other cells could name a traveller."""
    is_note, is_ticket = pl.col("left_out") == Outcome.NOTE, pl.col("tickets").abs().max() <= _MOST_ON_A_BOOKING
    no_trip = ~IS_KEPT | (pl.col("transaction_type") == Kind.EXCHANGE)
    return rows.with_columns(
        *(pl.when(IS_KEPT).then(name) for name in (*BOUGHT, "transaction_type")),
        file=label(file),
        month=pl.coalesce(
            pl.when(IS_KEPT | (pl.col("month") >= pl.date(1950, 1, 1))).then("month"),
            pl.col("month").filter(IS_KEPT).min(),
        ),
        day=pl.when(is_ticket).then("day"),
        tickets=pl.when(no_trip).then(0).otherwise(pl.col("tickets").fill_null(0)),
        amount=pl.when(is_note).then(0).otherwise(pl.col("amount").fill_null(0)),
        document=pl.when(~is_note.fill_null(False)).then("document"),
    )
