"""Numbers as spreadsheets in any locale write them."""

from collections.abc import Iterable

import polars as pl

from schemas.inputs.cells.distinct_texts import TEXT
from schemas.inputs.columns import LARGEST_COUNT, NUMBER

STORED_NUMBER = "\0"
"""Starts a cell that its file held as a number, whose decimal mark is therefore a point."""

DASH = r"[-−\u2013\u2014]"
"""Alone in a cell, it is how accounting formats write zero."""

DECORATED = r"[^\d.,\x00-]|-$"
"""Finds the numbers that have more to them than digits. Most large files have none."""

_DOT, _COMMA = pl.col("."), pl.col(",")
HAS_TWO_READINGS = (_DOT != _COMMA).fill_null(False)
TWO_MARKS = (
    "could hold a decimal or a thousands mark. Use one decimal mark throughout the file, "
    'and set it as decimal_mark = "." or "," under [input] in tco.toml.'
)


def readings(texts: pl.Series, unit: str) -> pl.DataFrame:
    """Each text as a number under either decimal mark, where it is one. `unit` is a pattern for what may go with it."""
    bared = texts.to_frame("text")
    if texts.str.contains(DECORATED).any():
        bared = bared.select(_bare(_signed(TEXT.str.strip_chars()) if texts.str.contains("[rR]").any() else TEXT, unit))
    return bared.select(_read_with(TEXT, mark).alias(mark) for mark in ".,")


def marks_shown(numbers: Iterable[pl.DataFrame], setting: str | None) -> set[str]:
    """The decimal marks that the setting and the numbers show."""
    shown = set(setting or "")
    for each in numbers:
        shown |= {mark for mark, other in (".,", ",.") if (each[mark].is_not_null() & each[other].is_null()).any()}
    return shown


def read_numbers(numbers: pl.DataFrame, decimal_mark: str | None, *, whole: bool) -> pl.DataFrame:
    """Each number's `value`, and the `fault` to report if that is null."""
    ambiguous = HAS_TWO_READINGS & (decimal_mark is None)
    number = pl.coalesce(_COMMA, _DOT) if decimal_mark == "," else pl.coalesce(_DOT, _COMMA)
    fits = (number == number.round(0)) & (number.abs() <= LARGEST_COUNT) if whole else pl.lit(True)
    fault = (
        pl.when(number.is_null())
        .then(pl.lit("is not a number. Write it like 1234.5."))
        .when(ambiguous)
        .then(pl.lit(TWO_MARKS))
        .otherwise(pl.lit(f"must be a whole number, up to {LARGEST_COUNT:,}."))
    )
    return numbers.select(value=pl.when(~ambiguous & fits).then(number), fault=fault)


def _signed(text: pl.Expr) -> pl.Expr:
    """A credit is negative, and a debit positive. With a sign of its own too, neither is a number."""
    return text.str.replace(r"(?i)^cr\.?([\s\d].*)$|^(.*\d(?:.*[^\pL])?)cr\.?$", "-${1}${2}").str.replace(
        r"(?i)^dr\.?([^\pL(−-][^(−-]*)$|^([^(−-]*[^\pL(−-])dr\.?$", "${1}${2}"
    )


def _bare(text: pl.Expr, unit: str) -> pl.Expr:
    """Without its unit, and with a leading minus for any way of writing one. A foreign unit stays, and fails."""
    return (
        text.str.replace(unit, "")
        .str.strip_chars()
        .str.replace(f"^{DASH}{{1,2}}$", "0")
        .str.replace(r"[.,:/][-\u2013\u2014=]{1,2}$", "")  # 120.- is a whole amount, not a negative one
        .str.replace(r"^\(\s*(.*?)\s*\)$", "-${1}")
        .str.replace(r"^(.*\d)\s*-$", "-${1}")
        .str.replace(r"^[-−\u2013]\s*", "-")
        .str.strip_prefix("+")
    )


def _read_with(text: pl.Expr, decimal_mark: str) -> pl.Expr:
    """Thousands must come in threes, or as in India: 1,23,456."""
    thousands = "[" + ("," if decimal_mark == "." else ".") + " '\u2019]"
    lakhs = r"|[1-9]\d?(,\d\d)+,\d{3}" if decimal_mark == "." else ""
    whole, mark = rf"(\d+|[1-9]\d{{0,2}}({thousands}\d{{3}})+{lakhs})", f"[{decimal_mark}]"
    pattern = rf"^-?({whole}({mark}\d*)?|{mark}\d+)([eE][+-]?\d{{1,2}})?$"
    digits = text.str.replace_all(thousands, "").str.replace(",", ".", literal=True)
    stored = pl.when(text.str.starts_with(STORED_NUMBER)).then(text.str.slice(1))
    return stored.when(text.str.contains(pattern)).then(digits).cast(NUMBER, strict=False)
