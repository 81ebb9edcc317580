"""The columns that were taken for nothing. Any of them could still change a figure, so each is looked at."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from schemas.inputs import IS_KEPT, Kind, is_a
from schemas.inputs.cells import Locale, distinct, is_common_code, is_currency_code, per_name, unit_in_title
from schemas.problems import QUESTION, Choice
from warehouse.ingest.tickets.columns import Columns, is_ticket_number, mapped, place_of, says, suggested_by, title_at
from warehouse.ingest.tickets.export.transactions import bare_numbers
from warehouse.ingest.tickets.findings import Findings, ignoring
from warehouse.ingest.tickets.words import kinds_in
from warehouse.reference import airline_code

_MOST_TEXTS = 300
_REMARKS = "remark|comment|note|descri|memo|text|bemerkung|reason"
_EVENTS = "void|cancel|refund|exchang|reissu|storn|revers|credit"


class Unread(NamedTuple):
    """`name` is the column's among the rows. Of one that `is_hashed`, they only tell which cells are equal."""

    name: str
    place: int
    title: str
    is_hashed: bool

    def words(self, rows: pl.DataFrame) -> list[str]:
        return [] if self.is_hashed else sorted(distinct(rows[self.name]).drop_nulls())

    def among(self, words: list[str]) -> pl.Expr:
        return pl.col(self.name).is_in(words).fill_null(False)


def unread_columns(columns: Columns, taken: set[int], locale: Locale) -> Iterator[Unread]:
    """A column of many different texts, like the travellers', would take long to keep as text."""
    header, contents = columns.header, columns.contents
    ignored = {place_of(title, header.titles) for title in locale.settings.ignore}
    for place in range(contents.width):
        title = title_at(header, place)
        if place not in taken and place not in ignored and (title or (contents.texts(place) and not locale.separator)):
            is_telling = says(title, f"{_REMARKS}|{_EVENTS}") or contents.holds(place, "document")
            is_hashed = contents.variety(place) > _MOST_TEXTS and not is_telling
            yield Unread(f"unread {place}", place, title or f"column {place + 1}", is_hashed)


def question_unread(
    rows: pl.DataFrame, unread: list[Unread], columns: Columns, locale: Locale, found: Findings
) -> None:
    for each in unread:
        if not (words := each.words(rows)):
            continue
        if _are_currencies(each, words):
            _question_currency(rows, each, words, columns, locale, found)
        elif all(map(is_ticket_number, (word.strip("\0") for word in words[:50]))):
            _question_link(rows, each, found)
        elif "airline" in suggested_by(each.title) and "airline" not in mapped(columns.header.titles, locale.settings):
            _question_airline(rows, each, found)
        elif says(each.title, _REMARKS):
            _question_remarks(rows, each, words, found)


def _are_currencies(column: Unread, words: list[str]) -> bool:
    """MAD and BOB are airports too."""
    is_borne_out = "currency" in suggested_by(column.title) or any(map(is_common_code, words))
    return is_borne_out and 2 * sum(is_currency_code(word.upper()) for word in words) > len(words)


def _question_currency(
    rows: pl.DataFrame, column: Unread, words: list[str], columns: Columns, locale: Locale, found: Findings
) -> None:
    settings = locale.settings
    if "" in settings.columns.get("currency", ()) or "currency" in mapped(columns.header.titles, settings):
        return
    if not unit_in_title(found.titles["amount"]):
        taken = pl.col("currency").cast(pl.String).fill_null(locale.currency)
        differing = rows.filter(pl.col(column.name).cast(pl.String).str.to_uppercase() != taken, IS_KEPT)
        choices = (
            Choice("input.columns", "currency", column.title, "they are the amounts'"),
            Choice("input.columns", "currency", found.titles.get("currency", ""), "not"),
        )
        message = "holds currencies, and in {rows} not the one that the amount was taken to be in."
        found.doubt(QUESTION, differing, column.title, message, *choices, samples=words[:3])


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
    message = "speaks of a void, refund or exchange in {rows} that count as sales. Give those a transaction type."
    sales = rows.filter(column.among(telling), is_a(Kind.SALE), IS_KEPT)
    found.doubt("unread_column", sales, column.title, message, ignoring(column.title))
