"""Months, held as the date of their first day, and the contract years that they make up."""

import re
from datetime import date, datetime
from zoneinfo import ZoneInfo


def parse_month(text: str) -> date:
    match = re.fullmatch(r"((?:19|2\d)\d\d)-(0?[1-9]|1[0-2])(-01)?", text.strip())
    if not match:
        raise ValueError("must be a month, written like 2026-01")
    return date(int(match[1]), int(match[2]), 1)


def month_at(moment: datetime, timezone: str) -> date:
    """1 November in Tokyo begins on 31 October in UTC."""
    return moment.astimezone(ZoneInfo(timezone)).date().replace(day=1)


def add_months(month: date, count: int) -> date:
    year, index = divmod(month.year * 12 + month.month - 1 + count, 12)
    return date(year, index + 1, 1)


def months_between(first: date, stop: date) -> list[date]:
    """From `first` up to, but not including, `stop`."""
    return [add_months(first, count) for count in range((stop.year - first.year) * 12 + stop.month - first.month)]


def months_through(first: date, last: date) -> list[date]:
    return months_between(first, add_months(last, 1))


def start_of_year(month: date, year_start: date) -> date:
    """The first month of the contract year that holds `month`."""
    return add_months(month, -((month.month - year_start.month) % 12))
