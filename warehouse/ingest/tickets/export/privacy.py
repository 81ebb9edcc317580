"""Travellers' names and card numbers, which a shifted cell or free text could put into a column that is kept."""

import re

import polars as pl

from schemas.inputs import BOUGHT, IS_KEPT, match_key
from schemas.inputs.cells import TEXT, distinct, per_text
from schemas.problems import QUESTION
from schemas.settings import InputSettings
from warehouse.ingest.tickets.columns import says
from warehouse.ingest.tickets.findings import Findings
from warehouse.reference import airline_code, find_place

CARD = r"^(3[47]\d{13}|[2-6]\d{15}|\d*[X*]{4,}\d+)$"
_HONORIFIC = "mr|mrs|ms|miss|mstr"
_PERSONAL = (
    rf"(?i)\w[/, ] ?\w.*\b({_HONORIFIC})\.?$|^({_HONORIFIC})\.? \w+ \w|\w@\w|(\d[ -]?){{13}}|[X*]{{4}}[ -]?\d{{4}}|"
    r"^.{120}"
    r"|\b(passenger|passageiro|pax|travell?er|name)s? ?:"
)
_DETAILS = ("booking_class", "fare_basis", "point_of_sale", "tour_code")
_REMEDY = "Check that no cell has shifted."


def is_private(title: str) -> bool:
    return names_travellers(title) or says(title, "name>|passenger|travell?er|card|mail|birth|booker|approver")


def names_travellers(title: str) -> bool:
    return says(title, "^name$|passenger|pax|travell?er|employee|reisende|reiziger|voyageur") and not says(
        title, "type|status"
    )


def without_personal_data(rows: pl.DataFrame, found: Findings) -> pl.DataFrame:
    """Blanks such cells, so that no later message quotes them either."""
    for column in (*BOUGHT, "currency", "transaction_type", *_DETAILS):
        if (personal := per_text(rows[column], TEXT.str.contains(_PERSONAL)).fill_null(False)).any():
            rows = rows.with_columns(pl.when(~personal).then(column).alias(column))
            if column not in _DETAILS:
                found.refuse(rows, pl.lit(personal), column, f"looks like a traveller's name or card. {_REMEDY}")
    return rows


def question_names(rows: pl.DataFrame, settings: InputSettings, found: Findings) -> None:
    """A name without a title can only be told by its slash, or by standing alone among codes."""
    aliases = {match_key(name) for name in (*settings.places, *settings.airlines)}
    for column in ("airline", "origin", "destination", "routing"):
        cells = [cell for cell in distinct(rows[column]).drop_nulls() if match_key(cell) not in aliases]
        names = list(filter(_is_written_like_a_traveller, cells))
        if column in ("origin", "destination"):
            names += _alone_among_codes(cells, rows[column])
        if names:
            message = (
                f"is written like a traveller's name in {{rows}}. {_REMEDY} If it is none, "
                f"list it under [input.{'airlines' if column == 'airline' else 'places'}]."
            )
            found.doubt(QUESTION, rows.filter(pl.col(column).is_in(names), IS_KEPT), column, message)


def _is_written_like_a_traveller(cell: str) -> bool:
    """Booking systems write DOE/JANE. So are twin towns and partner airlines, which are known."""
    if not re.fullmatch(r"[^\W\d]{2,}( \w+)?/[^\W\d]{2,}( \w+)?", cell):
        return False
    words = [part for part in cell.split("/") if len(part) != 3]
    return bool(words) and not any(find_place(part) or airline_code(part) for part in (cell, *words))


def _alone_among_codes(cells: list[str], column: pl.Series) -> list[str]:
    others = [cell for cell in cells if len(cell) != 3]
    if len(others) != 1 or len(cells) == 1 or not re.fullmatch(r"[^\W\d]{2,},? [^\W\d]{2,}", others[0]):
        return []
    return others if (column == others[0]).sum() == 1 and not find_place(others[0]) else []


def is_card(numbers: pl.Series) -> pl.Series:
    """A company's own references may be as long as a card's number, but nine in ten fail its check digit."""
    like_one = per_text(numbers, TEXT.str.contains(CARD)).fill_null(False)
    alike = distinct(numbers.filter(like_one))
    cards = [number for number in alike if not number.isdigit() or _has_check_digit(number)]
    return numbers.cast(pl.String).is_in(cards if 2 * len(cards) >= len(alike) else [])


def _has_check_digit(number: str) -> bool:
    return sum(sum(divmod(int(digit) * (1 + place % 2), 10)) for place, digit in enumerate(reversed(number))) % 10 == 0
