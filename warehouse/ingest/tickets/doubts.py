"""Signs that an export means something other than what was read. Each becomes a question, never a guess."""

import re

import polars as pl

from schemas.inputs import Kind
from schemas.inputs.cells import TEXT, Locale, distinct, is_common_code, per_name, per_text, unit_in_title
from schemas.problems import Problem, toml_line
from schemas.settings import InputSettings
from tco_model.data import add_months
from warehouse.ingest.formats import Header, column_name
from warehouse.ingest.tickets.findings import Findings
from warehouse.ingest.tickets.titles import mapped
from warehouse.ingest.tickets.words import is_flight, kind_of

_MOST_CATEGORIES = 12
_LONGEST_PAUSE_MONTHS = 6
_PRIVATE = {"name", "card", "passenger", "traveller", "traveler"}
_A_TRAVELLER = TEXT.str.contains(r"(?i)\w/\w.*\b(mr|mrs|miss|mstr)\.?$")


def question_unread(
    sample: pl.DataFrame, header: Header, places: dict[str, int], locale: Locale, found: Findings
) -> None:
    """A column that is not read may be the only sign of a currency, or that a row is a train, a fee or a refund."""
    words_in = [sorted({word.strip() for word in distinct(cells).drop_nulls()} - {""}) for cells in sample]
    taken = words_in[places["currency"]] if "currency" in places else [locale.currency]
    for place, words in enumerate(words_in):
        title, name = header.titles[place].strip(), header.names[place]
        if place in places.values() or not words:
            continue
        if all(map(is_common_code, words)) and words != taken and not _currency_is_settled(header, locale, found):
            message = (
                f"holds currencies. If they are the amounts', add {toml_line('currency', title)} under "
                f"[input.columns]; if not, {toml_line('currency', found.titles.get('currency', ''))}."
            )
            found.errors.append(Problem(file=found.file, row=header.row, column=title, message=message))
        elif 1 < len(words) <= _MOST_CATEGORIES and "pay" not in name and not _PRIVATE & {*name.split("_")}:
            _question_categories(title, words, found)


def question_rows(rows: pl.DataFrame, found: Findings) -> None:
    kept = rows.lazy().filter(pl.col("left_out").is_null())
    months = kept.group_by("month").agg(pl.min("row")).drop_nulls().sort("month").collect(engine="streaming")
    if months.height > 1 and months["month"][-1] > add_months(months["month"][-2], _LONGEST_PAUSE_MONTHS):
        month, row = months.row(-1)
        message = f"is in {month:%Y-%m}, long after the rest, and a run plans from the newest month on. Check its year."
        found.warn("stray_date", message, row=row)
    for column in ("airline", "origin", "destination", "routing", "cabin"):
        if (named := per_text(rows[column], _A_TRAVELLER)).any():
            found.refuse(rows, pl.lit(named), column, "looks like a traveller's name. Check that no cell has shifted.")


def question_products(cells: pl.DataFrame, left_out: pl.Series, settings: InputSettings, found: Findings) -> None:
    """Where some rows say that they are flights, the others need not be."""
    title, flights = found.titles["travel_type"], per_name(cells["travel_type"], is_flight, pl.Boolean)
    if flights.any() and column_name(title) not in map(column_name, settings.keep):
        line = toml_line(title, sorted(distinct(cells["travel_type"].filter(flights))))
        others = cells.with_columns(left_out).filter(~flights & left_out.is_null())
        message = f"may be no flight. List those that are, like {line}, under [input.keep] in tco.toml."
        found.refuse(others, pl.col("travel_type").is_first_distinct(), "travel_type", message)


def _currency_is_settled(header: Header, locale: Locale, found: Findings) -> bool:
    said = "" in locale.settings.columns.get("currency", ()) or "currency" in mapped(header.titles, locale.settings)
    return said or bool(unit_in_title(found.titles.get("amount", "")))


def _question_categories(title: str, words: list[str], found: Findings) -> None:
    if suspect := [word for word in words if len(word.split()) < 3 and kind_of(word, {}) not in (None, Kind.SALE)]:
        line = toml_line(title, suspect)
        message = f"may count rows that are no trips. To leave them out, add {line} under [input.leave_out]."
        found.warn("proposed_filter", message)
    is_flag = all(re.fullmatch("(?i)[yn01x]|yes|no|true|false", word) for word in words)
    if is_flag and "transaction_type" not in found.titles and isinstance(kind_of(title, {}), Kind):
        message = (
            f"may mark rows that are no sales. To read it, add {toml_line('transaction_type', title)} under "
            f"[input.columns], and say what {' and '.join(words)} mean under [input.transactions]."
        )
        found.warn("proposed_filter", message, value=title)
