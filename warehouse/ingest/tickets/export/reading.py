"""A table of what was bought: an extract in our own columns, or an agency's export in its."""

from dataclasses import replace

import polars as pl

from schemas.inputs import BOUGHT, FOLLOWS_A_TICKET, IS_KEPT, Kind, Outcome, as_tickets, is_a, label
from schemas.inputs.cells import Locale, per_name
from warehouse.ingest.formats import Grid
from warehouse.ingest.layout import struck_through
from warehouse.ingest.tickets.columns import Columns, choose_columns
from warehouse.ingest.tickets.export.chains import with_chains
from warehouse.ingest.tickets.export.flights import one_row_a_ticket
from warehouse.ingest.tickets.export.headings import Remarks
from warehouse.ingest.tickets.export.marks import question_name, with_marks, with_voids, with_voids_of_bookings
from warehouse.ingest.tickets.export.money import (
    question_fees,
    with_counts,
    with_exchange_amounts,
    with_refund_amounts,
    with_totals_heeded,
)
from warehouse.ingest.tickets.export.privacy import question_names, without_personal_data
from warehouse.ingest.tickets.export.shares import with_shares_applied
from warehouse.ingest.tickets.export.splits import with_splits_joined
from warehouse.ingest.tickets.export.sums import without_sums
from warehouse.ingest.tickets.export.timing import question_stray_dates, with_days
from warehouse.ingest.tickets.export.transactions import with_documents, with_kinds, with_signs
from warehouse.ingest.tickets.export.typed_rows import typed_rows
from warehouse.ingest.tickets.export.unread import Unread, question_unread
from warehouse.ingest.tickets.findings import Findings
from warehouse.ingest.tickets.journeys import with_journeys
from warehouse.ingest.tickets.words import trip_of

_MOST_ON_A_BOOKING = 9


def read_export(grid: Grid, locale: Locale) -> Findings:
    locale = replace(locale, separator=grid.separator)
    grid, columns, found = choose_columns(grid, locale)
    found.add(struck_through(grid, locale.file))
    for sheet in grid.other_sheets:
        found.warn("ignored_file", f'has a sheet "{sheet}" that lacks some columns of tickets, and is not read.')
    if "total" in columns.places and "amount" not in columns.places:
        columns = _with_total_as_amount(columns, found)
    rows, unread, remarks = typed_rows(grid, columns, locale, found)
    given, settings, is_ours = list(columns.places), locale.settings, columns.is_ours

    rows = without_personal_data(with_documents(rows, found, is_ours=is_ours), found)
    question_names(rows, settings, found)
    rows = _with_trips(with_days(rows, remarks, settings, found, is_ours=is_ours), given, found)
    if ("market_amount" in given and "amount" not in given) or ("share_pct" in given and "tickets" not in given):
        rows = with_shares_applied(rows, given, found).with_columns(day=None)
    elif "tickets" not in given:
        rows = rows.with_columns(tickets=pl.lit(1, pl.Int32))
    elif not is_ours:
        rows = with_counts(rows, unread, found, is_judged="tickets" in columns.judged)
    rows = with_kinds(without_sums(rows, found), settings, found, is_ours=is_ours)
    if not is_ours:
        rows = _as_meant(rows, unread, remarks, columns, locale, found)
    if "trip" in given:
        # A blank trip means return, whereas a file without the column says nothing about trips.
        rows = rows.with_columns(trip=pl.coalesce("trip", label("return")))
    message = (
        "names several airlines in {rows}, and each counts for its first. If a column has the validating airline, "
        "name it as airline under [input.columns]."
    )
    found.doubt("several_airlines", rows.filter("other_airlines", IS_KEPT), "airline", message)

    _refuse_gaps(rows, found)
    found.rows = as_tickets(_as_stored(rows, locale.file))
    return found


def _as_meant(
    rows: pl.DataFrame, unread: list[Unread], remarks: Remarks, columns: Columns, locale: Locale, found: Findings
) -> pl.DataFrame:
    """An agency's rows as one for each ticket, with the sign and the amount that everything in the file gives it."""
    settings, given = locale.settings, columns.places
    rows, unread = with_marks(rows, unread, remarks.kinds(rows["row"]), settings, found)
    if "refund_amount" in given:
        rows = with_refund_amounts(rows, settings, found)
    if "total" in given:
        rows = with_totals_heeded(rows, found)
    rows = with_voids_of_bookings(rows, unread)
    question_unread(rows, unread, columns, locale, found)
    question_fees(rows, found)
    question_name(rows, remarks.names, found)
    question_stray_dates(rows, found)
    rows = with_chains(with_splits_joined(rows, unread, settings, found), unread, settings, found)
    rows = one_row_a_ticket(rows.drop(each.name for each in unread), settings, found)
    rows = with_signs(with_exchange_amounts(rows, found), found)
    if "taxes" in given:
        amount = pl.col("amount")
        rows = rows.with_columns(amount=amount - pl.col("taxes").fill_null(0).abs() * amount.sign())
    if rows["routing"].is_not_null().any() or "true_destination" in given:
        rows = with_journeys(rows, found)
    return with_voids(rows)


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
    void, follows = is_a(Kind.VOID), FOLLOWS_A_TICKET
    message = "is blank. Fill it in" + (
        " or, if such rows are no tickets, leave them out under [input.leave_out]." if found.titles else "."
    )
    place = "destination" if "destination" in found.titles or "routing" not in found.titles else "routing"
    for column, excused in (("airline", follows), ("destination", follows), ("tickets", void), ("amount", void)):
        is_blank = pl.col(column).is_null() & ~excused.fill_null(False)
        found.refuse(rows, is_blank, place if column == "destination" else column, message)


def _as_stored(rows: pl.DataFrame, file: str) -> pl.DataFrame:
    """Of a row that is left out, only what reconciles it is kept: a fee's other cells could name a traveller."""
    is_note, is_ticket = pl.col("left_out") == Outcome.NOTE, pl.col("tickets").abs().max() <= _MOST_ON_A_BOOKING
    codes = ("booking_class", "fare_basis", "point_of_sale", "tour_code")
    surcharges, sign = pl.col("surcharge", "second_surcharge"), pl.when(pl.col("amount") < 0).then(-1).otherwise(1)
    no_trip = ~IS_KEPT | (pl.col("transaction_type") == Kind.EXCHANGE)
    return rows.with_columns(
        *(pl.when(IS_KEPT).then(name) for name in (*BOUGHT, "transaction_type", *codes)),
        published_fare=pl.col("published_fare").abs() * sign,
        surcharge=pl.when(pl.any_horizontal(surcharges.is_not_null())).then(pl.sum_horizontal(surcharges.abs()) * sign),
        penalty=pl.col("penalty").abs(),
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
