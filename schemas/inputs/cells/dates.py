"""Days and months as people type them, as booking systems print them, and as spreadsheets save them."""

import re
from calendar import monthrange
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta

from schemas.settings import DateOrder

NO_YEAR = 1904
"""The year of a day like 30DEC, until its row or a setting gives it one. It has a 29 February, and no flights."""

TIME_OF_DAY = r"(?i)[ T]\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M)?(Z| ?[+-]\d\d:?\d\d| UTC)?$"

_MONTHS = ("%Y %m", "%m %Y", "%b %Y", "%b %y", "%Y %b")
_DAYS = ("%Y %m %d", "%d %b %Y", "%b %d %Y", "%d %b %y")
_ORDERS: dict[DateOrder, tuple[str, ...]] = {
    "day_first": ("%d %m %Y", "%d %m %y"),
    "month_first": ("%m %d %Y", "%m %d %y"),
}
# English, German, French, Dutch, Spanish and Italian.
_MONTH_NAMES = {
    "jan": "jan(uary|uar|v|vier|uari)?|jän(ner)?|ene(ro)?|gen(naio)?",
    "feb": "feb(ruary|ruar|ruari|rero|braio)?|f[eé]v(r|rier)?",
    "mar": "mar(ch|s|zo)?|märz?|mrz|maart|mrt",
    "apr": "apr(il|ile)?|avr(il)?|abr(il)?",
    "may": "mayo?|mai|mei|mag(gio)?",
    "jun": "jun(e|i|io)?|juin|giu(gno)?",
    "jul": "jul(y|i|io)?|juil(let)?|lug(lio)?",
    "aug": "aug(ust|ustus)?|ao[uû]t|ago(sto)?",
    "sep": "sep(t|tember|tembre|tiembre)?|set(tembre)?",
    "oct": "o[ck]t(ober|obre|ubre)?|ott(obre)?",
    "nov": "nov(ember|embre|iembre)?",
    "dec": "d[eé][cz](ember|embre)?|dic(iembre|embre)?",
}
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_TWO_ORDERS = (
    "could have the day or the month first, and no other date in the file decides it. "
    'Set date_order = "day_first" or "month_first" under [input] in tco.toml.'
)

Readings = tuple[dict[str, date], dict[str, str]]
"""Each text's date or, failing that, what is wrong with it."""


def orders_of(texts: Iterable[str], setting: DateOrder | None) -> list[DateOrder]:
    """One date may decide the order of day and month for its whole file. If none does, the setting decides."""
    possible = set(_ORDERS)
    for words in map(_words, texts):
        possible &= {order for order, patterns in _ORDERS.items() if _readings(words, patterns)} or possible
        if not possible:
            return list(_ORDERS)
    return [setting] if setting in possible and setting else list(possible)


def read_months(texts: Iterable[str], column: str, orders: list[DateOrder]) -> Readings:
    months, faults = {}, {}
    for text in texts:
        days = _days(text, orders)
        readings = {day.replace(day=1) for day in days} or _readings(_words(text), _MONTHS)
        # As a number, October's 2026.10 is saved as 2026.1. And no ticket is bought in the year 9999.
        if not readings or re.fullmatch(r"\d{4}\.1", text) or (column == "month" and max(readings).year > 2999):
            faults[text] = "is not a month. Write it like 2026-01."
        elif len(readings) > 1:
            faults[text] = _TWO_ORDERS
        elif column != "month" and days and not any(_bounds_a_month(day, column) for day in days):
            faults[text] = "falls inside a month, but terms hold for whole months. Write it like 2026-01."
        else:
            months[text] = readings.pop()
    return months, faults


def read_days(texts: Iterable[str], orders: list[DateOrder]) -> Readings:
    """A month without a day stands for its first."""
    days, faults = {}, {}
    for text in texts:
        words = _words(text)
        readings = (
            _days(text, orders)
            or _serial_day(text)
            or _readings(f"{words} {NO_YEAR}", ["%d %b %Y"])
            or _readings(words, set(_MONTHS) - {"%b %y"})  # "Dec 30" could be a day or a month
        )
        if len(readings) == 1 and ((day := readings.pop()).year == NO_YEAR or 1950 <= day.year <= 2999):
            days[text] = day
        else:
            faults[text] = _TWO_ORDERS if len(readings) > 1 else "is not a date. Write it like 2026-01-31."
    return days, faults


def _days(text: str, orders: list[DateOrder]) -> set[date]:
    words = _words(text)
    return _readings(words, _DAYS) or _readings(words, [pattern for order in orders for pattern in _ORDERS[order]])


def _serial_day(text: str) -> set[date]:
    """A date whose cell has lost its format."""
    serial = re.fullmatch(r"([3-6]\d{4})(\.\d+)?", text)
    return {_SPREADSHEET_EPOCH + timedelta(int(serial[1]))} if serial else set()


def _words(text: str) -> str:
    text = re.sub(TIME_OF_DAY, "", text).lower()
    text = re.sub(r"^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b|(?<=\d)(st|nd|rd|th)\b", "", text)
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)?$", r"\1 \2 \3", text)
    text = re.sub(r"[^\W\d]+", lambda word: f" {_in_english(word[0])} ", text)
    return " ".join(re.split(r"[-/., ]+", text)).strip()


def _in_english(word: str) -> str:
    return next((month for month, names in _MONTH_NAMES.items() if re.fullmatch(names, word)), word)


def _readings(words: str, patterns: Iterable[str]) -> set[date]:
    readings = set()
    for pattern in patterns:
        if pattern.count(" ") == words.count(" "):
            with suppress(ValueError):
                readings.add(datetime.strptime(words, pattern).date())
    return {reading for reading in readings if reading.year >= 1900}


def _bounds_a_month(day: date, column: str) -> bool:
    """A spreadsheet turns a typed month into its first day, so that is accepted at either end."""
    return day.day == 1 or (column == "valid_to" and day.day == monthrange(day.year, day.month)[1])
