"""What a file says outside its table: in its name, its sheet's, the lines above the header, and headings."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import filterfalse
from pathlib import PurePosixPath

import polars as pl

from schemas.inputs import Kind, match_key
from schemas.inputs.cells import is_common_code
from warehouse.ingest.formats import Grid, Header, whole_name
from warehouse.ingest.layout import TOTAL
from warehouse.ingest.remarks import lines_above, unit_in, year_in
from warehouse.ingest.tickets.words import kind_of, kinds_in

# Words that a heading may have beside the one that matters.
_FILLER = (
    r"\b(report|list(ing)?|details?|section|tickets?|documents?|transactions?|notes?|bookings?|export|only|for|of|in|"
    r"q[1-4]|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*)\b|[\W\d_]+"
)
_OF_THE_REPORT = r"(?i)print|\brun\b|generat|creat|export|extract|as (of|at)|©|copyright|erstellt|fiscal|\bfy"


@dataclass(frozen=True)
class Remarks:
    """`above` holds for the whole table, nearest line last. `between` has the headings and footers, by row.

    `names` are those of the file and the sheet. `sibling` has the sheet's again if it is one of several.
    """

    names: list[str]
    sibling: list[str]
    above: list[str]
    between: Mapping[int, str]

    @property
    def year(self) -> int | None:
        """A file's name may have the year in which it was made, so it does not count."""
        return year_in(*self.names[1:], *(line for line in self.above if not re.search(_OF_THE_REPORT, line)))

    @property
    def spans_years(self) -> bool:
        return any(re.search(r"20\d\d.*20\d\d|20\d\d ?/ ?\d\d", text) for text in (*self.names, *self.above))

    def units(self, rows: pl.Series) -> pl.Series | str | None:
        """A heading holds for the rows below it. One footer, or the unit of every total, holds for all."""
        headings = {row: unit for row, text in self.between.items() if (unit := unit_in(text))}
        overall = next(filter(None, map(unit_in, reversed([*self.sibling, *self.above]))), None)
        if headings and (overall or len(headings) > 1 or (rows > min(headings)).any()):
            return _from_heading(rows, {0: overall} | headings)
        totals = (re.match(rf"(?i:{TOTAL})\W+([A-Z]{{3}})\b", text) for text in self.between.values())
        units = {*headings.values()} or {total[0][-3:] for total in totals if total and is_common_code(total[0][-3:])}
        return overall or (units.pop() if len(units) == 1 else None)

    def kinds(self, rows: pl.Series) -> pl.Series | None:
        """The word of the heading that each row stands under, like "Refunds" or "Rail"."""
        said = filter(None, map(_heading, (*self.names, *filterfalse(_is_a_count, self.above))))
        overall = next((word for word in said if kind_of(word, {}) is not Kind.SALE), None)
        sections: dict[int, str | None] = {0: overall}
        is_outer = None  # whether a heading like "Paris office" ends a section, or lies within it
        for row, text in self.between.items():
            if re.search(rf"(?i)\b{TOTAL}", text) or _is_a_count(text):
                continue
            word = _heading(text)
            is_outer = (not word and not overall) if is_outer is None else is_outer
            if word or is_outer:
                sections[row] = word
        return _from_heading(rows, sections) if any(sections.values()) else None


def remarks_of(grid: Grid, header: Header, between: Mapping[int, str], file: str) -> Remarks:
    return Remarks(
        [PurePosixPath(whole_name(file)).stem, grid.sheet],
        [grid.sheet] * (whole_name(file) != file),
        lines_above(grid, header),
        between,
    )


def _is_a_count(line: str) -> bool:
    """Like "Refunds: 0" in a report's summary. A year or a date is none."""
    return bool(
        re.search(
            r"(^|[ :=\x00])-?(?!20\d\d\b)\d[\d,.]*(?![\d/-]|[,.]\d| [A-Za-z]{3,} 20)",
            re.sub(r"\d+[-/.]\d+[-/.]\d+", "", line),
        )
    )


def _heading(text: str) -> str | None:
    """What a heading comes down to, if that is one kind of transaction or of product. "Sales and refunds" is none."""
    key = match_key(text).replace("_", " ")
    if not (words := re.sub(_FILLER, " ", key).split()):
        return "sale" if kinds_in(text) else None
    if len(words) > 1:
        words = [word for word in words if word not in ("air", "airline", "flight", "service", "agency")] or words[:1]
    is_a_department = words[0] in ("credit", "exchange", "insurance", "transfer") and not re.search("note|ticket", key)
    return words[0] if len(words) == 1 and kind_of(words[0], {}) and not is_a_department else None


def _from_heading(rows: pl.Series, headings: Mapping[int, str | None]) -> pl.Series:
    starts = pl.Series(sorted(headings), dtype=rows.dtype)
    texts = pl.Series([headings[start] for start in starts], dtype=pl.Categorical)
    return texts.gather(starts.search_sorted(rows, "right") - 1)
