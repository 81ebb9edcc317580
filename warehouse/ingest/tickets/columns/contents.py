"""What a column holds, judged by its first cells and not by its title."""

import re
from collections import Counter
from collections.abc import Callable
from typing import get_args

import polars as pl

from schemas.inputs import Kind
from schemas.inputs.cells import FORMATTED_AS, STORED_NUMBER, code_in_column, codes_of, read_days
from schemas.settings import DateOrder
from warehouse.ingest.tickets.findings import may_be_quoted
from warehouse.ingest.tickets.routings import points_of
from warehouse.ingest.tickets.words import PER_FLIGHT, cabin_rank, kind_of, trip_of
from warehouse.reference import airline_code, find_place

_CELLS = 120


def _like(pattern: str) -> Callable[[str], object]:
    return re.compile(pattern).fullmatch


def _is_date(cell: str) -> bool:
    """Digits alone are a date only if there are six or eight."""
    if re.fullmatch(r"[\d.,]+", cell) and not re.fullmatch(r"\d{6}|\d{8}|\d+\.\d+\.\d+", cell):
        return False
    return any(read_days([cell], [order])[0] for order in get_args(DateOrder) if order.endswith("_first"))


def _is_routing(cell: str) -> bool:
    points = points_of(cell)
    return len(points) > 1 and all(map(_is_place, points))


def _is_place(cell: str) -> bool:
    return bool(re.search(r"[^\W\d]{2}", cell) and find_place(cell))


is_ticket_number = _like(r"(\d{3}[- ]?)?\d{10}([-/ ]?\d\d?)?|\d{12}")


def _is_figure(cell: str) -> bool:
    """Any letters in it are a currency, or say debit or credit."""
    words = re.findall(r"[^\W\d]+", cell)
    has_digits = re.search(r"\d", cell) and not re.search(r"\d[-/]\d", cell)
    return bool(has_digits) and all(codes_of(word) or word.upper() in ("CR", "DR", "E") for word in words)


_is_count = _like(r"-?\d{1,3}([.,]0+)?")
_SIGNS: dict[str, Callable[[str], object]] = {
    "document": is_ticket_number,
    **dict.fromkeys(("issue_date", "travel_date", "return_date", "month"), _is_date),
    "routing": _is_routing,
    "airline": lambda cell: not cell.isdigit() and airline_code(cell),
    **dict.fromkeys(("origin", "destination", "true_destination"), _is_place),
    "trip": lambda cell: len(cell) > 1 and trip_of(cell),
    "cabin": lambda cell: len(cell) > 1 and cabin_rank(cell),
    "transaction_type": lambda cell: isinstance(kind_of(cell, {}), Kind),
    "original_document": is_ticket_number,
    "currency": lambda cell: codes_of(cell) or code_in_column(cell),
    "year": _like(r"(19|20)\d\d"),
    "booking_class": _like(r"[A-Z]([-/ ,]+[A-Z])*"),
    **dict.fromkeys(("tickets", "segment", "children"), _is_count),
    **dict.fromkeys(("amount", "total", "taxes", "refund_amount", "exchange_amount"), _is_figure),
    "allocation_pct": _like(r"(100|\d\d?)([.,]\d+)? ?%?"),
    **dict.fromkeys(("published_fare", "surcharge", "second_surcharge", "penalty"), _is_figure),
}


class Contents:
    """The columns are known by their places."""

    def __init__(self, sample: pl.DataFrame) -> None:
        self._sample = sample
        self._texts: dict[int, Counter[str]] = {}

    @property
    def width(self) -> int:
        return self._sample.width

    def texts(self, place: int) -> Counter[str]:
        """Of a cell with a value for each flight, the first. A dash is no evidence."""
        if place not in self._texts:
            cells = self._sample[str(place)].drop_nulls()
            texts = (
                cell.strip(STORED_NUMBER).split(FORMATTED_AS)[0]
                for cell in cells.gather_every(len(cells) // _CELLS + 1)
            )
            self._texts[place] = Counter(re.split(PER_FLIGHT, text)[0] for text in texts if re.search(r"\w", text))
        return self._texts[place]

    def share(self, place: int, fits: Callable[[str], object]) -> float:
        texts = self.texts(place)
        return sum(count for text, count in texts.items() if fits(text)) / (texts.total() or 1)

    def holds(self, place: int, column: str) -> bool:
        """Most cells do. A column that can hold any text holds anything."""
        return column not in _SIGNS or self.share(place, _SIGNS[column]) > 0.5

    def variety(self, place: int) -> int:
        return self._sample[str(place)].n_unique()

    def samples(self, place: int) -> tuple[str, ...]:
        return tuple(text for text, _ in self.texts(place).most_common() if may_be_quoted(text))[:3]
