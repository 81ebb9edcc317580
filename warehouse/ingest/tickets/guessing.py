"""What an unknown column seems to hold, judged by its first cells. A guess is only ever proposed."""

import re
from collections.abc import Callable, Mapping, Sequence

from schemas.inputs.cells import FORMATTED_AS, STORED_NUMBER, read_days
from warehouse.ingest.airports import is_known
from warehouse.ingest.formats import Header, Record
from warehouse.ingest.tickets.words import cabin_rank, kind_of, trip_of


def _like(pattern: str) -> Callable[[str], object]:
    return re.compile(pattern).fullmatch


# Where two columns look alike, the one further left is taken for the first.
_SIGNS: dict[str, Callable[[str], object]] = {
    "document": _like(r"(\d{3}[- ]?)?\d{10}"),
    "issue_date": lambda cell: (
        not cell.isdigit() and read_days([cell], ["day_first"])[0] | read_days([cell], ["month_first"])[0]
    ),
    "routing": _like(r"[A-Z]{3}([-/: ]+[A-Z]{3})+"),
    "origin": is_known,
    "destination": is_known,
    "trip": lambda cell: len(cell) > 1 and trip_of(cell),
    "airline": _like(r"[A-Z]{2}|[A-Z]\d|\d[A-Z]|(?i:.*\bair(lines|ways)?\b.+|.+\bair(lines|ways)?)"),
    "cabin": lambda cell: len(cell) > 1 and cabin_rank(cell),
    "transaction_type": lambda cell: kind_of(cell, {}),
    "amount": _like(r"[^\w]*([A-Z]{3} ?)?\d[\d ',.]*[.,]\d\d?\W*([A-Z]{3})?"),
}


def guess_columns(header: Header, records: Sequence[Record], places: Mapping[str, int]) -> dict[str, str]:
    """The title for each column that is not yet placed."""
    guessed: dict[str, str] = {}
    for place, title in enumerate(header.titles):
        cells = (cells[place] for _, cells in records if place < len(cells))
        texts = [text for cell in cells if (text := cell.strip(f" {STORED_NUMBER}").split(FORMATTED_AS)[0])]
        if place in places.values() or not texts or not title.strip():
            continue
        for column, fits in _SIGNS.items():
            if column not in {*places, *guessed} and 2 * sum(bool(fits(text)) for text in texts) > len(texts):
                guessed[column] = title.strip()
                break
    return guessed
