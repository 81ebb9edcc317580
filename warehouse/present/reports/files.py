"""Writes the reports into a workspace."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from pathlib import Path

import polars as pl

from schemas.rows import Tables
from warehouse.present.reports.contents import Contents
from warehouse.present.reports.report import reports_in
from warehouse.workspace import Workspace


def write_reports(workspace: Workspace, tables: Tables, months: Iterable[date]) -> tuple[list[Path], list[str]]:
    """The files written, and why any other was not. One that cannot be replaced does not hold back the rest."""
    from warehouse.present.reports.page import page  # their libraries are slow to import
    from warehouse.present.reports.workbook import workbook

    written, failures = [], []
    for report in reports_in(tables, pl.col("as_of").is_in(list(months))):
        contents = Contents(report)
        for suffix, content in ((".html", page(contents).encode()), (".xlsx", workbook(contents))):
            path = workspace.reports / f"{report.name}{suffix}"
            try:
                _replace(path, content)
                written.append(path)
            except OSError as error:
                failures.append(
                    f"{workspace.name_of(path)} was not written ({error.strerror}), so any file of that name is out of "
                    f"date. Close it if it is open, then use `tco report --as-of {report.as_of:%Y-%m}`."
                )
    return written, failures


def _replace(path: Path, content: bytes) -> None:
    """A reader sees the old report or the new one, and never a part."""
    draft = path.with_name(f".{path.name}.draft")
    try:
        path.parent.mkdir(exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()
