"""The columns that were taken for nothing. Any of them could still change a figure, so each is looked at."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from schemas.inputs import IS_KEPT, Kind, Outcome, is_a
from schemas.inputs.cells import (
    STORED_NUMBER,
    Locale,
    code_in_column,
    codes_of,
    distinct,
    is_common_code,
    is_currency_code,
    per_name,
    unit_in_title,
)
from schemas.problems import ERROR, QUESTION, Choice
from warehouse.ingest.tickets.columns import (
    Columns,
    is_ticket_number,
    mapped,
    place_of,
    says,
    suggested_by,
    title_at,
    words_of,
)
from warehouse.ingest.tickets.export.transactions import bare_numbers
from warehouse.ingest.tickets.findings import Findings, ignoring
from warehouse.ingest.tickets.words import kinds_in
from warehouse.reference import airline_code

_MOST_TEXTS, _MOST_CURRENCIES = 300, 60
_REFERENCE = (
    "pnr|locator|reloc|(booking|reservation|confirmation|trip|order|invoice|itinerary) (ref|no>|nr|num|id>|code)|"
    "^booking$|^ref(erence)?>|(buchungs|boekings)(code|nummer)|dossier|localizador"
)
_CREDIT_NOTE = re.compile(r"(CN|CRN|CM)\W?\d")
_REMARKS = "remark|comment|note|descri|memo|text|bemerkung|reason"
_EVENTS = "void|cancel|refund|exchang|reissu|storn|revers|credit"


class Unread(NamedTuple):
    """`name` is the column's among the rows. Of one that `is_hashed`, they only tell which cells are equal."""

    name: str
    place: int
    title: str
    is_hashed: bool

    def words(self, rows: pl.DataFrame) -> list[str]:
        """Not those of headings and totals, which may stand in any column."""
        if self.is_hashed:
            return []
        return sorted(distinct(rows[self.name].filter(rows["left_out"].ne_missing(str(Outcome.NOTE)))).drop_nulls())

    def among(self, words: list[str]) -> pl.Expr:
        return pl.col(self.name).is_in(words).fill_null(False)


def unread_columns(columns: Columns, taken: set[int], locale: Locale) -> Iterator[Unread]:
    """A column of many different texts, like the travellers', would take long to keep as text."""
    header, contents = columns.header, columns.contents
    ignored = {place_of(title, header.titles) for title in locale.settings.ignore}
    for place in range(contents.width):
        title = title_at(header, place)
        if place not in taken and place not in ignored and (title or (contents.texts(place) and not locale.separator)):
            is_telling = (
                says(title, f"{_REMARKS}|{_EVENTS}")
                or contents.holds(place, "document")
                or contents.share(place, _CREDIT_NOTE.match) > 0
            )
            is_hashed = contents.variety(place) > _MOST_TEXTS and not is_telling
            yield Unread(f"unread {place}", place, title or f"column {place + 1}", is_hashed)


def booking_reference(unread: list[Unread]) -> Unread | None:
    return next((each for each in unread if says(each.title, _REFERENCE)), None)


def question_unread(
    rows: pl.DataFrame, unread: list[Unread], columns: Columns, locale: Locale, found: Findings
) -> None:
    for each in unread:
        if (
            "refund_amount" not in found.titles
            and rows["amount"].has_nulls()
            and columns.contents.holds(each.place, "amount")
        ):
            _question_amounts(rows, each, found)
        if not (words := each.words(rows)):
            continue
        if _are_currencies(each, words, locale):
            _question_currency(rows, each, words, columns, locale, found)
        elif all(map(is_ticket_number, (word.strip(STORED_NUMBER) for word in words[:50]))):
            _question_link(rows, each, found)
        elif "airline" in suggested_by(each.title) and "airline" not in mapped(columns.header.titles, locale.settings):
            _question_airline(rows, each, found)
        elif "tickets" in suggested_by(each.title) and "tickets" not in found.titles and not says(each.title, "seat"):
            counts = [word for word in words if re.match(r"\W?([2-9]|[1-9]\d)(\D|$)", word)]
            message = (
                "may count several people in {rows}, but each row counts as one ticket. "
                "Give the count a column of plain numbers."
            )
            found.doubt(
                "unread_column", rows.filter(each.among(counts), IS_KEPT), each.title, message, ignoring(each.title)
            )
        elif says(each.title, "refund(s|ed)?>") and columns.contents.holds(each.place, "amount"):
            reading = Choice("input.columns", "refund_amount", each.title, "it was paid back on the fare")
            paid_back = rows.filter(
                each.among([word for word in words if re.search("[1-9]", word)]), IS_KEPT, is_a(Kind.SALE)
            )
            found.doubt(
                "unread_column", paid_back, each.title, "has an amount in {rows}.", reading, ignoring(each.title)
            )
        elif says(each.title, _REMARKS):
            _question_remarks(rows, each, words, found)


def _are_currencies(column: Unread, words: list[str], locale: Locale) -> bool:
    """MAD is an airport too, and CAD a department."""
    if "currency" in suggested_by(column.title):
        return not says(column.title, "hotel|fee|tax|dest|per diem|home")
    codes = [_code_of(word) for word in words] if len(words) < _MOST_CURRENCIES else []
    are_codes = 2 * sum(map(is_currency_code, codes)) > len(words)
    return are_codes and (locale.currency in codes or all(map(is_common_code, codes)))


def _code_of(word: str) -> str:
    named = code_in_column(word.strip(STORED_NUMBER)) if not word.isdigit() else None
    return named or (next(iter(codes_of(word)), word) if len(word) > 2 or not word.isalpha() else word)


def _question_currency(
    rows: pl.DataFrame, column: Unread, words: list[str], columns: Columns, locale: Locale, found: Findings
) -> None:
    settings = locale.settings
    if "" in settings.columns.get("currency", ()) or "currency" in mapped(columns.header.titles, settings):
        return
    # "Local currency" is that of "Local fare".
    first, *rest = words_of(column.title).split() or [""]
    others = (
        place
        for place, title in enumerate(columns.header.titles)
        if rest and says(title, f"^{first}> (fare|amount|price|total|cost)")
    )
    is_anothers = any(place != columns.places["amount"] and columns.contents.holds(place, "amount") for place in others)
    if not unit_in_title(found.titles["amount"]) and not (
        is_anothers and not says(found.titles["amount"], f"^{first}>")
    ):
        taken = pl.col("currency").cast(pl.String).fill_null(locale.currency)
        theirs = per_name(rows[column.name], lambda word: code_in_column(word) or _code_of(word))
        differing = rows.filter(theirs.cast(pl.String) != taken, IS_KEPT)
        choices = (
            Choice("input.columns", "currency", column.title, "it is the currency of the amount"),
            ignoring(column.title),
        )
        message = "names another currency than the amount is read in, in {rows}."
        found.doubt(QUESTION, differing, column.title, message, *choices, samples=words[:3])


def _question_amounts(rows: pl.DataFrame, column: Unread, found: Findings) -> None:
    kept = rows.filter(IS_KEPT, ~is_a(Kind.VOID))
    if (kept["amount"].is_null() == kept[column.name].is_not_null()).all():
        reading = Choice("input.columns", "refund_amount", column.title, "it is a refund's")
        found.doubt(
            ERROR, kept.filter(pl.col("amount").is_null()), column.title, "has the only amount of {rows}.", reading
        )


def _question_link(rows: pl.DataFrame, column: Unread, found: Findings) -> None:
    numbers = rows.with_columns(bare_numbers(rows[column.name]).cast(pl.String).alias("link"))
    links = numbers.filter(is_a(Kind.SALE), IS_KEPT, pl.col("link") != pl.col("document"))
    sales = rows.filter(is_a(Kind.SALE), IS_KEPT)["document"]
    reading = Choice("input.columns", "original_document", column.title, "those were exchanged for these")
    message = "names another ticket of the file in {rows}, so one trip may count twice."
    choices = [ignoring(column.title)] if says(column.title, "new>|by>|to>|conj") else [reading, ignoring(column.title)]
    kind = QUESTION if len(choices) > 1 else "unread_column"
    found.doubt(kind, links.filter(pl.col("link").is_in(sales.implode())), column.title, message, *choices)


def _question_airline(rows: pl.DataFrame, column: Unread, found: Findings) -> None:
    """Contracts count the airline that issued the ticket."""
    if says(found.titles["airline"], "validat|ticketing|plating|issuing") or says(column.title, "market"):
        return
    ours, theirs = (per_name(rows[name], airline_code).cast(pl.String) for name in ("airline", column.name))
    reading = Choice("input.columns", "airline", column.title, "it is the one that issued the ticket")
    message = f'names another airline than "{found.titles["airline"]}" in {{rows}}.'
    found.doubt(
        "unread_column", rows.filter(ours != theirs, IS_KEPT), column.title, message, reading, ignoring(column.title)
    )


def _question_remarks(rows: pl.DataFrame, column: Unread, words: list[str], found: Findings) -> None:
    """Free text is neither read nor quoted."""
    telling = [word for word in words if re.search(f"(?i){_EVENTS}", word) and set(kinds_in(word)) - {Kind.SALE}]
    message = (
        "speaks of a void, refund or exchange in {rows}. Such rows count as sales, "
        "unless a column of types says otherwise."
    )
    sales = rows.filter(column.among(telling), is_a(Kind.SALE), IS_KEPT)
    found.doubt("unread_column", sales, column.title, message, ignoring(column.title))
