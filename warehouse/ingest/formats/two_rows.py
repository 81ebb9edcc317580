"""Titles that take two rows: a group above its columns, a title broken in two, or units below."""

import re
from collections.abc import Callable, Collection
from itertools import zip_longest

from schemas.inputs.cells import codes_of

Recognise = Callable[[list[str]], Collection[str]]
_UNIT = re.compile(r"(?i)%|#|no\.?|pcs|kgs?|km|mi(les|n)?|h|days|[dmyjt]{2,4}([-/. ][dmyjt]{2,4}){1,2}")
_VAGUE = re.compile(r"(?i)\b(details?|info(rmation)?|data|general|other)\b")
_MOST_COLUMNS, _MOST_WORDS = 300, 4


def joined(upper: list[str], lower: list[str], recognise: Recognise) -> list[str] | None:
    """None unless the two rows say more together than either does alone."""
    pairs = _pairs(upper, lower)
    if not _could_be_titles(pairs):
        return None
    group, titles = "", []
    for above, below in pairs:
        # A group runs on to the right, whether it is merged or only left blank.
        group = above or (group if below else "")
        titles.append(f"{group} {below}".strip())
        group = group if below else ""
    for place, (_, below) in enumerate(pairs):
        # A group like "Flight details" only gets in the way.
        if below and titles[place] != below:
            bare = [*titles[:place], below, *titles[place + 1 :]]
            is_vague = _VAGUE.search(titles[place].removesuffix(below)) and bare.count(below) == 1
            if is_vague or len(recognise(bare)) > len(recognise(titles)):
                titles = bare
    alone = max((lower, upper), key=lambda row: len(recognise(row)))
    gain = len(recognise(titles)) - len(recognise(alone))
    return titles if gain > 0 or (gain == 0 and _unclear(titles, lower) < _unclear(alone, lower)) else None


def with_units(titles: list[str], upper: list[str], lower: list[str]) -> list[str] | None:
    """None unless `lower` has only units, and a currency among them. `upper` is the row above it."""
    units = [re.sub(r"(?i)^[(\[]?(in )?|[)\]]$", "", below) for _, below in _pairs(upper, lower)]
    if not any(map(codes_of, units)) or not all(codes_of(unit) or _UNIT.fullmatch(unit) for unit in units if unit):
        return None
    pairs = zip_longest(titles, units, fillvalue="")
    return [f"{title} ({unit})" if codes_of(unit) else title for title, unit in pairs]


def _pairs(upper: list[str], lower: list[str]) -> list[tuple[str, str]]:
    """A title that is merged downwards is there once."""
    pairs = ((above.strip(), below.strip()) for above, below in zip_longest(upper, lower, fillvalue=""))
    return [(above, "" if below == above else below) for above, below in pairs]


def _could_be_titles(pairs: list[tuple[str, str]]) -> bool:
    """A report's title stands alone at the left, or has a date or a colon. A row of data has figures."""
    filled = [pair for pair in pairs if any(pair)]
    return (
        len(pairs) <= _MOST_COLUMNS
        and any(above for above, _ in filled[1:])
        and any(below for _, below in filled)
        and not any(re.search(r"\d{3}|\d[-/.,]\d|^\W*\d+\W*$", text) for pair in filled for text in pair)
        and not any(":" in above or len(above.split()) > _MOST_WORDS for above, _ in filled)
    )


def _unclear(titles: list[str], lower: list[str]) -> int:
    """How many of the columns have no title, or the title of another."""
    used = [
        title.strip() for title, below in zip_longest(titles, lower, fillvalue="") if title.strip() or below.strip()
    ]
    return len(used) - len(set(used) - {""})
