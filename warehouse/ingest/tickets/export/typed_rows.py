"""An export's cells as typed rows, each with its reason if it is to be left out."""

import re
from typing import NamedTuple

import polars as pl

from schemas.inputs import BOUGHT, FARE_DETAILS, LARGEST_AMOUNT, NO_TICKETS, NUMBER, Outcome
from schemas.inputs.cells import TEXT, Locale, cast_cells, is_common_code, per_text, unit_in_title, with_currency_column
from schemas.problems import Problem
from schemas.words import counted
from warehouse.ingest.formats import Grid
from warehouse.ingest.layout import cells_below
from warehouse.ingest.remarks import scale_in
from warehouse.ingest.tickets.columns import Columns
from warehouse.ingest.tickets.export import sifting
from warehouse.ingest.tickets.export.continuations import with_continuations
from warehouse.ingest.tickets.export.headings import Remarks, remarks_of
from warehouse.ingest.tickets.export.per_flight import one_value_a_cell
from warehouse.ingest.tickets.export.unread import Unread, unread_columns
from warehouse.ingest.tickets.findings import Findings

_STORED = ("month", *BOUGHT, "tickets", "amount", "currency", "document", "transaction_type", "original_document")
_MONEY = ("taxes", "total", "market_amount", "refund_amount", "exchange_amount", "second_surcharge")
_TYPES: dict[str, pl.DataType] = {
    **{name: NO_TICKETS.schema[name] for name in (*_STORED, "issue_date", "travel_date", *FARE_DETAILS)},
    **dict.fromkeys(("routing", "return_date", "true_destination"), pl.Categorical()),
    **dict.fromkeys((*_MONEY, "share_pct", "amount_share_pct", "allocation_pct"), NUMBER),
    **dict.fromkeys(("segment", "market_tickets", "year", "children"), pl.Int32()),
}
_SCALED = ("amount", *_MONEY, "published_fare", "surcharge", "penalty")


class TypedRows(NamedTuple):
    """`rows` has every column that an export can have, given or not, those that are `unread`, and `left_out`."""

    rows: pl.DataFrame
    unread: list[Unread]
    remarks: Remarks


def typed_rows(grid: Grid, columns: Columns, locale: Locale, found: Findings) -> TypedRows:
    header, settings = columns.header, locale.settings
    read = {name: place for name, place in columns.places.items() if name != "status"}
    filters = sifting.filter_places(header, settings, found)
    unread = [] if columns.is_ours else list(unread_columns(columns, {*read.values()}, locale))
    places = read | filters | {each.name: each.place for each in unread}
    strict, hashed = [*(read.keys() - columns.aside), *filters], [each.name for each in unread if each.is_hashed]
    text = cells_below(grid, header, places, locale.file, hashed=hashed, strict=strict)
    cells, errors, sparse = one_value_a_cell(_with_one_routing(text.cells), settings), text.errors, text.remarks
    del text
    cells = _with_one_amount(cells, found)
    cells = (
        with_continuations(cells)
        if "amount" in read and not columns.is_ours
        else cells.with_columns(chain=pl.lit(None, pl.Int32))
    )

    reasons = sifting.left_out(cells, {*read, "routing"} - columns.aside, settings, is_ours=columns.is_ours)
    if "travel_type" in found.titles:
        sifting.question_products(cells, reasons, settings, found)
    notes = cells["row"].filter(reasons == str(Outcome.NOTE))
    remarks = remarks_of(grid, header, {row: sparse[row] for row in notes if row in sparse}, locale.file)
    money = "amount" if "amount" in read else "market_amount"
    cells, unclear = _with_currencies(cells, money, remarks, locale, found)

    types = {name: dtype for name, dtype in _TYPES.items() if name not in columns.aside}
    rows, uncast = cast_cells(cells, types, locale, unchecked=reasons.is_not_null())
    passed_over = set(cells["row"].filter(reasons.is_not_null())) if errors or unclear else set()
    found.add(error for error in (*errors, *unclear, *uncast) if error.row not in passed_over)
    rows = rows.hstack(_aside(cells, columns, reasons, locale, found))
    absent = (pl.lit(None, dtype).alias(name) for name, dtype in _TYPES.items() if name not in rows.columns)
    others = cells.select("other_airlines", "is_refund", "chain", *(each.name for each in unread))
    rows = rows.with_columns(reasons, *absent, *others, row_count=pl.lit(1, pl.Int32))
    if (scale := scale_in(found.titles.get(money, ""), *remarks.above, *remarks.between.values())) != 1:
        found.warn("inferred", f"is multiplied by {scale:,}, as a title or a line of text says.", column=money)
        rows = rows.with_columns((pl.col(_SCALED) * scale).cast(NUMBER, strict=False))
    return TypedRows(_without_huge_amounts(rows, found), unread, remarks)


def _with_one_routing(cells: pl.DataFrame) -> pl.DataFrame:
    if parts := [name for name in cells.columns if name.startswith("routing ")]:
        routing = pl.concat_str(pl.col(parts).cast(pl.String), separator="/", ignore_nulls=True)
        return cells.with_columns(routing=routing.replace("", None).cast(pl.Categorical)).drop(parts)
    return cells


def _with_one_amount(cells: pl.DataFrame, found: Findings) -> pl.DataFrame:
    """A row's only amount may stand in the column of its currency, or in that of refunds."""
    for name in (name for name in cells.columns if name.startswith("amount ")):
        in_its_unit = pl.concat_str(
            pl.col(name).cast(pl.String), pl.lit(unit_in_title(found.titles[name])), separator=" "
        )
        cells = cells.with_columns(amount=pl.coalesce("amount", in_its_unit.cast(pl.Categorical))).drop(name)
    if not {"amount", "refund_amount"} <= {*cells.columns}:
        return cells.with_columns(is_refund=False)
    is_refund = pl.col("amount").is_null() & per_text(cells["refund_amount"], TEXT.str.contains("[1-9]")).fill_null(
        False
    )
    return cells.with_columns(is_refund=is_refund, amount=pl.when(is_refund).then("refund_amount").otherwise("amount"))


def _with_currencies(
    cells: pl.DataFrame, money: str, remarks: Remarks, locale: Locale, found: Findings
) -> tuple[pl.DataFrame, list[Problem]]:
    """A remark speaks only for the amounts whose title, cell and row name no currency."""
    in_title = unit_in_title(found.titles.get(money, ""))
    cells, unclear = with_currency_column(cells, money, locale, otherwise=in_title)
    if (units := None if in_title else remarks.units(cells["row"])) is None:
        named = set(re.findall("(?<![A-Z])[A-Z]{3}(?![A-Z])", " ".join(remarks.names))) - {locale.currency}
        if (code := min(filter(is_common_code, named), default=None)) and not cells["currency"].count():
            message = (
                f"has {code} in its name, but is read in {locale.currency}. If it is in {code}, "
                "put that in the amount's title."
            )
            found.warn("unread_remark", message)
        return cells, unclear
    bare = (
        cells.with_columns(unit=pl.lit(units, pl.Categorical)).filter(pl.col("currency").is_null()).drop_nulls("unit")
    )
    for (unit,), its in bare.partition_by("unit", as_dict=True).items():
        said, more = with_currency_column(its.select("row", money), money, locale, otherwise=unit)
        if said["currency"][0] not in (None, locale.currency):
            found.warn(
                "inferred",
                f"is taken to be in {said['currency'][0]}, as a line of text in the file says.",
                row=its["row"][0],
                column=money,
            )
        cells, unclear = cells.update(said.select("row", "currency"), on="row", maintain_order="left"), unclear + more
    return cells, unclear


def _aside(
    cells: pl.DataFrame, columns: Columns, reasons: pl.Series, locale: Locale, found: Findings
) -> list[pl.Series]:
    """Cast apart, so that they cannot unsettle how the other columns are read. Their own cells may need those to."""
    types = {name: _TYPES[name] for name in sorted(columns.aside)}
    if not types:
        return []
    cells = cells.with_columns(
        _in_the_amounts_currency(cells, name, locale, found) for name in types if name in _SCALED
    )
    rows, faults = cast_cells(cells, types, locale, unchecked=reasons.is_not_null())
    if faults:
        rows, faults = cast_cells(cells, _TYPES, locale, unchecked=reasons.is_not_null())
    for name in types:
        if its := [fault for fault in faults if fault.column == name and fault.stops]:
            message = f"cannot be read in {counted(len(its), 'row')}, where it counts as blank: it {its[0].message}"
            found.warn("unread_column", message, row=its[0].row, column=name)
    return rows.select(*types).get_columns()


def _in_the_amounts_currency(cells: pl.DataFrame, name: str, locale: Locale, found: Findings) -> pl.Series:
    """Blank where it says that it is in another."""
    bare, _ = with_currency_column(
        cells.select("row", name), name, locale, otherwise=unit_in_title(found.titles.get(name, ""))
    )
    is_same = pl.col("currency").is_null() | (pl.col("currency") == cells["currency"].fill_null(locale.currency))
    return bare.select(pl.when(is_same).then(name)).to_series()


def _without_huge_amounts(rows: pl.DataFrame, found: Findings) -> pl.DataFrame:
    """Such a figure may be a card's number, which no sum may show either."""
    found.refuse(rows, pl.col("amount").abs() > LARGEST_AMOUNT, "amount", f"must be {LARGEST_AMOUNT:,} or less.")
    huge = [name for name in _SCALED if rows.select(pl.col(name).abs().max() > LARGEST_AMOUNT).item()]
    return rows.with_columns(pl.when(pl.col(name).abs() <= LARGEST_AMOUNT).then(name) for name in huge)
