"""A value with the style that it is shown in, and the small phrases that figures stand in."""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal
from enum import Enum
from typing import Any, NamedTuple


class Style(Enum):
    TEXT = "text"
    PROSE = "prose"
    MONTH = "month"
    COUNT = ("number", 0)
    TICKETS = ("tickets", 0)  # in a column that also holds money
    TENTHS = ("number", 1)
    HUNDREDTHS = ("number", 2)
    MONEY = ("money", 0)
    CENTS = ("money", 2)
    SHARE = ("percent", 0)
    PERCENT = ("percent", 1)
    RATE = ("percent", 2)

    def __init__(self, kind: str, decimals: int = 0) -> None:
        self.is_number = kind in ("number", "tickets", "money", "percent")
        self.is_money, self.is_percent = kind == "money", kind == "percent"
        self.decimals, self.step = decimals, Decimal(10) ** -decimals


class Figure(NamedTuple):
    """A percentage runs from 0 to 100, as in the published tables."""

    value: Any
    style: Style

    def __str__(self) -> str:
        if self.value is None:
            return ""
        if not self.style.is_number:
            return f"{self.value:%b %Y}" if self.style is Style.MONTH else str(self.value)
        shown = Decimal(self.value).quantize(self.style.step, ROUND_HALF_UP)
        unit = "%" if self.style.is_percent else " tickets" if self.style is Style.TICKETS else ""
        return f"{'−' if shown < 0 else ''}{abs(shown):,}{unit}"


def share_of(part: Decimal | int, whole: Decimal | int) -> Decimal | None:
    return 100 * Decimal(part) / whole if whole > 0 else None


def shows(amount: Decimal) -> bool:
    """Whether an amount is more than nothing in whole units."""
    return abs(amount) >= Decimal("0.5")


def sentence(words: str) -> str:
    return f"{words[0].upper()}{words[1:]}."


def listed(items: Sequence[str]) -> str:
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)
