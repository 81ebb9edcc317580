"""Numbers as spreadsheets in any locale write them."""

from collections.abc import Iterable

import polars as pl

from schemas.inputs.cells.currencies import own_unit
from schemas.inputs.cells.distinct_texts import TEXT
from schemas.inputs.columns import LARGEST_COUNT, NUMBER

STORED_NUMBER = "\0"
"""Starts a cell that its file held as a number, whose decimal mark is therefore a point."""

_DOT, _COMMA = pl.col("."), pl.col(",")
_TWO_MARKS = (
    "could hold a decimal or a thousands mark. Use one decimal mark throughout the file, "
    'and set it as decimal_mark = "." or "," under [input] in tco.toml.'
)


def readings(texts: pl.Series, column: str, currency: str) -> pl.DataFrame:
    """Each text as a number under either decimal mark, where it is one."""
    bared = texts.to_frame("text").select(_bare(TEXT, "%" if column.endswith(("_pct", "_pts")) else own_unit(currency)))
    return bared.select(_read_with(TEXT, mark).alias(mark) for mark in ".,")


def decimal_mark_of(numbers: Iterable[pl.DataFrame], setting: str | None, usual: str | None) -> str | None:
    """The one mark that the setting and the numbers show, else the usual one."""
    shown = set(setting or "")
    for each in numbers:
        shown |= {mark for mark, other in (".,", ",.") if (each[mark].is_not_null() & each[other].is_null()).any()}
    return usual if not shown else shown.pop() if len(shown) == 1 else None


def read_numbers(numbers: pl.DataFrame, decimal_mark: str | None, *, whole: bool) -> pl.DataFrame:
    """Each number's `value`, and the `fault` to report if that is null."""
    ambiguous = (_DOT != _COMMA).fill_null(False) & (decimal_mark is None)
    number = pl.coalesce(_COMMA, _DOT) if decimal_mark == "," else pl.coalesce(_DOT, _COMMA)
    fits = (number == number.round(0)) & (number.abs() <= LARGEST_COUNT) if whole else pl.lit(True)
    fault = (
        pl.when(number.is_null())
        .then(pl.lit("is not a number. Write it like 1234.5."))
        .when(ambiguous)
        .then(pl.lit(_TWO_MARKS))
        .otherwise(pl.lit(f"must be a whole number, up to {LARGEST_COUNT:,}."))
    )
    return numbers.select(value=pl.when(~ambiguous & fits).then(number), fault=fault)


def _bare(text: pl.Expr, unit: str) -> pl.Expr:
    """Without its unit, and with a leading minus for any way of writing one. A foreign unit stays, and fails."""
    return (
        text.str.replace(unit, "")
        .str.strip_chars()
        .str.replace(r"[.,][-\u2013]{1,2}$", "")  # 120.- is a whole amount, not a negative one
        .str.replace(r"^\(\s*(.*?)\s*\)$", "-${1}")
        .str.replace(r"^(.*\d)\s*-$", "-${1}")
        .str.replace(r"^[-−]\s*", "-")
        .str.strip_prefix("+")
    )


def _read_with(text: pl.Expr, decimal_mark: str) -> pl.Expr:
    """Thousands must come in threes."""
    thousands = "[" + ("," if decimal_mark == "." else ".") + " '\u2019]"
    whole, mark = rf"(\d+|[1-9]\d{{0,2}}({thousands}\d{{3}})+)", f"[{decimal_mark}]"
    pattern = rf"^-?({whole}({mark}\d*)?|{mark}\d+)([eE][+-]?\d{{1,2}})?$"
    digits = text.str.replace_all(thousands, "").str.replace(",", ".", literal=True)
    stored = pl.when(text.str.starts_with(STORED_NUMBER)).then(text.str.slice(1))
    return stored.when(text.str.contains(pattern)).then(digits).cast(NUMBER, strict=False)
