"""Excel 2003's XML, which report servers often save as .xls."""

from decimal import Decimal
from functools import partial
from typing import Any

from schemas.inputs.cells import as_shown
from warehouse.ingest.formats import limits
from warehouse.ingest.formats.grid import Record, as_text
from warehouse.ingest.formats.markup import elements
from warehouse.ingest.formats.sheet import NO_RESULT, Content, Extent, Merged, Sheet, error_text, put

NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_SS = f"{{{NAMESPACE}}}"
_PLAIN = ("General Number", "Fixed", "Standard", "Scientific", "Currency")
_NAMED_FORMATS = {"Percent": "0%", "Euro Currency": "0€"} | dict.fromkeys(_PLAIN, "")


def read_excel_xml(data: bytes, file: str) -> list[Sheet]:
    sheets, extent, row, column = [], Extent(file), 0, 0
    rows: list[Record] = []
    merged: list[Merged] = []
    formats: dict[str | None, str] = {}
    of_columns: dict[int, str] = {}
    for element in elements(data.lstrip(), *(f"{_SS}{tag}" for tag in ("Style", "Column", "Row", "Worksheet"))):
        if element.tag == f"{_SS}Style":
            own = element.find(f"{_SS}NumberFormat")
            style = formats.get(_get(element, "Parent"), "") if own is None else _get(own, "Format") or ""
            formats[_get(element, "ID")] = _NAMED_FORMATS.get(style, style)
        elif element.tag == f"{_SS}Column":
            first = int(_get(element, "Index") or column + 1)
            column = first + int(_get(element, "Span") or 0)
            limits.refuse_columns(column, file)
            of_columns |= dict.fromkeys(range(max(first, 1), column + 1), _get(element, "StyleID") or "")
        elif element.tag == f"{_SS}Row":
            row, place = int(_get(element, "Index") or row + 1), 0
            cells: list[str] = []
            for cell in element.iterchildren(f"{_SS}Cell"):
                place = int(_get(cell, "Index") or place + 1)
                style = formats.get(_get(cell, "StyleID") or _get(element, "StyleID") or of_columns.get(place), "")
                put(cells, place - 1, _text(cell, style), file)
                if below := int(_get(cell, "MergeDown") or 0):
                    merged.append(Merged(row, row + below, place - 1))
                place += int(_get(cell, "MergeAcross") or 0)
            extent.add(len(cells), sum(map(len, cells)))
            rows.append((row, cells))
            row += int(_get(element, "Span") or 0)
        else:
            sheets.append(Sheet(_get(element, "Name") or "", partial(Content, rows, merged)))
            rows, merged, of_columns, row, column = [], [], {}, 0, 0
    return sheets


def _text(cell: Any, style: str) -> str:
    if (data := cell.find(f"{_SS}Data")) is None:
        return NO_RESULT if _get(cell, "Formula") else ""
    text, kind = "".join(data.itertext()), _get(data, "Type")
    if kind == "Error":
        return error_text(text)
    if kind == "Number" and text.strip():
        return as_shown(Decimal(text), style)
    return as_text(text == "1" if kind == "Boolean" else text[:10] if kind == "DateTime" else text)


def _get(element: Any, name: str) -> str | None:
    value: str | None = element.get(f"{_SS}{name}", element.get(name))
    return value
