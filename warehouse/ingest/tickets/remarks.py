"""What a file says outside its table: in its name, its sheet's, the lines above the header, and headings."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import PurePosixPath

import polars as pl

from schemas.inputs import match_key
from schemas.inputs.cells import is_currency_code, unit_in_title
from warehouse.ingest.formats import Grid, Header
from warehouse.ingest.layout import TOTAL
from warehouse.ingest.tickets.words import kind_of, kinds_in

_CURRENCY_NAMES = {
    "euros?": "EUR",
    r"u\.?s\.? dollars?": "USD",
    "(pounds? )?sterling|british pounds?": "GBP",
    "swiss francs?": "CHF",
    "(japanese )?yen": "JPY",
    "canadian dollars?": "CAD",
    "australian dollars?": "AUD",
    "dollars": "$",
}
_CUE = (
    r"^\W*|\(|\[|\b(?i:in|en|em|into|to|currency|curr|ccy|währung|devise|valuta|moneda|moeda|amounts?|fares?|"
    r"prices?)\b[ :=-]*"
)
_SCALES: dict[str, Decimal | int] = {
    r"(?i)\bin (thousands|'?000s?)\b|\W'?000s?\)|'000\b|\b[kT](EUR|USD|GBP|CHF)\b": 1000,
    r"(?i)(\bin |\()(cents|pence)\b": Decimal("0.01"),
}
# Words that a heading may have beside the one that matters.
_FILLER = (
    r"\b(report|list(ing)?|details?|section|tickets?|documents?|transactions?|notes?|bookings?|export|only|for|of|in|"
    r"q[1-4]|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*)\b|[\W\d_]+"
)
_OF_THE_REPORT = r"(?i)print|\brun\b|generat|creat|export|extract|as (of|at)|©|copyright|erstellt|fiscal|\bfy"


@dataclass(frozen=True)
class Remarks:
    """`above` holds for the whole table, nearest line last. `between` has the headings and footers, by row."""

    names: list[str]
    above: list[str]
    between: Mapping[int, str]

    @property
    def year(self) -> int | None:
        """A file's name may have the year in which it was made, so it does not count."""
        return year_in(*self.names[1:], *(line for line in self.above if not re.search(_OF_THE_REPORT, line)))

    def units(self, rows: pl.Series) -> pl.Series | str | None:
        """A lone remark that speaks of all amounts holds wherever it stands. A heading holds for the rows below it."""
        headings = {row: unit for row, text in self.between.items() if (unit := unit_in(text))}
        overall = next((unit for text in reversed([*self.names[1:], *self.above]) if (unit := unit_in(text))), None)
        if len(headings) == 1 and not overall and not (rows > min(headings)).any():
            return next(iter(headings.values()))
        return _from_heading(rows, {0: overall} | headings) if headings else overall

    def kinds(self, rows: pl.Series) -> pl.Series | None:
        """The word of the heading that each row stands under, like "Refunds" or "Rail"."""
        overall = next(filter(None, map(_heading, reversed([*self.names, *self.above]))), None)
        sections: dict[int, str | None] = {0: overall}
        is_outer = None  # whether a heading like "Paris office" ends a section, or lies within it
        for row, text in self.between.items():
            if re.search(rf"(?i)\b{TOTAL}", text):
                continue
            word = _heading(text)
            is_outer = (not word and not overall) if is_outer is None else is_outer
            if word or is_outer:
                sections[row] = word
        return _from_heading(rows, sections) if any(sections.values()) else None


def remarks_of(grid: Grid, header: Header, between: Mapping[int, str], file: str) -> Remarks:
    lines = (" ".join(filter(None, map(str.strip, cells))) for _, cells in grid.top[: header.row - 1])
    return Remarks([PurePosixPath(file.split(" [")[0]).stem, grid.sheet], list(filter(None, lines)), between)


def year_in(*texts: str) -> int | None:
    """Only if they name one, and not a span like 2025/26."""
    text = " ".join(texts)
    years = set(re.findall(r"(?<!\d)20\d\d(?!\d)", text))
    return int(years.pop()) if len(years) == 1 and not re.search(r"20\d\d ?[/-] ?[2-9]\d(?![\d/-])", text) else None


def scale_in(*texts: str) -> Decimal | int:
    return next((scale for words, scale in _SCALES.items() for text in texts if re.search(words, text)), 1)


def unit_in(text: str) -> str | None:
    """The currency that a remark says amounts are in. A total or a rate names one too, beside a figure."""
    if re.search(rf"(?i)\b{TOTAL}|=.*\d|\brate\b.*\d[.,]\d", text) and not re.search(r"(?i)\bin [A-Z]{3}\b", text):
        return None
    for name, code in _CURRENCY_NAMES.items():
        text = re.sub(rf"(?i)\b({name})(?!\w)", code, text)
    cued = list(re.finditer(rf"(?:{_CUE})[kT]?([A-Z]{{3}}(?![\w-])|[€£¥₹$])(?! ?\d| [A-Z]{{3}})", text))
    # At a line's start, three capitals are a currency only if they are the whole line.
    units = [each[1] for each in cued if each.start() or each[0].strip() != each[1] or each[1] == text.strip(" :")]
    known = [unit for unit in units if unit_in_title(unit) or (is_currency_code(unit) and unit != "ALL")]
    return known[-1] if known else None


def _heading(text: str) -> str | None:
    """What a heading comes down to, if that is one kind of transaction or of product. "Sales and refunds" is none."""
    words = re.sub(_FILLER, " ", match_key(text).replace("_", " ")).split()
    if not words:
        return "sale" if kinds_in(text) else None
    if len(words) > 1:
        words = [word for word in words if word not in ("air", "airline", "flight", "service", "agency")] or words[:1]
    return words[0] if len(words) == 1 and kind_of(words[0], {}) else None


def _from_heading(rows: pl.Series, headings: Mapping[int, str | None]) -> pl.Series:
    starts = pl.Series(sorted(headings), dtype=rows.dtype)
    texts = pl.Series([headings[start] for start in starts], dtype=pl.Categorical)
    return texts.gather(starts.search_sorted(rows, "right") - 1)
