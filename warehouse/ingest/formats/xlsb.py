"""Excel's binary workbooks, by Microsoft's [MS-XLSB]. The libraries for them show neither formats nor errors."""

from collections.abc import Iterator
from functools import partial
from itertools import dropwhile
from struct import unpack, unpack_from
from typing import NamedTuple

from warehouse.ingest.formats.archives import checked_zip
from warehouse.ingest.formats.grid import Record, as_text
from warehouse.ingest.formats.markup import elements
from warehouse.ingest.formats.sheet import Content, Merged, Sheet, error_text, number_text, put

_ROW, _SHARED_TEXT, _FORMAT, _STYLE, _PROPERTIES, _SHEET, _MERGED = 0, 19, 44, 47, 153, 156, 176
_CELL_STYLES = 617
_BLANK, _SHORT_NUMBER, _ERROR, _YES_NO, _NUMBER, _TEXT, _SHARED, _RICH_TEXT = 1, 2, 3, 4, 5, 6, 7, 62
_RESULTS = {8: _TEXT, 9: _NUMBER, 10: _YES_NO, 11: _ERROR}
_IN_NEXT_COLUMN = dict(zip(range(12, 19), range(_BLANK, _SHARED + 1), strict=True))


class _Book(NamedTuple):
    """Each of the `styles` is a number format, and whether that is a date's."""

    file: str
    texts: list[str]
    styles: list[tuple[str, bool]]
    from_1904: bool


def read_xlsb(data: bytes, file: str) -> list[Sheet]:
    archive = checked_zip(data, file)

    def part(name: str) -> bytes:
        return archive.read(name) if name in archive.namelist() else b""

    def content(path: str) -> Content:
        sheet = archive.read(path[1:] if path.startswith("/") else f"xl/{path}")
        areas = (unpack_from("<3I", body) for kind, body in _records(sheet) if kind == _MERGED)
        return Content(_rows(sheet, book), [Merged(first + 1, last + 1, place) for first, last, place in areas])

    records = list(_records(part("xl/workbook.bin")))
    texts = [_string(body, 1) for kind, body in _records(part("xl/sharedStrings.bin")) if kind == _SHARED_TEXT]
    from_1904 = any(kind == _PROPERTIES and body[0] & 1 for kind, body in records)
    book = _Book(file, texts, _styles(part("xl/styles.bin")), from_1904)
    links = elements(part("xl/_rels/workbook.bin.rels"), "{*}Relationship")
    paths = {link.get("Id"): link.get("Target") for link in links}
    return [
        Sheet(_string(body, 12 + 2 * unpack_from("<I", body, 8)[0]), partial(content, paths[_string(body, 8)]))
        for kind, body in records
        if kind == _SHEET
    ]


def _styles(part: bytes) -> list[tuple[str, bool]]:
    from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

    own = {unpack_from("<H", body)[0]: _string(body, 2) for kind, body in _records(part) if kind == _FORMAT}
    formats, of_cells = BUILTIN_FORMATS | own, dropwhile(lambda record: record[0] != _CELL_STYLES, _records(part))
    styles = [formats.get(unpack_from("<H", body, 2)[0], "") for kind, body in of_cells if kind == _STYLE]
    return [(style, is_date_format(style)) for style in styles or [""]]


def _rows(sheet: bytes, book: _Book) -> Iterator[Record]:
    row, place = 0, -1
    cells: list[str] = []
    for kind, body in _records(sheet):
        if kind == _ROW:
            yield row, cells
            row, place, cells = unpack_from("<I", body)[0] + 1, -1, []
        elif kind in _IN_NEXT_COLUMN:
            put(cells, place := place + 1, _text(_IN_NEXT_COLUMN[kind], body, book), book.file)
        elif kind <= max(_RESULTS) or kind == _RICH_TEXT:
            place = unpack_from("<I", body)[0]
            put(cells, place, _text(_RESULTS.get(kind, kind), body[4:], book), book.file)
    yield row, cells


def _text(kind: int, cell: bytes, book: _Book) -> str:
    if kind in (_NUMBER, _SHORT_NUMBER):
        style, is_date = book.styles[int.from_bytes(cell[:3], "little")]
        value = unpack_from("<d", cell, 4)[0] if kind == _NUMBER else _short_number(unpack_from("<i", cell, 4)[0])
        return number_text(value, style, is_date=is_date, from_1904=book.from_1904)
    if kind == _SHARED:
        return as_text(book.texts[unpack_from("<I", cell, 4)[0]])
    if kind in (_TEXT, _RICH_TEXT):
        return as_text(_string(cell, 4 if kind == _TEXT else 5))
    return error_text() if kind == _ERROR else as_text(bool(cell[4])) if kind == _YES_NO else ""


def _short_number(bits: int) -> float:
    """Thirty bits of an integer or a float, and two that say which, and whether it counts hundredths."""
    value: float = bits >> 2 if bits & 2 else unpack("<d", ((bits & 0xFFFFFFFC) << 32).to_bytes(8, "little"))[0]
    return value / 100 if bits & 1 else value


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, at = _varint(part, at)
        size, at = _varint(part, at)
        if (at := at + size) > len(part):
            raise ValueError("a record is cut off")
        yield kind, part[at - size : at]


def _varint(part: bytes, at: int) -> tuple[int, int]:
    value = 0
    for count in range(4):
        value |= (part[at + count] & 0x7F) << 7 * count
        if part[at + count] < 0x80:
            break
    return value, at + count + 1


def _string(body: bytes, at: int) -> str:
    return body[at + 4 : at + 4 + 2 * unpack_from("<I", body, at)[0]].decode("utf-16-le")
