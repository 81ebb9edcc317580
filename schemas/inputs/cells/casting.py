"""Casts a table of text to its column types, and says which cells do not fit.

Casting comes before pandera, because there one cell of the wrong type hides its column's other failures.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import polars as pl

from schemas.inputs.cells import dates, numbers
from schemas.inputs.cells.currencies import FORMATTED_AS, currency_of, split_unit
from schemas.inputs.cells.distinct_texts import TEXT, distinct, per_text, spread
from schemas.inputs.cells.numbers import STORED_NUMBER
from schemas.problems import Problem, problems_in
from schemas.settings import DateOrder, InputSettings

_YES = ("yes", "y", "true", "1", "x", "ja", "j", "oui", "si", "sí", "sì", "wahr", "waar", "vrai", "verdadero", "vero")
_NO = ("no", "n", "false", "0", "nein", "nee", "non", "falsch", "onwaar", "faux", "falso")
_YES_NO = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)
_WHICH_CURRENCY = "has a sign that several currencies share. Add a currency column."


@dataclass(frozen=True, kw_only=True)
class Locale:
    """What is known of how a file is written, before its cells are looked at.

    A workspace is `upgraded` if a release that asked fewer questions has run in it.
    """

    file: str
    currency: str
    settings: InputSettings
    separator: str | None = None
    upgraded: bool = False


def cast_cells(
    text: pl.DataFrame, types: Mapping[str, pl.DataType], locale: Locale, *, unchecked: pl.Series | None = None
) -> tuple[pl.DataFrame, list[Problem]]:
    """A cell that does not fit becomes null and, unless its row is `unchecked`, a problem."""
    columns = {name: text[name] for name in types if name in text.columns}
    cells = {name: per_text(column, _as_typed(types[name])) for name, column in columns.items()}
    texts = {name: distinct(cells[name]) for name in cells if types[name] not in (pl.String, pl.Categorical)}
    numeric = {
        name: numbers.readings(its, name, locale.currency) for name, its in texts.items() if types[name].is_numeric()
    }
    # Spreadsheets that write a decimal comma separate with something else.
    usual = "." if locale.separator == "," else None
    mark = numbers.decimal_mark_of(numeric.values(), locale.settings.decimal_mark, usual)
    dated = (each for name, its in texts.items() if types[name] == pl.Date for each in its.drop_nulls())
    orders = dates.orders_of(dated, locale.settings.date_order)

    rows, problems = [text["row"]], []
    for name, column in cells.items():
        if name not in texts:
            rows.append(per_text(column, _word(name)).cast(types[name]))
            continue
        if name in numeric:
            read = numbers.read_numbers(numeric[name], mark, whole=types[name].is_integer())
        else:
            read = _dates(texts[name], name, orders) if types[name] == pl.Date else _yes_no(texts[name])
        rows.append(spread(column, texts[name], read["value"].cast(types[name])))
        if (failed := read["value"].is_null() & texts[name].is_not_null()).any():
            faults = spread(column, texts[name], read.select(pl.when(failed).then("fault")).to_series())
            found = pl.DataFrame({"row": text["row"], "value": column, "message": faults})
            problems += _problems(found if unchecked is None else found.filter(~unchecked), locale.file, name)
    return pl.DataFrame(rows), problems


def with_currency_column(
    text: pl.DataFrame, column: str, locale: Locale, *, otherwise: str | None = None
) -> tuple[pl.DataFrame, list[Problem]]:
    """Moves the sign or code beside each amount to the currency column. `otherwise` is the unit of bare amounts."""
    amounts, units = split_unit(text[column])
    if "currency" in text.columns:
        stated = per_text(text["currency"], TEXT.str.to_uppercase())
        stated = per_text(stated, TEXT.replace({"€": "EUR", "£": "GBP", "EURO": "EUR"}))
    else:
        stated, units = units.clear(len(units)), units.fill_null(otherwise) if otherwise else units
    found = pl.DataFrame({"row": text["row"], "unit": units, "stated": stated})
    currency, message = pl.col("stated"), pl.lit(None, pl.Categorical)
    for unit, code in found.select("unit", "stated").drop_nulls("unit").unique().rows():
        here = (pl.col("unit") == unit) & pl.col("stated").eq_missing(code)
        if meant := currency_of(unit, code, locale.currency):
            currency = pl.when(here).then(pl.lit(meant, pl.Categorical)).otherwise(currency)
        else:
            fault = f"is not in {code}, the row's currency. Correct either." if code else _WHICH_CURRENCY
            message = pl.when(here).then(pl.lit(fault, pl.Categorical)).otherwise(message)
    found = found.with_columns(value=text[column], currency=currency, message=message)
    return text.with_columns(amounts, found["currency"]), _problems(found, locale.file, column)


def _problems(found: pl.DataFrame, file: str, column: str) -> list[Problem]:
    shown = pl.col("value").cast(pl.String).str.strip_prefix(STORED_NUMBER).str.replace(f"{FORMATTED_AS}.*", "")
    return problems_in(found.drop_nulls("message").select("row", shown, "message"), file, column)


def _as_typed(dtype: pl.DataType) -> pl.Expr:
    """Without what a workbook or a clock adds."""
    text = TEXT if dtype == pl.String else TEXT.str.replace(f"{FORMATTED_AS}.*", "")
    text = text if dtype.is_numeric() else text.str.strip_prefix(STORED_NUMBER)
    return text.str.replace(dates.TIME_OF_DAY, "") if dtype == pl.Date else text


def _dates(texts: pl.Series, column: str, orders: list[DateOrder]) -> pl.DataFrame:
    given = texts.drop_nulls()
    read = dates.read_days(given, orders) if column.endswith("_date") else dates.read_months(given, column, orders)
    found = [tuple(each.get(text) for each in read) for text in texts]
    return pl.DataFrame(found, schema={"value": pl.Date, "fault": pl.String}, orient="row")


def _yes_no(texts: pl.Series) -> pl.DataFrame:
    value = TEXT.str.to_lowercase().replace_strict(_YES_NO, default=None)
    return texts.to_frame("text").select(value=value, fault=pl.lit("must be yes or no."))


def _word(column: str) -> pl.Expr:
    if column == "currency":
        return TEXT.str.to_uppercase()
    if column == "prefix":
        return TEXT.str.zfill(3)  # a spreadsheet saves 074 as 74
    return TEXT.str.to_lowercase().str.replace_all("[ -]", "_") if column in ("trip", "applies_to") else TEXT
