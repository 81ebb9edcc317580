"""Which currency an amount is in, by its row's currency column or by the sign or code beside its digits."""

import re

import polars as pl

from schemas.inputs.cells.distinct_texts import TEXT, per_text

FORMATTED_AS = "\x02"
"""Follows a number that a workbook holds, and precedes the currency sign of its cell's format."""

UNIT = r"(\b[A-Z]{0,2}\$|\$|[€£¥₹]|[A-Z]{3})"
SIGNS = {
    "€": ("EUR",),
    "£": ("GBP",),
    "₹": ("INR",),
    "¥": ("JPY", "CNY"),
    "$": ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "MXN"),
    "US$": ("USD",),
    "C$": ("CAD",),
    "A$": ("AUD",),
    "HK$": ("HKD",),
    "R$": ("BRL",),
}
_COMMON = (
    "EUR USD GBP CHF JPY CNY INR CAD AUD NZD SGD HKD MXN BRL SEK NOK DKK PLN CZK HUF RON TRY ZAR AED SAR ILS KRW THB"
)


def own_unit(currency: str) -> str:
    """A pattern for the ways of writing this currency beside a number."""
    signs = (re.escape(sign) for sign, codes in reversed(SIGNS.items()) if currency in codes)
    return "(?i)" + "|".join([currency, *signs])


def is_common_code(word: str) -> bool:
    return word in _COMMON.split()


def unit_in_title(title: str) -> str | None:
    """As in "Fare (CHF)". Only common codes count, as "VAT" and "NET" have three letters too."""
    found = re.search(rf"(?<![A-Z])({_COMMON.replace(' ', '|')})(?![A-Z])|[€£¥₹$]", title.upper())
    return found[0] if found else None


def split_unit(amounts: pl.Series) -> tuple[pl.Series, pl.Series]:
    """The amounts without their units, and the units. One that is only a cell's format keeps its mark."""
    unit = f"({FORMATTED_AS}?{UNIT})"
    has_digits = TEXT.str.contains(r"\d")
    return (
        per_text(amounts, pl.when(has_digits).then(TEXT.str.replace(unit, "")).otherwise(TEXT)),
        per_text(amounts, pl.when(has_digits).then(TEXT.str.extract(unit))),
    )


def currency_of(unit: str, stated: str | None, usual: str) -> str | None:
    """None if the unit contradicts the row's `stated` currency, or if it could be several."""
    codes = SIGNS.get(sign := unit.removeprefix(FORMATTED_AS), (sign,))
    if stated:
        return stated if stated in codes or unit != sign else None
    return usual if usual in codes else codes[0] if len(codes) == 1 else None
