"""Excel workbooks, read as they look: 5% is 5, a merged cell fills its range, and an error is no blank."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO
from itertools import repeat
from typing import Any
from zipfile import ZipFile

from schemas.inputs.cells import as_shown
from schemas.problems import BadInputError, Problem
from warehouse.ingest.formats import limits
from warehouse.ingest.formats.grid import FAULT, Grid, Record, as_text, grid_of
from warehouse.ingest.formats.header import Sought, column_name, find_header


def sheet_names(data: bytes, file: str) -> list[str]:
    with _reading(data, file):
        return list(_load(data, read_only=True).sheetnames)


def read_workbook(data: bytes, sought: Sought, file: str) -> Grid:
    """The sheet named after the table, or else the only one that has its columns."""
    with _reading(data, file) as archive:
        parts = [archive.read(name) for name in archive.namelist() if "worksheets/" in name]
        merged, computed = (any(re.search(tag, part) for part in parts) for tag in (rb"mergeCell\b", rb"[<:]f[ >]"))
        # Streaming takes far less memory, but does not see merged cells.
        book = _load(data, read_only=not merged, data_only=True)
        formulas = _load(data, read_only=not merged) if computed else None

        def records(sheet: Any) -> Iterator[Record]:
            return _records(sheet, formulas[sheet.title] if formulas else None, adds_up=sought.adds_up)

        table = sought.table
        sheets = [sheet for sheet in book.worksheets if column_name(sheet.title) == table]
        alike = []
        if not sheets or table == "bsp":  # tickets on a second sheet must not go unseen
            headers = [(sheet, find_header(records(sheet), sought)) for sheet in book.worksheets]
            sheets = [sheet for sheet, header in headers if header and sought.is_complete(header.known)]
            sheets = sheets or [max(headers, key=lambda each: len(each[1].known) if each[1] else 0)[0]]
            alike = [
                sheet.title for sheet, header in headers if header and len(header.known) > 1 and sheet not in sheets
            ]
        if len(sheets) > 1:
            names = " and ".join(f'"{sheet.title}"' for sheet in sheets)
            message = f"has the columns of {table} on the sheets {names}. Give each a file of its own."
            raise BadInputError([Problem(file=file, message=message)])
        return replace(grid_of(list(records(sheets[0]))), other_sheets=alike)


@contextmanager
def _reading(data: bytes, file: str) -> Iterator[ZipFile]:
    try:
        with ZipFile(BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_MB * 10**6:
                message = f"unpacks to more than {limits.UNPACKED_MB} MB. Save the table as CSV or Parquet."
                raise BadInputError([Problem(file=file, message=message)])
            yield archive
    except BadInputError:
        raise
    except Exception:  # a damaged workbook can fail in any of the zip, XML and openpyxl layers
        message = "cannot be opened as a workbook. Save it again as .xlsx, without a password."
        raise BadInputError([Problem(file=file, message=message)]) from None


def _load(data: bytes, *, read_only: bool, data_only: bool = False) -> Any:
    from openpyxl import load_workbook  # slow to import, and many workspaces have no workbook

    return load_workbook(BytesIO(data), read_only=read_only, data_only=data_only, keep_links=False)


def _records(sheet: Any, formulas: Any, *, adds_up: bool) -> Iterator[Record]:
    for each in (sheet, formulas):
        if hasattr(each, "reset_dimensions"):
            each.reset_dimensions()  # some programs declare a smaller sheet than they write
    # Cells merged downwards share a value; those merged sideways are titles. A count or sum is not repeated.
    first_of = {
        (row, area.min_col): sheet.cell(area.min_row, area.min_col)
        for area in getattr(getattr(sheet, "merged_cells", None), "ranges", ())
        for row in range(area.min_row + 1, min(area.max_row, sheet.max_row) + 1)
        if not (adds_up and sheet.cell(area.min_row, area.min_col).data_type == "n")
    }
    written = formulas.iter_rows() if formulas else repeat(())
    for row, (cells, sources) in enumerate(zip(sheet.iter_rows(), written, strict=False), 1):
        texts = [_text(first_of.get((row, column), cell)) for column, cell in enumerate(cells, 1)]
        for place, (cell, source) in enumerate(zip(cells, sources, strict=False)):
            if source.data_type == "f" and cell.value is None and cell.data_type == "n":
                texts[place] = f"{FAULT}is a formula without a result. Open the workbook in Excel and save it."
        yield row, texts


def _text(cell: Any) -> str:
    if cell.data_type == "e":
        return f"{FAULT}shows the error {cell.value}. Mend its formula."
    if cell.value is None or cell.data_type != "n":
        return as_text(cell.value)
    return as_shown(cell.value, cell.number_format)
