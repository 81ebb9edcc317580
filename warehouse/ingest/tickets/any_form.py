"""Tells a HOT file from a table of tickets, and reads each sheet or zipped file that holds either."""

from dataclasses import replace
from hashlib import sha256
from pathlib import PurePosixPath
from typing import NamedTuple

import polars as pl

from schemas.inputs import IS_KEPT
from schemas.inputs.cells import Locale
from schemas.problems import BadInputError, Problem
from warehouse.ingest.formats import members_of, part_name, read_grid, read_grids
from warehouse.ingest.tickets.export import read_export
from warehouse.ingest.tickets.findings import Findings
from warehouse.ingest.tickets.hot import read_hot
from warehouse.ingest.tickets.hot_records import is_hot
from warehouse.ingest.tickets.titles import sought_columns


class Part(NamedTuple):
    """Its name is `found.file`. Its `content` is its file's bytes, or stands for one sheet of them."""

    content: bytes
    found: Findings


def read_tickets(data: bytes, ending: str, locale: Locale) -> Findings:
    """Of a file with one part."""
    if is_hot(data):
        return read_hot(data, locale)
    return read_export(read_grid(data, ending, sought_columns(locale.settings), locale), locale)


def read_parts(data: bytes, ending: str, locale: Locale) -> list[Part]:
    """A file with one part gives it its own name."""
    members = members_of(data, locale.file)
    files = [(name, data) for name, data in members if data is not None]
    if not files:
        raise BadInputError([Problem(file=locale.file, message="holds no file of tickets. Move it out.")])
    parts, errors = [], []
    for name, unpacked in files:
        its = replace(locale, file=part_name(locale.file, name)) if len(files) > 1 else locale
        try:
            parts += _sheets(unpacked, PurePosixPath(name or f"file{ending}"), its, is_member=bool(name))
        except BadInputError as unreadable:
            errors += unreadable.problems
    if errors:
        raise BadInputError(errors)
    parts, passed_over = _without_summaries(parts)
    if notes := [name for name, data in members if data is None]:
        message = f"also holds {', '.join(notes[:5])}, taken for notes and not read."
        passed_over.append(Problem(file=locale.file, kind="ignored_file", message=message))
    parts[0].found.warnings += passed_over
    return parts


def _sheets(data: bytes, path: PurePosixPath, locale: Locale, *, is_member: bool) -> list[Part]:
    if is_hot(data):
        return [Part(data, read_hot(data, locale))]
    sought = sought_columns(locale.settings)
    grids = read_grids(data, path.suffix.lower(), sought, locale)
    if is_member:
        grids = [replace(grid, sheet=" ".join([*path.parent.parts, path.stem, grid.sheet]).strip()) for grid in grids]
    if len(grids) == 1:
        return [Part(data, read_export(grids[0], locale))]
    digest, parts, errors = sha256(data).hexdigest(), [], []
    for grid in grids:
        try:
            found = read_export(grid, replace(locale, file=part_name(locale.file, grid.label)))
            parts.append(Part(f"{digest} {grid.label}".encode(), found))
        except BadInputError as unreadable:
            errors += unreadable.problems
    if errors:
        raise BadInputError(errors)
    return parts


def _without_summaries(parts: list[Part]) -> tuple[list[Part], list[Problem]]:
    """A part that equals the others together, by month and airline, is their summary or holds them all again."""
    if len(parts) == 1 or any(part.found.errors for part in parts):
        return parts, []
    sums = [_sums(part.found.rows) for part in parts]
    total = _sums(pl.concat(sums).with_columns(left_out=None))
    details = [lists_tickets(part.found.rows) for part in parts]
    for place in sorted(range(len(parts)), key=details.__getitem__):
        others = [*parts[:place], *parts[place + 1 :]]
        is_half = sums[place].height and sums[place].with_columns(pl.col("tickets", "amount") * 2).equals(total)
        if is_half and (len(others) > 1 or details[place] < details[1 - place]):
            message = "repeats or sums up the rest of its file, and is not read."
            return others, [Problem(file=parts[place].found.file, kind="ignored_file", message=message)]
    return parts, []


def _sums(rows: pl.DataFrame) -> pl.DataFrame:
    groups = rows.lazy().filter(IS_KEPT).group_by("month", pl.col("airline").cast(pl.String))
    return groups.agg(pl.col("tickets").cast(pl.Int64).sum(), pl.sum("amount")).sort("month", "airline").collect()


def lists_tickets(rows: pl.DataFrame) -> bool:
    """One by one, rather than summed by month."""
    return rows["document"].is_not_null().any() or rows["day"].is_not_null().any()
