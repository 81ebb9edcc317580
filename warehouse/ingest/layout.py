"""The cells below a header, as tidy text."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from itertools import chain, islice

import polars as pl

from schemas.inputs.cells import STORED_NUMBER, TEXT, per_text
from schemas.problems import MOST_PROBLEMS, Problem, problems_in
from warehouse.ingest.formats import FAULT, Grid, Header, batch_of, refuse_rows

TOTAL = "(grand |sub-? ?)?(totals?|totaal|totale|gesamt|summe|ergebnis):?"
_SAMPLE_ROWS = 2000
_REMARK_CELLS = 2
# Every ticket has a number of its own, so nothing is gained by holding each distinct one once.
_UNIQUE = "document"
_UNSEEN = r"[\u200b\u200e\u200f]"
_TIDY = TEXT.str.replace_all(_UNSEEN, "").str.replace_all(r"\s+", " ").str.strip_chars()


@dataclass(frozen=True)
class TextTable:
    """`cells` has a `row` column, and null for a blank. `remarks` are the rows with hardly any cells, in full."""

    cells: pl.DataFrame
    errors: list[Problem]
    remarks: dict[int, str]


def with_sample(grid: Grid, header: Header) -> tuple[Grid, pl.DataFrame]:
    """The first rows of every column, by its place, and a grid that still has them."""
    rest = iter(grid.rest)
    batches = [batch_of(grid.top[header.row :]), *islice(rest, 1)]
    titled = pl.DataFrame(schema=dict.fromkeys(map(str, range(len(header.titles))), pl.String))
    rows = pl.concat([titled, *(batch.drop("row").head(_SAMPLE_ROWS) for batch in batches)], how="diagonal")
    rows = rows.filter(
        ~pl.all_horizontal(pl.col(str(place)).fill_null("") == title for place, title in enumerate(header.titles))
    )
    return replace(grid, rest=chain(batches[1:], rest)), pl.DataFrame([_tidy(column) for column in rows])


def cells_below(
    grid: Grid,
    header: Header,
    places: Mapping[str, int],
    file: str,
    *,
    hashed: Collection[str] = (),
    strict: Collection[str] = (),
) -> TextTable:
    """Leaves out blank rows, and the header where it is repeated.

    Of a `hashed` column it only keeps which cells are equal. A cell at fault is an error in the `strict` columns, or
    in any if none is named.
    """
    width = max(place for place, name in enumerate(header.names) if name) + 1
    wanted = [_kept(pl.col(str(place)), name, name in hashed).alias(name) for name, place in places.items()]
    parts, count = [], 0
    shifted: list[tuple[int, str]] = []
    remarks: dict[int, str] = {}
    for batch in chain([batch_of(grid.top[header.row :])], grid.rest):
        refuse_rows(count := count + batch.height, file)
        missing = range(batch.width - 1, max([width, *(place + 1 for place in places.values())]))
        batch = batch.with_columns(pl.lit(None, pl.String).alias(str(place)) for place in missing)
        # Beside a sheet's table there may be notes; in a CSV file, an extra cell has shifted the others.
        if grid.separator and (beyond := batch.columns[width + 1 :]):
            batch = batch.with_columns(extra=pl.coalesce(pl.col(beyond).str.strip_chars().replace("", None)))
            shifted += batch.drop_nulls("extra").select("row", "extra").head(MOST_PROBLEMS - len(shifted)).rows()
            batch = batch.filter(pl.col("extra").is_null())
        remarks |= _remarks(batch)
        parts.append(batch.select("row", *wanted))

    cells, texts = pl.concat(parts, rechunk=False), [name for name in places if name not in hashed]
    cells = cells.with_columns(_tidy(cells[name]) for name in texts)
    titles, strict = _tidy(pl.Series(header.titles)), strict or texts
    repeated = pl.all_horizontal(pl.col(name).eq_missing(titles[places[name]]) for name in strict)
    cells = without(cells, repeated | pl.all_horizontal(pl.col(name).is_null() for name in places))

    message = f'lies beyond the last column. Put quotes around any cell that holds a "{grid.separator}".'
    errors = [
        Problem(file=file, row=row, column=f"after {header.names[width - 1]}", value=_figure(extra), message=message)
        for row, extra in shifted
    ]
    for name in texts:
        if (faulty := per_text(cells[name], TEXT.str.starts_with(FAULT))).any():
            reason = pl.col(name).cast(pl.String).str.slice(1)
            if name in strict:
                errors += problems_in(cells.filter(faulty).select("row", value=None, message=reason), file, name)
            cells = cells.with_columns(pl.when(~faulty).then(name).alias(name))
    return TextTable(cells, errors, remarks)


def without(rows: pl.DataFrame, unwanted: pl.Expr) -> pl.DataFrame:
    """Spares a large table the copy if there is nothing to leave out."""
    found = rows.select(unwanted.fill_null(False)).to_series()
    return rows.filter(~found) if found.any() else rows


def is_total(cells: pl.DataFrame, labels: list[str]) -> pl.Expr:
    """A total row has that word as its only label. In `applies_to`, it is a value like any other."""
    alone = pl.sum_horizontal(pl.col(label).is_not_null() for label in labels) == 1
    says = TEXT.str.contains(f"(?i)^{TOTAL}$")
    return alone & pl.any_horizontal(
        False, *(per_text(cells[label], says) for label in labels if label != "applies_to")
    )


def _kept(cells: pl.Expr, name: str, is_hashed: bool) -> pl.Expr:
    if is_hashed:
        return pl.when(cells != "").then(cells.hash().cast(pl.UInt32, wrap_numerical=True))
    return cells.cast(pl.String if name == _UNIQUE else pl.Categorical)


def _remarks(batch: pl.DataFrame) -> dict[int, str]:
    texts = pl.exclude("row")
    filled = pl.sum_horizontal((texts.str.len_bytes() > 0).cast(pl.Int16))
    sparse = batch.filter(filled.is_between(1, _REMARK_CELLS))
    return dict(sparse.select("row", pl.concat_str(texts, separator=" ", ignore_nulls=True).str.strip_chars()).rows())


def _tidy(cells: pl.Series) -> pl.Series:
    if cells.name == _UNIQUE:
        return per_text(cells, TEXT.str.replace_all(rf"^[\s{STORED_NUMBER}]+|\s+$|{_UNSEEN}", "").replace("", None))
    return per_text(cells, _TIDY.replace(["", STORED_NUMBER], None))


def _figure(cell: str) -> str | None:
    """Anything but a short number could be a traveller's name or card."""
    return cell if re.fullmatch(r"[\d.,]{1,8}", cell) else None


def struck_through(grid: Grid, file: str) -> list[Problem]:
    message = "is struck through, but counts like any other. Delete it if it should not."
    return [
        Problem(file=file, row=row, kind="cell_format", message=message)
        for row in sorted(set(grid.struck_rows))[:MOST_PROBLEMS]
    ]
