"""Tells a HOT file from a table of tickets, and reads each sheet or zipped file that holds either."""

from dataclasses import replace
from hashlib import sha256
from pathlib import PurePosixPath
from typing import NamedTuple

import polars as pl

from schemas.inputs import IS_KEPT
from schemas.inputs.cells import Locale
from schemas.problems import BadInputError, Problem
from warehouse.ingest.formats import members_of, part_name, read_grids
from warehouse.ingest.tickets.columns import sought_columns
from warehouse.ingest.tickets.export import read_export
from warehouse.ingest.tickets.findings import Findings
from warehouse.ingest.tickets.hot import is_hot, read_hot


class Part(NamedTuple):
    """Its name is `found.file`. Its `content` is its file's bytes, or stands for one sheet of them."""

    content: bytes
    found: Findings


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
    """Leaves out a part that sums up the others' tickets, or that holds all the others again."""
    if len(parts) == 1 or any(part.found.errors for part in parts):
        return parts, []
    sums = {part.found.file: _sums(part.found.rows) for part in parts}
    listed = [part.found.file for part in parts if lists_tickets(part.found.rows)]
    covered = {key for name in listed for key in sums[name].select("month", "airline").rows()}
    spare = [
        name
        for name, its in sums.items()
        if name not in listed and its.height and {*its.select("month", "airline").rows()} <= covered
    ]
    if len(rest := {part.found.file: part.found.rows for part in parts if part.found.file not in spare}) > 2:
        total = _sums(pl.concat(sums[name] for name in rest).with_columns(left_out=None))
        halves = (name for name in rest if sums[name].with_columns(pl.col("tickets", "amount") * 2).equals(total))
        spare += [name for name in halves if total.height and _is_among_others(name, rest)][:1]
    message = "repeats or sums up the rest of its file, and is not read."
    warnings = [Problem(file=name, kind="ignored_file", message=message) for name in spare]
    return [part for part in parts if part.found.file not in spare], warnings


def _is_among_others(name: str, parts: dict[str, pl.DataFrame]) -> bool:
    """Equal sums may be chance, if its numbers or days are not theirs."""
    others = pl.concat(rows.select("document", "day") for other, rows in parts.items() if other != name)
    given = (its.drop_nulls() for its in others)
    return all(its.is_empty() or parts[name][its.name].drop_nulls().is_in(its.implode()).all() for its in given)


def _sums(rows: pl.DataFrame) -> pl.DataFrame:
    groups = rows.lazy().filter(IS_KEPT).group_by("month", pl.col("airline").cast(pl.String))
    return groups.agg(pl.col("tickets").cast(pl.Int64).sum(), pl.sum("amount")).sort("month", "airline").collect()


def lists_tickets(rows: pl.DataFrame) -> bool:
    """One by one, rather than summed by month."""
    return rows["document"].is_not_null().any() or rows["day"].is_not_null().any()
