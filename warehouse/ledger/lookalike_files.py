"""Files that seem to hold the same tickets, under another name, in another folder or in another format."""

from collections.abc import Iterator
from datetime import date
from itertools import combinations
from pathlib import PurePosixPath

import polars as pl

from schemas.inputs import IS_KEPT
from schemas.problems import Problem
from warehouse.ingest import TableFile
from warehouse.ingest.formats import whole_name
from warehouse.ledger.extracts import source_of

_SAMPLE_ROWS = 200
_ALIKE = pl.struct("month", "day", pl.col("airline", "destination").to_physical(), "tickets", pl.col("amount").round(2))
_KEYS = {"alike": _ALIKE.hash(), "number": pl.col("document").hash()}


def lookalikes(extracts: list[TableFile], present: list[TableFile]) -> Iterator[Problem]:
    """A file that was moved or copied, and then corrected, adds to its old self.

    A sample of each file is looked for in those that share a month with it, so each is gone through once.
    """
    names = {file.file for file in present}
    months: dict[str, set[date]] = {file.file: set(file.rows["month"].unique()) for file in extracts}
    pairs = [(first, second) for first, second in combinations(extracts, 2) if months[first.file] & months[second.file]]
    files = {file.file: file.rows for pair in pairs for file in pair}
    if not files:
        return
    samples = {name: _keys(rows.gather_every(rows.height // _SAMPLE_ROWS + 1).lazy()) for name, rows in files.items()}
    wanted = pl.Series([alike for sample in samples.values() for alike, _ in sample], dtype=pl.UInt64)
    found = {name: _keys(rows.lazy().filter(_KEYS["alike"].is_in(wanted.implode()))) for name, rows in files.items()}
    unnumbered = {name: {alike for alike, _ in keys} for name, keys in found.items()}
    has_numbers = {name: rows["document"].is_not_null().any() for name, rows in files.items()}

    def is_within(part: TableFile, whole: TableFile) -> bool:
        sample = samples[part.file]
        if has_numbers[part.file] and has_numbers[whole.file]:
            return 2 * len(sample & found[whole.file]) > len(sample)
        return 2 * sum(alike in unnumbered[whole.file] for alike, _ in sample) > len(sample)

    for first, second in pairs:
        is_namesake = PurePosixPath(first.file).name == PurePosixPath(second.file).name
        moved = is_namesake and not {first.file, second.file} <= names
        # Successive exports of one source often overlap, and their tickets then count once.
        overlaps = source_of(first.file) == source_of(second.file) and not is_namesake
        both = (is_within(first, second), is_within(second, first))
        if moved or (all(both) if overlaps and whole_name(first.file) != whole_name(second.file) else any(both)):
            message = (
                f"looks like a version of {first.file}, so tickets may count twice. "
                "If so, remove one and `tco forget` it."
            )
            yield Problem(file=second.file, kind="extract_lookalike", message=message)


def _keys(rows: pl.LazyFrame) -> set[tuple[int, int]]:
    return set(rows.filter(IS_KEPT).select(**_KEYS).unique().collect().rows())
