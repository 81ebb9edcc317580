"""The one reader that every input table goes through: bytes, then text, then typed cells."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from hashlib import sha256
from pathlib import Path

import polars as pl

from schemas.inputs import no_rows, required_columns
from schemas.inputs.cells import (
    DASH,
    NO_YEAR,
    TEXT,
    Locale,
    any_unit,
    cast_cells,
    codes_of,
    per_text,
    with_currency_column,
)
from schemas.problems import BadInputError, Problem
from schemas.settings import Settings
from warehouse.ingest.formats import by_column_names, find_header, place_columns, read_bytes, read_grid
from warehouse.ingest.layout import cells_below, is_total, struck_through, without
from warehouse.ingest.remarks import lines_above, scale_in, unit_in
from warehouse.ingest.tickets import read_parts


@dataclass(frozen=True)
class TableFile:
    """`file` is the path within the workspace. Cells that could not be cast are null, and listed in `errors`.

    An agency's export also has the `titles` that its columns were recognised by.
    """

    file: str
    table: str
    digest: str
    rows: pl.DataFrame
    errors: tuple[Problem, ...] = ()
    warnings: tuple[Problem, ...] = ()
    titles: Mapping[str, str] = field(default_factory=dict)


def read_extracts(path: Path, file: str, settings: Settings, *, upgraded: bool = False) -> list[TableFile]:
    """The tickets in a file, by sheet or zipped file. Raises `BadInputError` only if no row at all can be read."""
    data = read_bytes(path, file)
    locale = Locale(file=file, currency=settings.currency, settings=settings.input, upgraded=upgraded)
    return [
        TableFile(read.file, "bsp", digest_of(content), read.rows, (*read.errors,), (*read.warnings,), read.titles)
        for content, read in read_parts(data, path.suffix.lower(), locale)
    ]


def read_table(path: Path, file: str, table: str, settings: Settings) -> TableFile:
    """Any table but the tickets. Raises `BadInputError` only if no row at all can be read."""
    data, ending = read_bytes(path, file), path.suffix.lower()
    locale = Locale(file=file, currency=settings.currency, settings=settings.input)
    grid = read_grid(data, ending, sought := by_column_names(table), locale)
    if not (header := find_header(grid.top, sought)):
        message = f"has no header row. Start it with the column names, at least {', '.join(required_columns(table))}."
        raise BadInputError([Problem(file=file, message=message)])
    places, warnings = place_columns(header, table, file)
    text, types = cells_below(grid, header, places, file), no_rows(table).drop("file", "row").schema
    totals = is_total(text.cells, [name for name in places if not types[name].is_numeric()])
    message = "is taken for a total, and is not read."
    warnings += (
        Problem(file=file, row=row, kind="total_row", message=message) for row in text.cells.filter(totals)["row"]
    )
    cells, above = _without_dashes(without(text.cells, totals), table), lines_above(grid, header)
    unit = next(filter(None, map(unit_in, reversed(above))), None)
    cells, unclear = with_currency_column(cells, "price", locale, otherwise=unit) if "price" in places else (cells, [])
    if any(name.endswith("_amount") for name in places) and (
        scale_in(*above) != 1 or (unit and settings.currency not in codes_of(unit))
    ):
        message = f"names a unit above its header, but amounts are read in whole {settings.currency}. Convert them."
        warnings.append(Problem(file=file, kind="unread_remark", message=message))
    rows, uncast = cast_cells(cells, types, replace(locale, separator=grid.separator))
    rows = pl.concat([no_rows(table), rows.with_columns(file=pl.lit(file))], how="diagonal_relaxed")
    found = (*text.errors, *unclear, *uncast, *_yearless(rows, file), *struck_through(grid, file), *warnings)
    errors = tuple(each for each in found if each.stops)
    return TableFile(file, table, digest_of(data), rows, errors, tuple(each for each in found if not each.stops))


def _without_dashes(cells: pl.DataFrame, table: str) -> pl.DataFrame:
    """A dash for a term says that there is none: a cap of zero would pay nothing, and a price of zero win all."""
    is_dash = TEXT.str.contains(rf"^({any_unit()})? ?{DASH}{{1,2}} ?({any_unit()})?$")
    types, counted = no_rows(table).schema, {*required_columns(table)} - {"price"}
    terms = [name for name in cells.columns if name != "row" and name not in counted and types[name].is_numeric()]
    return cells.with_columns(per_text(cells[name], pl.when(~is_dash).then(TEXT)) for name in terms)


def _yearless(rows: pl.DataFrame, file: str) -> list[Problem]:
    found = rows.filter(pl.col("month").dt.year() == NO_YEAR)["row"] if "month" in rows.columns else ()
    return [Problem(file=file, row=row, column="month", message="has no year. Write it like 2026-01.") for row in found]


def digest_of(data: bytes) -> str:
    return sha256(data).hexdigest()
