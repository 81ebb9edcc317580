"""Marks beside the transaction type: a status, a flag, debit or credit, or the heading that a row stands under."""

import re
from collections.abc import Mapping
from enum import StrEnum

import polars as pl

from schemas.inputs import IS_KEPT, REVERSES, Kind, Outcome, is_a, label, match_key
from schemas.problems import QUESTION, Choice
from schemas.settings import InputSettings
from warehouse.ingest.tickets.columns import says, switched_off, words_of
from warehouse.ingest.tickets.export.privacy import is_private
from warehouse.ingest.tickets.export.unread import Unread
from warehouse.ingest.tickets.findings import Findings, ignoring, may_be_quoted
from warehouse.ingest.tickets.words import is_flight, kind_of


class State(StrEnum):
    """What has become of a sale, whereas a `Kind` says what its row is."""

    UNDONE = "undone"
    CHANGED = "changed"


Meaning = Kind | Outcome | State

_MOST_MARKS = 20
_STATUS = (
    r"((ticket|tkt|booking|document|doc|coupon|transaction|trip|order|invoice|record|line|flight|segment|pnr) )?"
    r"(status|state|statut|estado|situacao|stato)( code)?"
)
_OF_SOMETHING_ELSE = (
    "pay|card|form>|fop|polic|approv|hotel|car>|reason|rule|condition|insur|fare type|option|extra|includ"
)
_PRODUCT = "categor|type|product|service|mode>|item|kind|art>|sparte"
_IN_FORCE = re.compile(
    r"active|ok|valid|used|(un|partially |part )?(flown|used)|open|paid|booked|confirmed|complete(d)?|closed|"
    r"invoiced|billed|"
    r"approved|normal|live|travell?ed|posted|settled|checked in|boarded|no ?-?show|new|original|final|expired|hk|n/?a|-"
)
_NOT_IN_FORCE = re.compile(
    r"deleted|rejected|declined|failed|not (issued|ticketed)|unticketed|quote|draft|duplicate|reversed|cxl|cnl|cxld"
)
_YES, _NO = r"y|yes|x|1|true|j|ja|oui|si|sim|wahr", r"n|no|0|false|nein|nee|non|falsch|-"
_FLAG = r"\b(is|was|flag|flg|ind|indicator|mark(er)?|y|n|yes|no|ticket|tkt|date|on|at|dt|status)\b"
_SIDES = {
    "d c|dc|c d|cd|dr|cr>|deb|cred|d k>": ({"d", "dr", "db", "debit"}, {"c", "cr", "k", "credit"}),
    "s h|sh>|soll|haben|shkzg": ({"s", "soll"}, {"h", "haben"}),
    "sign|vorzeichen|plus": ({"+", "1", "+1"}, {"-", "-1"}),
}
_AMOUNT = pl.col("amount")
_IS_CHARGED = (is_a(Kind.SALE) | is_a(Kind.EXCHANGE)) & IS_KEPT


def with_marks(
    rows: pl.DataFrame, unread: list[Unread], headings: pl.Series | None, settings: InputSettings, found: Findings
) -> tuple[pl.DataFrame, list[Unread]]:
    """The rows, with `undone` for a numbered sale that a void must follow, and the columns that are still unread."""
    rows, rest = rows.with_columns(undone=pl.lit(False)), []
    if headings is not None:
        heading = Unread("heading", -1, "the heading", is_hashed=False)
        rows = rows.with_columns(heading=headings)
        meanings = {word: _of_status(word, {}) or Kind.SALE for word in heading.words(rows)}
        if telling := sorted(word for word, meaning in meanings.items() if meaning is not Kind.SALE):
            found.titles = {**found.titles, "heading": ", ".join(telling)}
        rows = _marked(rows, heading, meanings, found)
    for column in unread:
        if meanings := _meanings(rows, column, settings, found):
            found.titles = {
                **found.titles,
                "status": ", ".join(filter(None, [found.titles.get("status"), column.title])),
            }
            rows = _marked(rows, column, meanings, found)
        else:
            rest.append(column)
    return rows, rest


def with_voids(rows: pl.DataFrame) -> pl.DataFrame:
    """The sale stays, and a void follows it. So it nets to nothing whichever other file lists it or its refund."""
    if not rows["undone"].any():
        return rows
    voids = rows.filter("undone", IS_KEPT).with_columns(
        pl.lit(None).alias(name) for name in ("published_fare", "surcharge", "penalty", "original_document")
    )
    voids = voids.with_columns(transaction_type=label(Kind.VOID), amount=0, row_count=0)
    return pl.concat([rows, voids], how="diagonal_relaxed")


def _meanings(rows: pl.DataFrame, column: Unread, settings: InputSettings, found: Findings) -> dict[str, Meaning]:
    """What each word of a column says of its row, if that is plain and changes anything."""
    words, title = column.words(rows), column.title
    is_named = match_key(title) in map(match_key, settings.columns.get("status", ()))
    is_off = "status" in switched_off(settings) or is_private(title) or says(title, _OF_SOMETHING_ELSE)
    if not words or (is_off and not is_named):
        return {}
    keys = {word: match_key(word.strip("\0")) for word in words}
    if flagged := _flags(title, keys):
        return flagged
    if len(words) > _MOST_MARKS:
        return {}
    if sides := _sides(rows, column, keys, is_named, found):
        return sides
    known = {word: meaning for word in words if (meaning := _of_status(keys[word], settings.transactions))}
    telling: dict[str, Meaning] = {word: meaning for word, meaning in known.items() if meaning is not Kind.SALE}
    if is_named or re.fullmatch(_STATUS, words_of(title)):
        _question_status(rows, column, [word for word in words if word not in known], is_named, found)
        return telling
    if re.fullmatch("(is )?(valid|active|ticketed|issued)( flag| y n)?", words_of(title)):
        return {word: State.UNDONE for word, key in keys.items() if re.fullmatch(_NO, key)}
    products = [word for word, meaning in telling.items() if isinstance(meaning, Outcome)]
    if products and not (
        says(title, _PRODUCT) and any(is_flight(word) or known.get(word) is Kind.SALE for word in words)
    ):
        leaving = Choice("input.leave_out", title, tuple(products), "those rows are no flights")
        message = "speaks of other things than flights in {rows} that count as tickets."
        if says(title, _PRODUCT):
            found.doubt(
                "proposed_filter",
                rows.filter(column.among(products), IS_KEPT),
                title,
                message,
                leaving,
                ignoring(title),
            )
        telling = {word: meaning for word, meaning in telling.items() if word not in products}
    if products or 2 * len(known) > len(words) or says(title, "status"):
        return telling
    message = "speaks of a void, refund or exchange in {rows} that count as sales."
    reading = Choice("input.columns", "status", title, "it says what they are")
    found.doubt(
        "unread_column",
        rows.filter(column.among(list(telling)), is_a(Kind.SALE), IS_KEPT),
        title,
        message,
        reading,
        ignoring(title),
    )
    return {}


def _of_status(word: str, aliases: Mapping[str, str]) -> Meaning | None:
    """ "Refund" is a row's kind, and "Refunded" the state of a sale. A sentence is neither."""
    if _IN_FORCE.fullmatch(word) and not any(match_key(alias) == word for alias in aliases):
        return Kind.SALE
    kind = Kind.VOID if _NOT_IN_FORCE.fullmatch(word) else kind_of(word, aliases) if len(word.split()) < 4 else None
    if kind in (Kind.REFUND, Kind.EXCHANGE) and re.search(r"ed\b|erstattet|remboursé|pending|request", word):
        is_whole = kind is Kind.REFUND and not re.search("part|pending|request", word)
        return State.UNDONE if is_whole else State.CHANGED
    return State.UNDONE if kind is Kind.VOID else kind


def _flags(title: str, keys: dict[str, str]) -> dict[str, Meaning]:
    """A column like "Voided?" or "Refund date" says of the rows that it marks what its title says."""
    word = " ".join(re.sub(_FLAG, " ", words_of(title)).split())
    meaning = _of_status(word, {}) if len(word.split()) == 1 else None
    if meaning in (None, Kind.SALE) or isinstance(meaning, Outcome):
        return {}
    if says(title, "date|on>|at>|dt>"):
        dated = {Kind.REFUND: State.UNDONE, Kind.EXCHANGE: State.CHANGED}.get(meaning, meaning)  # type: ignore[arg-type]
        return {cell: dated for cell, key in keys.items() if re.search("[1-9]", key)}
    is_flag = all(re.fullmatch(f"{_YES}|{_NO}|{word[0]}", key) for key in keys.values())
    return {cell: meaning for cell, key in keys.items() if is_flag and not re.fullmatch(_NO, key)}


def _sides(
    rows: pl.DataFrame, column: Unread, keys: dict[str, str], is_named: bool, found: Findings
) -> dict[str, Meaning]:
    """A credit is a refund. D and C are booking classes too, so letters need the title's word for it."""
    for titles, (debits, credits) in _SIDES.items():
        credited = [word for word, key in keys.items() if key.rstrip(".") in credits]
        if not credited or not {key.rstrip(".") for key in keys.values()} <= debits | credits:
            continue
        marked = rows.filter(column.among(credited), _IS_CHARGED, _AMOUNT > 0)
        is_plain = says(column.title, titles) or {"dr", "cr"} & {*keys.values()}
        if is_named or (is_plain and 2 * marked.height <= rows.height):
            return dict.fromkeys(credited, Kind.REFUND)
        if is_plain or ("d" in keys.values() and not says(column.title, "class|cabin|rbd|grade|band|level|group|zone")):
            reading = Choice("input.columns", "status", column.title, "they are refunds")
            message = "may mark {rows} as credits, which count as sales."
            choices = (ignoring(column.title), reading) if is_plain else (reading, ignoring(column.title))
            found.doubt(QUESTION, marked, column.title, message, *choices, samples=keys)
            return dict.fromkeys(keys, Kind.SALE)
    return {}


def _question_status(rows: pl.DataFrame, column: Unread, unknown: list[str], is_named: bool, found: Findings) -> None:
    """A status that all rows have tells none apart. Most tickets are in force, so the usual one means that."""
    usual = rows[column.name].drop_nulls().mode().cast(pl.String)
    for word in unknown:
        if is_named or word not in usual or len(usual) > 1 or rows[column.name].has_nulls():
            shown = word.strip("\0") if may_be_quoted(word) else ""
            guess = {"v": "void", "x": "void", "r": "refund", "e": "exchange"}.get(shown.casefold(), "sale")
            meanings = {
                "sale": "they count",
                "void": "they do not",
                "refund": "they are refunds",
                "exchange": "they are exchanges",
            }
            choices = [
                Choice("input.transactions", shown or "The status", kind, meanings[kind])
                for kind in dict.fromkeys([guess, "sale", "void", "refund"])
            ]
            message = f'is "{shown or "..."}" in {{rows}}, which may not be tickets in force.'
            found.doubt(QUESTION, rows.filter(column.among([word]), _IS_CHARGED), column.title, message, *choices)


def _marked(rows: pl.DataFrame, column: Unread, meanings: dict[str, Meaning], found: Findings) -> pl.DataFrame:
    def meaning(wanted: Meaning) -> pl.Expr:
        return column.among([word for word, its in meanings.items() if its is wanted])

    for outcome in (Outcome.FEE, Outcome.NOT_A_FLIGHT):
        rows = rows.with_columns(left_out=pl.coalesce("left_out", pl.when(meaning(outcome)).then(label(outcome))))
    # Where a row of its own takes a sale back, the mark on the sale only says so once more.
    rows = rows.with_columns(
        is_open=_IS_CHARGED
        & (_AMOUNT >= 0).fill_null(True)
        & ~_is_reversed(rows, meaning(State.UNDONE) | meaning(Kind.REFUND))
    )
    is_open, numbered = pl.col("is_open"), pl.col("document").is_not_null()
    undone = _wholly_undone(rows, is_open & meaning(State.UNDONE), column, found)
    if not rows.select(is_a(Kind.EXCHANGE).any() | REVERSES.any()).item():
        message = "says that {rows} were exchanged or partly refunded, but no row shows how. They count in full."
        found.doubt("unread_column", rows.filter(is_open & meaning(State.CHANGED)), column.title, message)
    kinds = (pl.when(is_open & meaning(kind)).then(label(kind)) for kind in (Kind.REFUND, Kind.EXCHANGE))
    return rows.with_columns(
        transaction_type=pl.coalesce(*kinds, "transaction_type"),
        undone=pl.col("undone") | (undone & numbered),
        left_out=pl.coalesce("left_out", pl.when(undone & ~numbered).then(label(Outcome.VOID))),
    ).drop("is_open")


def _is_reversed(rows: pl.DataFrame, marked: pl.Expr) -> pl.Expr:
    """By its number or, without one, by its airline and amount: each reversal answers for one marked row."""
    reversals = rows.filter(REVERSES, IS_KEPT)
    if reversals.is_empty():
        return pl.lit(False)
    named = pl.concat([reversals[name].cast(pl.String) for name in ("document", "original_document")]).drop_nulls()
    alike = ["airline", _AMOUNT.abs()]
    nth = (marked & _IS_CHARGED).cum_sum().over(alike)
    return pl.coalesce(pl.col("document").is_in(named.implode()), nth <= (REVERSES & IS_KEPT).sum().over(alike))


def _wholly_undone(rows: pl.DataFrame, marked: pl.Expr, column: Unread, found: Findings) -> pl.Series:
    """A ticket with a row for each flight may have only some of them marked."""
    undone = rows.select(marked).to_series()
    if not undone.any():
        return undone
    flight = pl.struct("origin", "destination", "routing")
    flights = flight.filter(_IS_CHARGED).n_unique().over("document")
    partly = rows.select(
        marked & pl.col("document").is_not_null() & (flight.filter(marked).n_unique().over("document") < flights)
    ).to_series()
    message = "takes back only some flights of a ticket in {rows}, and gives no amount. They count in full."
    found.doubt("unread_column", rows.filter(partly), column.title, message)
    return undone & ~partly
