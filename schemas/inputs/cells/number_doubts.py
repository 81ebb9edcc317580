"""Numbers that can be read, but may not be what their writer meant."""

import re

import polars as pl

from schemas.inputs.cells.cell_formats import FORMATTED_AS, OTHER_SIGN, SCALED
from schemas.inputs.cells.currencies import code_named, codes_of
from schemas.inputs.cells.distinct_texts import distinct
from schemas.inputs.cells.faults import problems_at
from schemas.inputs.cells.iso_4217 import DECIMALS
from schemas.inputs.cells.locale import Locale
from schemas.problems import QUESTION, Choice, Problem

MARKS = (
    Choice("input", "decimal_mark", ".", "1.234 is a little over one, and 1,234 over a thousand"),
    Choice("input", "decimal_mark", ",", "1.234 is over a thousand, and 1,234 a little over one"),
)
_MONEY = re.compile("(^|_)(amount|price|fare|total|tax|taxes|fee|surcharge|penalty|debit|credit|refund)($|_| )")
_THREE_DECIMALS = [code for code, decimals in DECIMALS.items() if decimals == 3]
_LARGE_UNITS = ("EUR", "USD", "GBP", "CHF", "CAD", "AUD", "NZD", "SGD")
_FORMAT_DOUBTS = {
    OTHER_SIGN: ("is shown with the opposite sign by its cell's format. Give the column a plain format.", QUESTION),
    SCALED: ("is shown in thousands or millions by its cell's format, and is read in full.", "cell_format"),
}


def of_points(
    text: pl.DataFrame, column: str, unsure: pl.Series, locale: Locale, unchecked: pl.Series | None
) -> list[Problem]:
    """`unsure` are the texts that only the file's commas decide. Money and counts seldom have three decimals."""
    unsure, is_count = unsure.filter(unsure.str.contains(r"\d\.\d{3}")), column.endswith("tickets")
    if unsure.is_empty() or not (is_count or _is_money(column)):
        return []
    currency = pl.col("currency").cast(pl.String) if "currency" in text.columns else pl.lit(None, pl.String)
    has_three = currency.fill_null(locale.currency).is_in(_THREE_DECIMALS) & (not is_count)
    message = (
        f"is read with three decimals, which {'a count' if is_count else 'its currency'} does not have. If the point "
        f"marks thousands, remove it, or set {MARKS[1]} in tco.toml if all your files are written so. "
        f"If not, set {MARKS[0]}."
    )
    cells = _cells(text, column, unsure, message, unchecked)
    # A fare of 96.311 euros is more likely an average than 96 thousand.
    is_a_fare = (
        column == "price" and locale.currency in _LARGE_UNITS and unsure.str.contains(r"([2-9]\d|\d{3})\.").all()
    )
    return problems_at(
        cells.filter(~has_three), locale.file, column, "three_decimals" if is_a_fare else QUESTION, MARKS[::-1]
    )


def of_formats(text: pl.DataFrame, column: str, locale: Locale, unchecked: pl.Series | None) -> list[Problem]:
    if locale.separator:
        return []
    texts, problems = distinct(text[column]), []
    formats = texts.str.extract(f"{FORMATTED_AS}(.*)")
    for its in formats.drop_nulls().unique().sort():
        unit, _, doubt = its.partition(FORMATTED_AS)
        doubts = [_FORMAT_DOUBTS[doubt]] if doubt in _FORMAT_DOUBTS else []
        if _is_money(column) and "currency" not in text.columns and _is_foreign(unit, locale):
            shown = f'is shown in "{unit.partition("-")[0]}", but this column is in {locale.currency}.'
            doubts.append((f"{shown} Convert it, or give its cell a plain format.", QUESTION))
        for message, kind in doubts:
            cells = _cells(text, column, texts.filter(formats == its), message, unchecked)
            problems += problems_at(cells, locale.file, column, kind)
    return problems


def _is_money(column: str) -> bool:
    return bool(_MONEY.search(column)) and not column.endswith("_pct")


def _is_foreign(unit: str, locale: Locale) -> bool:
    named = code_named(unit.partition("-")[0], locale.settings.currencies)
    return bool(unit) and locale.currency not in ((named,) if named else codes_of(unit))


def _cells(
    text: pl.DataFrame, column: str, among: pl.Series, message: str, unchecked: pl.Series | None
) -> pl.DataFrame:
    found = text[column].cast(pl.String).is_in(among.implode())
    found = found if unchecked is None else found & ~unchecked
    return text.filter(found).with_columns(value=column, message=pl.lit(message))
