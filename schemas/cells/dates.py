"""Months as people type them, and as spreadsheets turn them into dates."""

import re
from calendar import monthrange
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime

_MONTHS = ("%Y %m", "%m %Y", "%b %Y", "%B %Y", "%b %y")
_DAYS = ("%Y %m %d", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d %b %y")
_ORDERS = ("%d %m %Y", "%m %d %Y")
_YEARS = range(1900, 10000)


def read_months(texts: Iterable[str], column: str) -> tuple[dict[str, date], dict[str, str]]:
    """Each text's month or, failing that, what is wrong with it. One date may settle the order of day and month."""
    words = {text: _words(text) for text in texts}
    orders = [order for order in _ORDERS if not any(_rules_out(order, each) for each in words.values())] or _ORDERS
    months, faults = {}, {}
    for text, each in words.items():
        days = _readings(each, (*_DAYS, *orders))
        readings = {day.replace(day=1) for day in days} or _readings(each, _MONTHS)
        # As a number, October's 2026.10 is saved as 2026.1. And no ticket is bought in the year 9999.
        if not readings or re.fullmatch(r"\d{4}\.1", text) or (column == "month" and max(readings).year > 2999):
            faults[text] = "is not a month. Write it like 2026-01."
        elif len(readings) > 1:
            faults[text] = "could have the day or the month first. Write it like 2026-01."
        elif column != "month" and days and not any(_bounds_a_month(day, column) for day in days):
            faults[text] = "falls inside a month, but terms hold for whole months. Write it like 2026-01."
        else:
            months[text] = readings.pop()
    return months, faults


def _words(text: str) -> str:
    text = re.sub(r"[ T]\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M)?$", "", text)
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)?$", r"\1 \2 \3", text)
    return " ".join(re.split(r"[-/., ]+", text)).strip()


def _rules_out(order: str, words: str) -> bool:
    return bool(_readings(words, _ORDERS)) and not _readings(words, [order])


def _readings(words: str, patterns: Iterable[str]) -> set[date]:
    readings = set()
    for pattern in patterns:
        with suppress(ValueError):
            readings.add(datetime.strptime(words, pattern).date())
    return {reading for reading in readings if reading.year in _YEARS}


def _bounds_a_month(day: date, column: str) -> bool:
    """A spreadsheet turns a typed month into its first day, so that is accepted at either end."""
    return day.day == 1 or (column == "valid_to" and day.day == monthrange(day.year, day.month)[1])
