"""A long column holds few distinct texts, so each is worked on once. That is what makes large files quick."""

from collections.abc import Callable

import polars as pl

TEXT = pl.col("text")


def per_text(cells: pl.Series, value: pl.Expr) -> pl.Series:
    """`value` is an expression of `TEXT`. Text stays categorical if it was."""
    if cells.dtype == pl.String:
        values = cells.to_frame("text").lazy().select(value.alias(cells.name))
        return values.collect(engine="streaming").to_series()  # that engine spreads one column over the cores
    texts = distinct(cells)
    return spread(cells, texts, per_text(texts, value))


def per_name(cells: pl.Series, value: Callable[[str], object], dtype: type[pl.DataType] = pl.String) -> pl.Series:
    """The same for a function. A blank cell stays blank."""
    texts = distinct(cells)
    return spread(cells, texts, pl.Series([None if text is None else value(text) for text in texts], dtype=dtype))


def distinct(cells: pl.Series) -> pl.Series:
    return cells.unique().cast(pl.String)


def is_repeated(hashes: pl.Series) -> pl.Series:
    """Like `is_duplicated`, and several times as quick where few are."""
    ordered = hashes.sort()
    return hashes.is_in(ordered.filter(ordered == ordered.shift()).implode())


def spread(cells: pl.Series, texts: pl.Series, values: pl.Series) -> pl.Series:
    """Each cell's value, from those of the distinct texts."""
    if values.dtype == pl.String:
        if values.equals(texts):
            return cells
        values = values.cast(cells.dtype)
    if cells.is_empty():
        return values.alias(cells.name)
    return cells.replace_strict(texts.cast(cells.dtype), values, return_dtype=values.dtype)
