"""Days and months as people type them, as booking systems print them, and as spreadsheets save them."""

import re
from calendar import monthrange
from collections.abc import Collection, Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache

from schemas.settings import DateOrder

NO_YEAR = 1904
"""The year of a day like 30DEC, until its row or a setting gives it one. It has a 29 February, and no flights."""

TIME_OF_DAY = r"(?i)[ T]\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M)?(Z| ?[+-]\d\d:?\d\d| UTC)?$"

_MONTHS = ("%Y %m", "%m %Y", "%b %Y", "%b %y", "%Y %b")
_DAYS = ("%Y %m %d", "%d %b %Y", "%b %d %Y", "%d %b %y")
_ORDERS: dict[DateOrder, tuple[str, ...]] = {
    "day_first": ("%d %m %Y", "%d %m %y"),
    "month_first": ("%m %d %Y", "%m %d %y"),
    "year_first": ("%y %m %d",),
}
# English, German, French, Dutch, Spanish, Italian, Portuguese and the Nordic languages.
_MONTH_NAMES = {
    "jan": "jan(uary|[uú]ar|v|vier|uari|eiro)?|jän(ner)?|ene(ro)?|gen(naio)?|tammi",
    "feb": "feb(ruary|r|r[uú]ar|ruari|rero|braio)?|f[eé]v(r|rier|ereiro)?|helmi",
    "mar": "mar(ch|s|zo|ts|[cç]o)?|märz?|mrz|maart|mrt|maalis",
    "apr": "apr([ií]l|ile)?|avr(il)?|abr(il)?|huhti",
    "may": "ma[yi]o?|ma[jí]|mei|mag(gio)?|touko",
    "jun": "jun(e|i|io|ho)?|juin|giu(gno)?|júní|kesä",
    "jul": "jul(y|i|io|ho)?|juil(let)?|lug(lio)?|júlí|heinä",
    "aug": "aug(ust|ustus|usti)?|ao[uû]t|ago(sto)?|ágúst|elo",
    "sep": "sep(t|tember|tembre|tiembre)?|set(tembre|embro)?|syys",
    "oct": "o[ck]t([oó]ber|obre|ubre)?|ott(obre)?|out(ubro)?|loka",
    "nov": "n[oó]v(ember|embre|iembre|embro)?|marras",
    "dec": "d[eé][czs](ember|embre|embro)?|dic(iembre|embre)?|joulu",
}
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_MANY_YEARS = 4
TWO_ORDERS = (
    "could have the day or the month first, and no other date in the file decides it. "
    'Set date_order = "day_first" or "month_first" under [input] in tco.toml.'
)
YEAR_OR_DAY = (
    "could have the year first or last, and no other date in the file decides it. "
    'Set date_order = "year_first", "day_first" or "month_first" under [input] in tco.toml.'
)

Readings = tuple[dict[str, date], dict[str, str]]
"""Each text's date or, failing that, what is wrong with it."""


def orders_of(columns: Iterable[Iterable[str]], setting: DateOrder | None) -> list[DateOrder]:
    """One date may decide the order of day, month and year for its whole file. If none does, the setting decides."""
    spelled = {text: words for texts in columns for text, words in _spelled(texts).items()}
    read = {
        order: {text: days.pop() for text, words in spelled.items() if (days := _readings(words, patterns))}
        for order, patterns in _ORDERS.items()
    }
    year_first = read.pop("year_first")
    year_last = read["day_first"] | read["month_first"]
    possible = [order for order, days in read.items() if len(days) == len(year_last)]
    if year_first and year_last.keys() <= year_first.keys():
        # Days taken for years scatter a file over decades.
        if _is_scattered(year_last.values()) and _is_recent(year_first.values()):
            return ["year_first"]
        # With marks between them, as in 26/01/31, hardly anyone puts the year first.
        is_told = _is_scattered(year_first.values()) and _is_recent(year_last.values())
        if all(map(str.isdigit, year_first)) and not is_told:
            possible.append("year_first")
    return [setting] if setting and setting in possible else possible or list(read)


def _is_scattered(days: Collection[date]) -> bool:
    """Over decades, or over years but on one day of the month."""
    years = {day.year for day in days}
    if len(years) >= _MANY_YEARS and max(years) - min(years) > 10:
        return True
    return len(years) > 2 and len({day.day for day in days}) == 1


def _is_recent(days: Iterable[date]) -> bool:
    """Within two or three years, and not what a first of the month looks like as a year."""
    years = {day.year for day in days}
    return bool(years) and min(years) > 2010 and max(years) - min(years) < 3


def read_months(texts: Iterable[str], column: str, orders: list[DateOrder]) -> Readings:
    months, faults = {}, {}
    for text, words in _spelled(texts, far_ahead=column != "month").items():
        days = _days(words, orders)
        readings = {day.replace(day=1) for day in days} or _readings(words, _MONTHS)
        readings = readings or (_without_year(words, "%b") if column == "month" else set())
        # As a number, October's 2026.10 is saved as 2026.1. And no ticket is bought in the year 9999.
        if not readings or re.fullmatch(r"\d{4}\.1", text) or (column == "month" and max(readings).year > 2999):
            faults[text] = "is not a month. Write it like 2026-01."
        elif len(readings) > 1:
            faults[text] = _undecided(orders)
        elif column != "month" and days and not any(_bounds_a_month(day, column) for day in days):
            faults[text] = "falls inside a month, but terms hold for whole months. Write it like 2026-01."
        else:
            months[text] = readings.pop()
    return months, faults


def read_days(texts: Iterable[str], orders: list[DateOrder]) -> Readings:
    """A month without a day stands for its first."""
    days, faults = {}, {}
    for text, words in _spelled(texts).items():
        readings = (
            _days(words, orders)
            or _serial_day(text)
            or _without_year(words, "%d %b", "%b")
            or _readings(words, set(_MONTHS) - {"%b %y"})  # "Dec 30" could be a day or a month
        )
        if len(readings) == 1 and ((day := readings.pop()).year == NO_YEAR or 1950 <= day.year <= 2999):
            days[text] = day
        else:
            faults[text] = _undecided(orders) if len(readings) > 1 else "is not a date. Write it like 2026-01-31."
    return days, faults


def whole_days(texts: Iterable[str], orders: list[DateOrder]) -> dict[str, date]:
    """Of the texts that give a day, a month and a year."""
    read = ((text, _days(words, orders) or _serial_day(text)) for text, words in _spelled(texts).items())
    return {text: days.pop() for text, days in read if len(days) == 1}


def _undecided(orders: list[DateOrder]) -> str:
    return YEAR_OR_DAY if "year_first" in orders else TWO_ORDERS


def _spelled(texts: Iterable[str], *, far_ahead: bool = False) -> dict[str, str]:
    """Each text's words. Six digits are a year and a month, unless more of the column's are days."""
    words = {text: _words(text) for text in texts}
    # A number loses its leading zero.
    pairs = {text: " ".join(re.findall("..", text.zfill(6))) for text in words if re.fullmatch(r"\d{5,6}", text)}
    sixes = [text for text in pairs if len(text) == 6]
    months = sum(bool(re.fullmatch(rf"({'..' if far_ahead else '19|20'})\d\d(0[1-9]|1[0-2])", text)) for text in sixes)
    days = sum(bool(_days(pairs[text], list(_ORDERS))) for text in sixes)
    return words | pairs if days > months else words


def _days(words: str, orders: list[DateOrder]) -> set[date]:
    patterns = [pattern for order in orders for pattern in _ORDERS.get(order, ())]
    return _readings(words, _DAYS) or _readings(words, patterns)


def _without_year(words: str, *patterns: str) -> set[date]:
    return _readings(f"{words} {NO_YEAR}", [f"{pattern} %Y" for pattern in patterns])


def _serial_day(text: str) -> set[date]:
    """A date whose cell has lost its format."""
    serial = re.fullmatch(r"([3-6]\d{4})(\.\d+)?", text)
    return {_SPREADSHEET_EPOCH + timedelta(int(serial[1]))} if serial else set()


@lru_cache(maxsize=50_000)
def _words(text: str) -> str:
    text = re.sub(TIME_OF_DAY, "", text).lower()
    text = re.sub(r"^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b|(?<=\d)(st|nd|rd|th)\b", "", text)
    text = re.sub(r"^(\d\d?)(\d\d)((?:19|20)\d\d)$", r"\1 \2 \3", text.replace(" de ", " "))
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)?$", r"\1 \2 \3", text)
    text = re.sub(r"[^\W\d]+", lambda word: f" {_in_english(word[0])} ", text)
    return " ".join(re.split(r"[-/., ]+", text)).strip()


def _in_english(word: str) -> str:
    return next((month for month, names in _MONTH_NAMES.items() if re.fullmatch(f"({names})(kuu(ta)?)?", word)), word)


def _readings(words: str, patterns: Iterable[str]) -> set[date]:
    readings = (_parsed(words, pattern) for pattern in patterns if pattern.count(" ") == words.count(" "))
    return {reading for reading in readings if reading and reading.year >= 1900}


@lru_cache(maxsize=200_000)
def _parsed(words: str, pattern: str) -> date | None:
    with suppress(ValueError):
        return datetime.strptime(words, pattern).date()
    return None


def _bounds_a_month(day: date, column: str) -> bool:
    """A spreadsheet turns a typed month into its first day, so that is accepted at either end."""
    return day.day == 1 or (column == "valid_to" and day.day == monthrange(day.year, day.month)[1])
