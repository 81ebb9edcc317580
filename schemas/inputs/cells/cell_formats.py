"""What a workbook's number format says beyond the digits: a percentage, a currency, a sign or a scale."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from schemas.inputs.cells.currencies import codes_of
from schemas.inputs.cells.numbers import STORED_NUMBER

FORMATTED_AS = "\x02"
"""Follows a number that a workbook holds, and precedes its format's unit. After a second one comes a doubt."""

OTHER_SIGN, SCALED = "sign", "scale"
LONG_TEXT = "..."
"""Stands for a unit that is too long to quote, as it could be a name."""

_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]?|[\\_*].|(?i:general|standard)|[eE][+-]|.', re.DOTALL)
_CONDITION = re.compile(r"\[[<>=]")
_SCALE = re.compile(r"[0#?],+(\.|$)")
_LONGEST_UNIT = 6


class _Section(NamedTuple):
    """One of a format's parts, which are for positive numbers, negative ones and zero."""

    digits: str
    unit: str
    minus: bool
    credit: bool
    coloured: bool


def as_shown(number: float | Decimal, style: str) -> str:
    value, sections = Decimal(str(number)), _sections(style)
    has_own = len(sections) > 1 and not _CONDITION.search(style)
    section = sections[1] if value < 0 and has_own else sections[0]
    if "%" in section.digits or "%" in sections[0].digits:
        return f"{_stored(value * 100)}%"
    if re.fullmatch("00+", section.digits) and value == value.to_integral() and not section.unit:
        return f"{STORED_NUMBER}{int(value):0{len(section.digits)}}"
    if section.credit and value > 0 and not (has_own and not sections[1].credit):
        value = -value  # ledgers export every figure as positive, and put CR in the format
    elif doubt := _doubt(value, section, has_own=has_own):
        return FORMATTED_AS.join([_stored(value), section.unit or sections[0].unit, doubt])
    unit = section.unit or sections[0].unit
    return f"{_stored(value)}{FORMATTED_AS}{unit}" if unit else _stored(value)


def _doubt(value: Decimal, section: _Section, *, has_own: bool) -> str | None:
    says_minus = section.minus or section.credit
    if (value > 0 and says_minus) or (value < 0 and has_own and not (says_minus or section.coloured)):
        return OTHER_SIGN
    return SCALED if value and _SCALE.search(section.digits) else None


def _stored(value: Decimal) -> str:
    return f"{STORED_NUMBER}{value.normalize():f}"


@lru_cache(maxsize=1000)
def _sections(style: str) -> list[_Section]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(style):
        if token == ";":
            parts.append([])
        elif token[0] not in "_*":  # padding
            parts[-1].append(token)
    return [_section(tokens) for tokens in parts]


def _section(tokens: list[str]) -> _Section:
    digits, text, unit = "", "", ""
    for token in tokens:
        if token.startswith("[$"):
            sign = token[2:-1].partition("-")[0]  # without one, it only names a language
            unit = (token[2:-1] if len(codes_of(sign)) > 1 else sign) or unit
        elif re.fullmatch(r"[0#?,.%@]|(?i:general|standard)|[eE][+-]", token):
            digits, text = digits + token, f"{text}0"
        elif token[0] != "[":
            text += token.strip('"').removeprefix("\\")
    words = re.findall(r"[^\s\d()\-−+.,:/'%=\u200e\u200f]+", text)
    marks = {word.upper() for word in words} & {"CR", "DR"}
    words = [word for word in words if word.upper() not in marks]
    if _SCALE.search(digits):
        words = [word for word in words if codes_of(word)]  # the others name the scale, like k
    unit = unit or min(words, key=lambda word: len(codes_of(word)) or 99, default="")
    if unit and not codes_of(unit) and (len(words) > 1 or len(unit) > _LONGEST_UNIT):
        unit = LONG_TEXT
    # A dash after a decimal mark, as in 120.-, stands for no cents.
    minus = re.search(r"^[^0]*[-−]|^[^0]*\([^0)]*0+[^0]*\)[^0]*$", text) or (
        re.search(r"0\s*-\s*$", text) and not digits.endswith((".", ","))
    )
    coloured = any(re.match(r"(?i)\[(red|colou?r)", token) for token in tokens)
    return _Section(digits, unit, bool(minus), "CR" in marks, coloured)
