"""OpenDocument spreadsheets. A cell has its value, and the text that its format makes of it."""

import re
from decimal import Decimal
from functools import partial
from typing import Any

from schemas.inputs.cells import as_shown
from warehouse.ingest.formats import limits
from warehouse.ingest.formats.archives import checked_zip
from warehouse.ingest.formats.grid import Record, as_text
from warehouse.ingest.formats.markup import elements
from warehouse.ingest.formats.sheet import ERROR_NAME, NO_RESULT, Content, Extent, Merged, Sheet, error_text, put

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_DIGITS = re.compile(r"\d(?:[\d\s.,'\u2019]*\d)?(?:E[+-]?\d+)?")


def read_ods(data: bytes, file: str) -> list[Sheet]:
    sheets, extent, row = [], Extent(file), 1
    rows: list[Record] = []
    merged: list[Merged] = []
    for element in elements(checked_zip(data, file).read("content.xml"), f"{_TABLE}table", f"{_TABLE}table-row"):
        if element.tag == f"{_TABLE}table":
            sheets.append(Sheet(element.get(f"{_TABLE}name", ""), partial(Content, rows, merged)))
            rows, merged, row = [], [], 1
            continue
        cells: list[str] = []
        place, times = 0, _count(element, "rows-repeated")
        for cell in element.iterchildren(f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell"):
            if cell.tag == f"{_TABLE}table-cell":
                put(cells, place, _text(cell), file, _count(cell, "columns-repeated"))
            if (height := _count(cell, "rows-spanned")) > 1:
                merged.append(Merged(row, row + height - 1, place))
            place += _count(cell, "columns-repeated")
        if cells:  # a sheet ends in a million repeats of a blank row
            limits.refuse_rows(row + times, file)
            extent.add(times * len(cells), times * sum(map(len, cells)))
            rows += ((row + more, cells) for more in range(times))
        row += times
    return sheets


def _count(element: Any, of: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{of}", 1)), 1)


def _text(cell: Any) -> str:
    kind = cell.get(f"{_OFFICE}value-type")
    for space in cell.iter(f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        space.text = " "
    shown = "\n".join("".join(line.itertext()) for line in cell.iterchildren(f"{_TEXT}p"))
    if cell.get(f"{_CALC}value-type") == "error" or ERROR_NAME.fullmatch(shown):
        return error_text(shown)
    if kind in ("float", "currency", "percentage"):
        value = Decimal(cell.get(f"{_OFFICE}value"))
        return as_shown(value, "0%" if kind == "percentage" else _style(value, shown, cell.get(f"{_OFFICE}currency")))
    if kind == "date":
        return as_text(cell.get(f"{_OFFICE}date-value")[:10])
    if kind == "boolean":
        return as_text(cell.get(f"{_OFFICE}boolean-value") == "true")
    if kind is None and cell.get(f"{_TABLE}formula") and not len(cell):
        return NO_RESULT
    return as_text(shown or cell.get(f"{_OFFICE}string-value"))


def _style(value: Decimal, shown: str, currency: str | None) -> str:
    """The format with which Excel would show the same."""
    unit = f"[${currency}]" if currency else ""
    if not (digits := _DIGITS.search(shown)) or not re.search("[1-9]", digits[0]):
        return f"0{unit}"
    is_scaled = "E" not in digits[0] and len(re.findall(r"\d", digits[0])) <= value.adjusted()
    number = "0" * len(shown) if re.fullmatch(r"0\d+", shown) else "0," if is_scaled else "0"
    before, after = (text.replace('"', "") for text in (shown[: digits.start()], shown[digits.end() :]))
    section = f'"{before}"{number}"{after.lstrip(".,-") if after[:2] in (".-", ",-") else after}"{unit}'
    return f"0;{section}" if value < 0 else section
