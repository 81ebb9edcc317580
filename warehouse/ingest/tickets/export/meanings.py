"""Whether a column that was taken for nothing marks its rows. It takes two of: its title, its words, twin rows."""

import re
from collections.abc import Callable
from functools import cached_property, partial

import polars as pl

from schemas.inputs import Kind, Outcome, match_key
from schemas.inputs.cells import STORED_NUMBER
from schemas.problems import QUESTION, Choice
from schemas.settings import InputSettings
from warehouse.ingest.tickets.columns import says, switched_off, words_of
from warehouse.ingest.tickets.export.mark_words import (
    Meaning,
    State,
    credited,
    flagged,
    is_aliased,
    is_unmistakable,
    of_status,
)
from warehouse.ingest.tickets.export.privacy import is_private
from warehouse.ingest.tickets.export.twins import MarkedRows
from warehouse.ingest.tickets.findings import Findings, ignoring, may_be_quoted
from warehouse.ingest.tickets.words import is_flight, kind_of

_MOST_MARKS, _MOST_SIDES = 20, 3
_STATUS = (
    r"((ticket|tkt|booking|document|doc|coupon|transaction|trip|order|invoice|record|line|segment|pnr) )?"
    r"(status|stat|statut|estado|situacao|stato)( code)?|(ticket|tkt|booking|coupon) (st|state)|(buchungs|boekings|"
    r"ticket|beleg)status"
)
_NEARLY_A_STATUS = "(pay|approv|flight)\\w* stat"
_A_KIND = "typ|tipo|kind|art>|belegart|trans(?!port|fer)|txn|movem|movim|entry|doc|sale|refund|rodzaj|nature"
_A_PRODUCT = "categor|type|product|service|mode>|item|kind|art>|sparte|descri"
_SOMETHING_ELSE = (
    "pa(y|id)|card|form>|fop|polic|approv|hotel|car>|reason|rule|condition|insur|fare type|option|extra|includ|"
    "dep(t|art)|cost>|cent(re|er)|team|unit>|divis|entity|compan|office|project|purpose|countr|region|terminal|class|cabin|"
    "rbd|grade|channel"
)
_AMOUNT = pl.col("amount")


class Marks:
    def __init__(self, marked: MarkedRows, settings: InputSettings, found: Findings) -> None:
        self.marked, self.rows, self.column = marked, marked.rows, marked.column
        self.settings, self.found = settings, found

    def meanings(self) -> dict[str, Meaning]:
        """What each word says of its row, if that is plain and changes anything."""
        title = self.column.title
        if not self._keys or (not self._is_named and ("status" in switched_off(self.settings) or is_private(title))):
            return {}
        if meanings := flagged(title, self._keys):
            return self._of_a_flag(meanings)
        if len(set(self._keys.values())) > _MOST_MARKS:
            return {}
        is_status = (
            self._is_named or re.fullmatch(_STATUS, words_of(title)) or (words_of(title) == "state" and self._known)
        )
        meanings = self._sides() or (self._of_a_status() if is_status else self._of_any_title())
        for cell, meaning in meanings.items():
            if may_be_quoted(cell) and not is_aliased(_bare(cell), self.settings.transactions):
                self._ask_if_an_event([cell], meaning, partial(Choice, "input.transactions", _bare(cell)))
        return meanings

    @cached_property
    def _keys(self) -> dict[str, str]:
        """Of invoice numbers like INV-1001 and CN-31, the letters."""
        keys = {cell: match_key(_bare(cell)) for cell in self.column.words(self.rows)}
        series = {cell: re.fullmatch(r"([a-z]{2,3})\W?\d{2,}", key) for cell, key in keys.items()}
        is_numbered = says(self.column.title, "invoice|doc|beleg|rechnung|factu") and all(series.values())
        return {cell: its[1] for cell, its in series.items() if its} if is_numbered else keys

    @cached_property
    def _is_named(self) -> bool:
        return match_key(self.column.title) in map(match_key, self.settings.columns.get("status", ()))

    @cached_property
    def _known(self) -> dict[str, Meaning]:
        return {
            cell: meaning for cell, key in self._keys.items() if (meaning := of_status(key, self.settings.transactions))
        }

    @cached_property
    def _telling(self) -> dict[str, Meaning]:
        return {cell: meaning for cell, meaning in self._known.items() if meaning is not Kind.SALE}

    def _sides(self) -> dict[str, Meaning]:
        """A credit is a refund, unless the amounts have signs that say otherwise."""
        cells, is_titled = credited(self.column.title, self._keys)
        if not cells or (says(self.column.title, _SOMETHING_ELSE) and not self._is_named):
            return {}
        is_few = 2 * self.marked.of(cells).height <= self.rows.height
        if self._is_named or (is_titled and is_few):
            return dict.fromkeys(cells, Kind.REFUND)
        is_telling = is_titled or len(self._keys[cells[0]]) > 1
        if self.marked.have_twins(cells) or (is_telling and not self.rows.select((_AMOUNT < 0).any()).item()):
            self._ask_if_refunds(cells, is_likely=is_few)
        return dict.fromkeys(cells, Kind.SALE)

    def _of_a_status(self) -> dict[str, Meaning]:
        """Most tickets are in force, so the usual status means that."""
        cells, meanings = self.rows[self.column.name], dict(self._telling)
        usual = [] if cells.has_nulls() or len(modes := cells.mode()) > 1 else modes.to_list()
        for cell in self._keys.keys() - self._known.keys() - {*usual}:
            if self._is_named and self.marked.follow_a_sale(cell):
                meanings[cell] = Kind.REFUND
            elif not self._is_named or self._keys[cell] in ("v", "x", "r", "e"):
                self._ask_about(cell)
        # "Refund" as the status of a ticket's only row is that of a sale.
        alone = [
            cell
            for cell, its in meanings.items()
            if its is Kind.REFUND
            and not is_aliased(self._keys[cell], self.settings.transactions)
            and not self.marked.follow_a_sale(cell)
        ]
        return meanings | dict.fromkeys(alone, State.UNDONE) if says(self.column.title, "stat|st>|estado") else meanings

    def _of_any_title(self) -> dict[str, Meaning]:
        title, telling = self.column.title, self._telling
        products = [cell for cell, meaning in telling.items() if isinstance(meaning, Outcome)]
        events = [cell for cell in telling if cell not in products]
        if says(title, _NEARLY_A_STATUS):
            self._point_out([cell for cell in events if telling[cell] is State.UNDONE])
        if says(title, _SOMETHING_ELSE):
            return {}
        is_a_kind = says(title, _A_KIND) and 2 * len(self._known) > len(self._keys)
        read = [cell for cell in events if is_a_kind or is_unmistakable(self._keys[cell])]
        if says(title, _A_PRODUCT) and any(
            is_flight(cell) or self._known.get(cell) is Kind.SALE for cell in self._keys
        ):
            read += products
        elif says(title, _A_PRODUCT) and products:
            leaving = Choice("input.leave_out", title, tuple(products), "they are no flights")
            message = "names something else than a flight in {rows}. Such rows count as tickets."
            self.found.doubt("proposed_filter", self.marked.of(products), title, message, leaving, ignoring(title))
        if not read and self._asks_about_codes():
            return {}
        if says(title, _A_KIND) or len(self._keys) == 1:
            self._point_out([cell for cell in events if cell not in read])
        return {cell: telling[cell] for cell in read}

    def _asks_about_codes(self) -> bool:
        """Codes mean nothing by themselves, so it takes rows that repeat a sale."""
        title, codes = self.column.title, set(self._keys.values())
        cells = {code: [cell for cell, key in self._keys.items() if key == code] for code in sorted(codes)}
        reversals = (cell for code in codes & {"r", "v"} for cell in cells[code])
        if len(codes) > 1 and codes <= set("isrev") and any(map(self.marked.follow_a_sale, reversals)):
            reading = Choice("input.columns", "transaction_type", title, "they stand for refund, void and so on")
            marked = self.marked.of([cell for code in codes - {"i", "s"} for cell in cells[code]])
            self.found.doubt(QUESTION, marked, title, "has letters like R or V in {rows}.", reading, ignoring(title))
            return True
        could_be_sides = len(codes) <= _MOST_SIDES and self.rows["document"].has_nulls()
        if twins := could_be_sides and next(filter(self.marked.have_twins, cells.values()), None):
            self._ask_if_refunds(twins, is_likely=True)
        return bool(twins)

    def _point_out(self, cells: list[str]) -> None:
        title = self.column.title
        reading = Choice("input.columns", "status", title, "that is so")
        message = "may mark a void, refund or exchange in {rows}. Such rows count as sales."
        self.found.doubt("unread_column", self.marked.of(cells), title, message, reading, ignoring(title))

    def _ask_if_refunds(self, cells: list[str], *, is_likely: bool) -> None:
        title, shown = self.column.title, self._shown(cells[0])
        choices = Choice("input.columns", "status", title, "it marks a refund"), ignoring(title)
        message = f"has {shown} in {{rows}}, which may mark a refund or credit that has no minus."
        self.found.doubt(QUESTION, self.marked.of(cells), title, message, *choices[:: 1 if is_likely else -1])

    def _ask_about(self, cell: str) -> None:
        """It stops a run if it is a letter like V, if its row repeats a sale, or if other rows say Issued."""
        guess = {"v": "void", "x": "void", "r": "refund", "e": "exchange"}.get(self._keys[cell])
        guess = guess or ("refund" if self.marked.follow_a_sale(cell) else None)
        means = {
            "sale": "such rows count",
            "void": "they do not count",
            "refund": "they are refunds",
            "exchange": "they are exchanges",
        }
        kinds = dict.fromkeys([guess or "sale", "sale", "void", "refund"])
        choices = [
            Choice("input.transactions", _bare(cell), kind, means[kind]) for kind in kinds if may_be_quoted(cell)
        ]
        message = f"has {self._shown(cell)} in {{rows}}, which is no known status."
        is_a_tickets = any(kind_of(key, {}) is Kind.SALE for key in self._keys.values())
        kind, title = QUESTION if guess or is_a_tickets else "unread_column", self.column.title
        self.found.doubt(kind, self.marked.of([cell]), title, message, *choices or [ignoring(title)])

    def _of_a_flag(self, meanings: dict[str, Meaning]) -> dict[str, Meaning]:
        """Named as the status, it marks the row that takes a sale back or replaces it."""
        title, cells = self.column.title, list(meanings)
        if self._is_named:
            return dict.fromkeys(cells, self.marked.event_of(cells, meanings[cells[0]]) or meanings[cells[0]])

        def choice(kind: str, means: str) -> Choice:
            if kind in ("refund", "exchange"):
                return Choice("input.columns", "status", title, means)
            return (
                Choice("input.leave_out", title, tuple(map(_bare, cells)), means) if kind == "void" else ignoring(title)
            )

        self._ask_if_an_event(cells, meanings[cells[0]], choice)
        return meanings

    def _ask_if_an_event(self, cells: list[str], meaning: Meaning, choice: Callable[[str, str], Choice]) -> None:
        if (event := self.marked.event_of(cells, meaning)) is Kind.REFUND:
            choices = (
                choice("refund", "such a row takes that sale back"),
                choice("void", "it is another ticket, and does not count"),
            )
        elif event:
            choices = choice("exchange", "the two are one trip"), choice("sale", "they are two")
        else:
            return
        message = f"has {self._shown(cells[0])} in {{rows}}, each beside a sale of the same trip."
        self.found.doubt(QUESTION, self.marked.of(cells), self.column.title, message, *choices)

    def _shown(self, cell: str) -> str:
        return f'"{_bare(cell)}"' if may_be_quoted(cell) else "some words"


def _bare(cell: str) -> str:
    return cell.removeprefix(STORED_NUMBER)
