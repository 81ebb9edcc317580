"""Dates whose day and month a spreadsheet has swapped.

Opened in another country's Excel, 01/02/2026 becomes a real date in the wrong month, while 01/13/2026 stays text.
"""

from collections.abc import Collection, Mapping
from datetime import date
from enum import IntEnum

from schemas.inputs.cells.dates import whole_days
from schemas.inputs.cells.locale import Locale
from schemas.problems import QUESTION, Choice, Problem
from schemas.settings import DateOrder

_SOME, _MANY = 3, 6
_CAUSE = "a spreadsheet seems to have swapped the day and the month of its dates up to the 12th"
_CHOICES = (
    Choice("input", "date_order", "swapped", "Day and month were swapped, so swap them back"),
    Choice("input", "date_order", "as_shown", "The dates are right as they stand"),
)


class _Evidence(IntEnum):
    NONE = 0
    FAINT = 1
    DOUBTFUL = 2
    PLAIN = 3


def swapped_back(
    columns: Mapping[str, Collection[str]], orders: list[DateOrder], locale: Locale
) -> tuple[dict[str, dict[str, str]], list[Problem]]:
    """For each column, the texts to read in place of some of its own."""
    setting = locale.settings.date_order
    suspects = {name: _suspects(name, texts, orders, locale) for name, texts in columns.items()}
    name = max(suspects, key=lambda name: suspects[name][0], default="")
    if not name or not suspects[name][0] or setting == "as_shown":
        return {}, []
    evidence, days = suspects[name]
    moved = sorted((day for day in days.values() if day.day != day.month), key=_swapped)
    example = f"{moved[-1]} for {_swapped(moved[-1])}"
    if evidence == _Evidence.PLAIN or setting == "swapped":
        message = f"is read with day and month swapped back, as {_CAUSE}: it has {example}."
        texts = {name: {text: str(_swapped(day)) for text, day in its.items()} for name, (_, its) in suspects.items()}
        return texts, [Problem(file=locale.file, column=name, kind="swapped_dates", message=message)]
    message = (
        f"may put rows in the wrong months, as {_CAUSE}: it may have {example}. "
        f"If so, set {_CHOICES[0]} in tco.toml; if the dates are right, {_CHOICES[1]}."
    )
    # Another order that is set already is needed by some file, and cannot give way to the answer.
    kind, choices = (QUESTION, _CHOICES) if evidence == _Evidence.DOUBTFUL and not setting else ("swapped_dates", ())
    if setting:
        message = f"may put rows in the wrong months: it may have {example}. If so, write its dates like 2026-01-31."
    samples = tuple(map(str, moved[:3]))
    return {}, [Problem(file=locale.file, column=name, kind=kind, message=message, choices=choices, samples=samples)]


def _suspects(
    column: str, texts: Collection[str], orders: list[DateOrder], locale: Locale
) -> tuple[_Evidence, dict[str, date]]:
    """How sure it is that a column has swapped dates, and which they would be."""
    days, real = whole_days(texts, orders), whole_days(texts, [])
    early = {text: day for text, day in days.items() if day.day <= 12}
    late = {day for day in days.values() if day.day > 12}
    if not column.endswith(("_date", "month")):
        return _Evidence.NONE, {}
    moved = {day for day in early.values() if day.day != day.month}
    before, after = _months({*early.values(), *late}), _months({*map(_swapped, early.values()), *late})
    gain = len(before) - len(after)
    if not late:
        on_the_first = {day.day for day in moved} == {1}
        is_as_typed = bool(locale.separator and real)  # a spreadsheet seldom saves text like 2026-03-02
        scattered = len(after) == 1 and len(before) >= _MANY and not on_the_first and not is_as_typed
        first_days = {(1, day) for day in range(1, len(after) + 1)}
        huddled = (
            column == "month" and {(day.month, day.day) for day in early.values()} == first_days and len(after) >= _SOME
        )
        return _Evidence(scattered or huddled), early if scattered or huddled or real.keys() == early.keys() else {}
    if real.keys() == early.keys():  # real dates up to the 12th, and text after it
        if gain >= _SOME and len(late) >= _SOME and _months(late) <= _months({*map(_swapped, moved)}):
            return _Evidence.PLAIN, early
        all_year = gain == 0 and min(len(moved), len(late)) >= _MANY and len({day.day for day in moved}) >= _SOME
        return _Evidence.DOUBTFUL if gain > 0 or all_year else _Evidence.NONE, early
    # Saved as text again, both halves look alike.
    joins = len(_months(late) ^ _months({*map(_swapped, moved)})) <= 1
    scattered = joins and gain >= max(_SOME, len(after)) and len(late) >= _SOME
    return (_Evidence.DOUBTFUL, early) if scattered else (_Evidence.NONE, {})


def _swapped(day: date) -> date:
    return date(day.year, day.day, day.month)


def _months(days: Collection[date]) -> set[date]:
    return {day.replace(day=1) for day in days}
