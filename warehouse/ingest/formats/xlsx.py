"""Excel's usual workbooks."""

import re
from collections.abc import Iterator
from functools import cache, partial
from io import BytesIO
from itertools import repeat
from typing import Any

from schemas.inputs.cells import as_shown
from warehouse.ingest.formats.archives import checked_zip
from warehouse.ingest.formats.grid import Record, as_text
from warehouse.ingest.formats.sheet import NO_RESULT, Content, Merged, Sheet, error_text

_EXCELS_ROWS = 2**20
_FAR_ROW = re.compile(rb"""row\s[^>]*?\br=["'](\d{7,})""")
_MERGED = re.compile(rb"""mergeCell\s[^>]*?ref=["']\$?([A-Z]{1,3})\$?(\d+):\$?[A-Z]+\$?(\d+)""")


def read_xlsx(data: bytes, file: str) -> list[Sheet]:
    from openpyxl import load_workbook  # slow to import, and many workspaces have no workbook
    from openpyxl.utils import column_index_from_string

    archive = checked_zip(data, file)

    @cache
    def book(*, results: bool) -> Any:
        return load_workbook(BytesIO(data), read_only=True, data_only=results, keep_links=False)

    def content(sheet: Any, struck: list[int]) -> Content:
        # Streaming takes far less memory, but does not see merged cells.
        part = archive.read(sheet._worksheet_path)
        merged = [
            Merged(int(first), int(last), column_index_from_string(letters.decode()) - 1)
            for letters, first, last in _MERGED.findall(part)
        ]
        # The library would count its way through every missing row.
        if (far := _FAR_ROW.findall(part)) and max(map(int, far)) > _EXCELS_ROWS + len(far):
            raise ValueError("a row beyond the sheet's end")
        formulas = book(results=False)[sheet.title] if re.search(rb"[<:]f[ >]", part) else None
        return Content(_rows(sheet, formulas, struck), merged)

    struck: dict[Any, list[int]] = {sheet: [] for sheet in book(results=True).worksheets}
    return [Sheet(sheet.title, partial(content, sheet, rows), rows) for sheet, rows in struck.items()]


def _rows(sheet: Any, formulas: Any, struck: list[int]) -> Iterator[Record]:
    for each in filter(None, (sheet, formulas)):
        each.reset_dimensions()  # some programs declare a smaller sheet than they write
    written = formulas.iter_rows() if formulas else repeat(())
    for row, (cells, sources) in enumerate(zip(sheet.iter_rows(), written, strict=False), 1):
        texts = ["" if cell.value is None else _text(cell) for cell in cells]
        for place, (cell, source) in enumerate(zip(cells, sources, strict=False)):
            if source.data_type == "f" and cell.value is None and cell.data_type == "n":
                texts[place] = NO_RESULT
        if any(texts) and all(cell.font.strike for cell in cells if cell.value is not None):
            struck.append(row)
        yield row, texts


def _text(cell: Any) -> str:
    if cell.data_type == "e":
        return error_text(cell.value)
    return as_shown(cell.value, cell.number_format) if cell.data_type == "n" else as_text(cell.value)
