"""Casts a table of text to its column types, and says which cells do not fit.

Casting comes before pandera, because there one cell of the wrong type hides its column's other failures.
"""

from collections.abc import Mapping

import polars as pl

from schemas.inputs.cells import dates, number_doubts, numbers
from schemas.inputs.cells.cell_formats import FORMATTED_AS
from schemas.inputs.cells.currencies import own_unit
from schemas.inputs.cells.distinct_texts import TEXT, distinct, per_text, spread
from schemas.inputs.cells.faults import problems_at
from schemas.inputs.cells.locale import Locale
from schemas.inputs.cells.numbers import STORED_NUMBER
from schemas.inputs.cells.swapped_dates import swapped_back
from schemas.problems import Choice, Problem
from schemas.settings import DateOrder

_YES = ("yes", "y", "true", "1", "x", "ja", "j", "oui", "si", "sí", "sì", "wahr", "waar", "vrai", "verdadero", "vero")
_NO = ("no", "n", "false", "0", "nein", "nee", "non", "falsch", "onwaar", "faux", "falso")
_YES_NO = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)
_ORDERS = tuple(
    Choice("input", "date_order", f"{part}_first", f"The {part} comes first") for part in ("year", "day", "month")
)
_CHOICES = {numbers.TWO_MARKS: number_doubts.MARKS, dates.TWO_ORDERS: _ORDERS[1:], dates.YEAR_OR_DAY: _ORDERS}


def cast_cells(
    text: pl.DataFrame, types: Mapping[str, pl.DataType], locale: Locale, *, unchecked: pl.Series | None = None
) -> tuple[pl.DataFrame, list[Problem]]:
    """A cell that does not fit becomes null and, unless its row is `unchecked`, a problem."""
    cells = {name: per_text(text[name], _as_typed(types[name], locale)) for name in types if name in text.columns}
    texts = {name: distinct(cells[name]) for name in cells if types[name] not in (pl.String, pl.Categorical)}
    money = own_unit([locale.currency, *_only_currency(text)], locale.settings.currencies)
    numeric = {
        name: numbers.readings(its, "%" if name.endswith(("_pct", "_pts")) else money)
        for name, its in texts.items()
        if types[name].is_numeric()
    }
    marks = numbers.marks_shown(numeric.values(), locale.settings.decimal_mark)
    # Spreadsheets that write a decimal comma separate with something else.
    is_assumed = not marks and locale.separator == ","
    mark = "." if is_assumed else marks.pop() if len(marks) == 1 else None
    dated = {name: its.drop_nulls().to_list() for name, its in texts.items() if types[name] == pl.Date}
    orders = dates.orders_of(dated.values(), locale.settings.date_order)
    mended, problems = swapped_back(dated, orders, locale)

    def checked(*columns: pl.Series, where: pl.Series) -> pl.DataFrame:
        return pl.DataFrame([text["row"], *columns]).filter(where if unchecked is None else where & ~unchecked)

    rows = [text["row"]]
    for name, column in cells.items():
        if name not in texts:
            rows.append(per_text(column, _word(name)).cast(types[name]))
            continue
        if name in numeric:
            read = numbers.read_numbers(numeric[name], mark, whole=types[name].is_integer())
            problems += number_doubts.of_formats(text, name, locale, unchecked)
            if is_assumed:
                unsure = texts[name].filter(numeric[name].select(numbers.HAS_TWO_READINGS).to_series())
                problems += number_doubts.of_points(text.with_columns(column), name, unsure, locale, unchecked)
        elif name in dated:
            read = _dates(texts[name].replace(mended.get(name, {})), name, orders)
        else:
            read = _yes_no(texts[name])
        rows.append(spread(column, texts[name], read["value"].cast(types[name])))
        if (failed := read["value"].is_null() & texts[name].is_not_null()).any():
            faults = spread(column, texts[name], read.select(pl.when(failed).then("fault")).to_series())
            found = checked(column.alias("value"), faults.alias("message"), where=faults.is_not_null())
            for (fault,), its in found.group_by("message", maintain_order=True):
                problems += problems_at(its, locale.file, name, choices=_CHOICES.get(fault, ()))
    return pl.DataFrame(rows), problems


def _only_currency(text: pl.DataFrame) -> list[str]:
    """Where all rows are in one currency, its sign may stand beside their taxes too."""
    codes = distinct(text["currency"]).to_list() if "currency" in text.columns else []
    return codes if len(codes) == 1 and codes[0] else []


def _as_typed(dtype: pl.DataType, locale: Locale) -> pl.Expr:
    """Without what a workbook or a clock adds."""
    text = TEXT if locale.separator else TEXT.str.replace(f"{FORMATTED_AS}.*", "")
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
