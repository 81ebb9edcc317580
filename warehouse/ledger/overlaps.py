"""Exports whose days overlap, where rows have no ticket number to tell a repeat by."""

from collections.abc import Sequence
from datetime import date

import polars as pl

from schemas.inputs import BOUGHT, IS_KEPT, Outcome, label
from schemas.problems import Problem
from warehouse.ingest import TableFile
from warehouse.ingest.formats import WORKBOOKS, whole_name
from warehouse.ledger.extracts import source_of

_TICKET = ("day", *BOUGHT, "tickets", "amount", "currency", "transaction_type")
_DATED = pl.col("day").is_not_null() & IS_KEPT
_UNNUMBERED = pl.col("document").is_null()


def without_overlaps(extracts: Sequence[TableFile]) -> tuple[list[pl.DataFrame], list[tuple[date, Problem]]]:
    """Within a source, three identical rows in one file and two in another are three tickets.

    A file with no numbers at all may also repeat another's numbered tickets, so it comes last.
    """
    files, warnings = [], []
    earlier: list[tuple[str, pl.DataFrame]] = []
    for extract in sorted(extracts, key=_has_no_numbers):
        rows = extract.rows
        rivals = [each for each in extracts if each is not extract and source_of(each.file) == source_of(extract.file)]
        ours = rows.filter(_DATED & _UNNUMBERED) if rivals else rows.clear()
        for other, theirs in earlier if ours.height else ():
            theirs = theirs.filter(_DATED if _has_no_numbers(extract) else _DATED & _UNNUMBERED)
            if theirs.is_empty() or source_of(other) != source_of(extract.file) or _are_sheets(other, extract.file):
                continue
            first, last = _shared_days(ours, theirs)
            both, before = (_numbered(each.filter(pl.col("day").is_between(first, last))) for each in (ours, theirs))
            repeats = both.join(before, on=[*_TICKET, "nth"], how="semi", nulls_equal=True)["row"]
            repeated = pl.when(pl.col("row").is_in(repeats.implode())).then(label(Outcome.REPEATED))
            rows = rows.with_columns(left_out=pl.coalesce("left_out", repeated))
            if len(repeats) < min(both.height, before.height):
                message = (
                    f"overlaps {other} from {first} to {last}. Of its {both.height:,} rows without a ticket number "
                    f"there, {len(repeats):,} are in both and count once. If it corrects that file, save it under "
                    "that name; if it is another source, give each a sub-folder of input/bsp."
                )
                warnings.append((first.replace(day=1), Problem(file=extract.file, kind="overlap", message=message)))
        earlier.append((extract.file, extract.rows))
        files.append(rows)
    return files, warnings


def _are_sheets(one: str, other: str) -> bool:
    """Those of one workbook share out its tickets, by department say, and so share days."""
    return whole_name(one) == whole_name(other) and whole_name(one).lower().endswith(WORKBOOKS)


def _has_no_numbers(extract: TableFile) -> bool:
    return extract.rows["document"].null_count() == extract.rows.height


def _shared_days(*files: pl.DataFrame) -> tuple[date, date]:
    firsts, lasts = zip(*(rows.select(first=pl.min("day"), last=pl.max("day")).row(0) for rows in files), strict=True)
    return max(firsts), min(lasts)


def _numbered(rows: pl.DataFrame) -> pl.DataFrame:
    return rows.with_columns(nth=pl.col("row").cum_count().over(_TICKET))
