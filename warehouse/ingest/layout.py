"""The cells below a header, as tidy text. Columns that are not asked for go no further than here."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain

import polars as pl

from schemas.inputs.cells import STORED_NUMBER, TEXT, per_text
from schemas.problems import MOST_PROBLEMS, Problem, problems_in
from warehouse.ingest.formats import FAULT, Grid, Header, batch_of, refuse_rows

TOTAL = "(grand |sub-? ?)?(totals?|totaal|totale|gesamt|summe|ergebnis):?"
SAMPLE_ROWS = 5000
# Every ticket has a number of its own, so nothing is gained by holding each distinct one once.
_UNIQUE = "document"
_UNSEEN = r"[\u200b\u200e\u200f]"
_TIDY = TEXT.str.replace_all(_UNSEEN, "").str.replace_all(r"\s+", " ").str.strip_chars()


@dataclass(frozen=True)
class TextTable:
    """`cells` has a `row` column, and null for a blank. `sample` has the first rows of every column, by its place."""

    cells: pl.DataFrame
    errors: list[Problem]
    sample: pl.DataFrame


def cells_below(grid: Grid, header: Header, places: Mapping[str, int], file: str) -> TextTable:
    """Leaves out blank rows, and the header where it is repeated."""
    width = max(place for place, name in enumerate(header.names) if name) + 1
    wanted = [
        pl.col(str(place)).cast(pl.String if name == _UNIQUE else pl.Categorical).alias(name)
        for name, place in places.items()
    ]
    parts, count = [], 0
    shifted: list[tuple[int, str]] = []
    samples: list[pl.DataFrame] = []
    for batch in chain([batch_of(grid.top[header.row :])], grid.rest):
        refuse_rows(count := count + batch.height, file)
        batch = batch.with_columns(pl.lit(None, pl.String).alias(str(place)) for place in range(batch.width - 1, width))
        # Beside a sheet's table there may be notes; in a CSV file, an extra cell has shifted the others.
        if grid.separator and (beyond := batch.columns[width + 1 :]):
            batch = batch.with_columns(extra=pl.coalesce(pl.col(beyond).str.strip_chars().replace("", None)))
            shifted += batch.drop_nulls("extra").select("row", "extra").head(MOST_PROBLEMS - len(shifted)).rows()
            batch = batch.filter(pl.col("extra").is_null())
        if len(samples) < 2:
            samples.append(batch.select(map(str, range(width))).head(SAMPLE_ROWS))
        parts.append(batch.select("row", *wanted))

    cells = pl.concat(parts, rechunk=False)
    cells = cells.with_columns(_tidy(cells[name]) for name in places)
    titles = _tidy(pl.Series(header.titles))
    repeated = pl.all_horizontal(pl.col(name).eq_missing(titles[place]) for name, place in places.items())
    cells = without(cells, repeated | pl.all_horizontal(pl.col(name).is_null() for name in places))

    message = f'lies beyond the last column. Put quotes around any cell that holds a "{grid.separator}".'
    errors = [
        Problem(file=file, row=row, column=f"after {header.names[width - 1]}", value=_figure(extra), message=message)
        for row, extra in shifted
    ]
    for name in places:
        if (faulty := per_text(cells[name], TEXT.str.starts_with(FAULT))).any():
            reason = pl.col(name).cast(pl.String).str.slice(1)
            errors += problems_in(cells.filter(faulty).select("row", value=None, message=reason), file, name)
            cells = cells.with_columns(pl.when(~faulty).then(name).alias(name))
    return TextTable(cells, errors, pl.concat(samples))


def without(rows: pl.DataFrame, unwanted: pl.Expr) -> pl.DataFrame:
    """Spares a large table the copy if there is nothing to leave out."""
    found = rows.select(unwanted.fill_null(False)).to_series()
    return rows.filter(~found) if found.any() else rows


def is_total(cells: pl.DataFrame, labels: list[str]) -> pl.Expr:
    """A total row has that word as its only label."""
    alone = pl.sum_horizontal(pl.col(label).is_not_null() for label in labels) == 1
    says = TEXT.str.contains(f"(?i)^{TOTAL}$")
    return alone & pl.any_horizontal(per_text(cells[label], says) for label in labels)


def _tidy(cells: pl.Series) -> pl.Series:
    if cells.name == _UNIQUE:
        return per_text(cells, TEXT.str.replace_all(rf"^[\s{STORED_NUMBER}]+|\s+$|{_UNSEEN}", "").replace("", None))
    return per_text(cells, _TIDY.replace(["", STORED_NUMBER], None))


def _figure(cell: str) -> str | None:
    """Anything but a short number could be a traveller's name or card."""
    return cell if re.fullmatch(r"[\d.,]{1,8}", cell) else None
