"""Which currency each amount is in: by its row's currency column, or by the sign or code that goes with its digits."""

import re
from typing import NamedTuple

import polars as pl

from schemas.inputs.cells.cell_formats import FORMATTED_AS, LONG_TEXT
from schemas.inputs.cells.currencies import any_unit, code_in_column, code_named, code_of_country, codes_of
from schemas.inputs.cells.distinct_texts import TEXT, distinct, per_name, per_text, spread
from schemas.inputs.cells.faults import problems_at
from schemas.inputs.cells.locale import Locale
from schemas.inputs.cells.numbers import DASH, DECORATED, STORED_NUMBER
from schemas.problems import ERROR, QUESTION, Choice, Problem


class _Meaning(NamedTuple):
    code: str | None
    fault: str = ""
    kind: str = ERROR
    choices: tuple[Choice, ...] = ()


def with_currency_column(
    text: pl.DataFrame, column: str, locale: Locale, *, otherwise: str | None = None
) -> tuple[pl.DataFrame, list[Problem]]:
    """Moves the sign or code beside each amount to the currency column. `otherwise` is the unit of bare amounts."""
    amounts, units = _split_unit(text[column], locale)
    if "currency" in text.columns:
        stated = per_name(text["currency"], lambda word: _stated(word, locale)).cast(text["currency"].dtype)
    else:
        stated, units = units.clear(len(units)), units.fill_null(otherwise) if otherwise else units
    found = pl.DataFrame({"row": text["row"], "value": text[column], "unit": units, "stated": stated})
    currency, problems = pl.col("stated"), []
    for unit, code in found.select("unit", "stated").unique(maintain_order=True).rows():
        here = pl.col("unit").eq_missing(unit) & pl.col("stated").eq_missing(code)
        if code and len(codes_of(code)) > 1:  # the column itself says no more than "kr"
            unit, code = unit or code, None
        if not unit:
            continue
        meant = _meaning(unit, code, otherwise, locale)
        currency = pl.when(here).then(pl.lit(meant.code, pl.Categorical)).otherwise(currency)
        if meant.fault:
            cells = found.filter(here).with_columns(message=pl.lit(meant.fault))
            problems += problems_at(cells, locale.file, column, meant.kind, meant.choices)
    return text.with_columns(amounts, found.with_columns(currency=currency)["currency"]), problems


def _split_unit(amounts: pl.Series, locale: Locale) -> tuple[pl.Series, pl.Series]:
    """The amounts without their units, and the units. One that is only a cell's format keeps its mark."""
    texts = distinct(amounts)
    if not texts.str.contains(DECORATED).any():
        return amounts, amounts.clear(len(amounts))
    written = rf"(^|[^\pL])({any_unit(locale.settings.currencies)}|[A-Z]{{1,2}}\$|[A-Z]{{3}})($|[^\pL])"
    # Without their digits, a million amounts are written in a handful of ways.
    shapes = texts.str.replace(r"[0-9][0-9.,]*( [0-9][0-9.,]*)*", "0")
    unit = (
        pl.when(TEXT.str.contains(FORMATTED_AS, literal=True))
        .then(TEXT.str.extract(f"^[^{FORMATTED_AS}]*({FORMATTED_AS}[^{FORMATTED_AS}]+)"))
        .when(TEXT.str.contains(rf"\d|^{DASH}|{DASH}$"))
        .then(TEXT.str.extract(written, 2))
    )
    units = spread(shapes, few := shapes.unique(), per_text(few, unit))
    bare = texts
    for its in units.drop_nulls().unique():
        rest = FORMATTED_AS if its.startswith(FORMATTED_AS) else ""  # a doubt may follow
        bare = texts.str.replace(its, rest, literal=True).zip_with(units.eq_missing(its), bare)
    return spread(amounts, texts, bare), spread(amounts, texts, units)


def _stated(word: str, locale: Locale) -> str:
    """Three letters stand as they are, since the rates table may know them."""
    if named := code_named(word, locale.settings.currencies) or code_in_column(word.strip(STORED_NUMBER)):
        return named
    return word.upper() if re.fullmatch("[A-Za-z]{3}", word) else _plain(word, locale) or word.upper()


def _plain(sign: str, locale: Locale) -> str | None:
    codes = codes_of(sign)
    return locale.currency if locale.currency in codes else codes[0] if len(codes) == 1 else None


def _meaning(unit: str, stated: str | None, in_title: str | None, locale: Locale) -> _Meaning:
    """A cell's format gives way to the row's currency, as formats are copied down a column without a thought."""
    sign = unit.removeprefix(FORMATTED_AS)
    named, codes = code_named(sign, locale.settings.currencies), codes_of(sign)
    if sign == unit and re.fullmatch("[A-Z]{3}", sign) and stated not in codes:
        codes = (sign,)
    if stated:
        fits = stated in (named, *codes) or sign != unit
        return _Meaning(stated, "" if fits else f"is not in {stated}, the row's currency. Correct either.")
    if in_title in codes or named:
        return _Meaning(in_title if in_title in codes and len(codes) > 1 else named or in_title)
    if of_country := code_of_country(sign):
        if locale.currency not in codes or of_country == locale.currency:
            return _Meaning(of_country)
        fault = f"is formatted in {of_country}, whose sign is also that of {locale.currency}."
        return _asked(sign, fault, (of_country, locale.currency), QUESTION)
    sign = sign.partition("-")[0]
    if code := code_named(sign, locale.settings.currencies) or (codes[0] if len(codes) == 1 else _plain(sign, locale)):
        return _Meaning(code)
    if codes:
        return _asked(sign.rstrip("."), "has a sign that several currencies share.", codes, ERROR)
    if sign == LONG_TEXT:
        return _Meaning(None, "has words in its cell's format that may name a currency. Remove them.", QUESTION)
    kind = ERROR if sign == unit else "cell_format" if re.fullmatch("[a-z. ]{2,}", sign) else QUESTION  # like "net"
    return _asked(sign, f'is shown with "{sign}", which may be a currency.', (locale.currency,), kind)


def _asked(sign: str, fault: str, codes: tuple[str, ...], kind: str) -> _Meaning:
    choices = tuple(Choice("input.currencies", sign, code, f'"{sign}" stands for {code}') for code in codes)
    return _Meaning(None, f"{fault} Add a currency column, or say which like {choices[0]} in tco.toml.", kind, choices)
