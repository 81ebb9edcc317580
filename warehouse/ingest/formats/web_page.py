"""HTML tables, which booking tools often save as .xls.

Tables under the same titles make one sheet, as in Excel. What is written between them becomes rows of it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from email import message_from_bytes
from functools import partial
from typing import Any

from warehouse.ingest.formats import limits
from warehouse.ingest.formats.grid import TOP_ROWS, as_text
from warehouse.ingest.formats.header import Sought, find_header
from warehouse.ingest.formats.sheet import ERROR_NAME, Content, Extent, Merged, Sheet, error_text, put
from warehouse.ingest.formats.text import encoding_of, open_text

_CHARSET = re.compile(rb"(?i)<meta[^>]*charset=[\"']?(windows-125\d|iso-8859-\d+|shift_jis|gbk|gb2312|euc-kr)")
_BLOCKS = ("p", "div", "br", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6")
_MOST_LINES_ABOVE = TOP_ROWS // 2


@dataclass
class _Rows:
    cells: list[list[str]] = field(default_factory=list)
    merged: list[Merged] = field(default_factory=list)
    width: int = 0
    titles: list[str] = field(default_factory=list)

    def extend(self, below: "_Rows") -> None:
        above = len(self.cells)
        self.merged += (Merged(first + above, last + above, place) for first, last, place in below.merged)
        self.cells += below.cells


def read_web_page(data: bytes, file: str, sought: Sought, code_page: str | None) -> list[Sheet]:
    tables: list[_Rows] = []
    loose, seen = _Rows(), set[tuple[str, ...]]()
    for block in _blocks(_parsed(data, file, code_page), Extent(file)):
        header = find_header(list(enumerate(block.cells[:TOP_ROWS], 1)), sought) if block.width else None
        has_header = header and (len(header.known) > 1 or sought.is_complete(header.known))
        block.titles = header.titles if header and has_header else []
        # One that only repeats earlier rows stays apart, where it cannot count twice unseen.
        body = {tuple(cells) for cells in block.cells[header.row :] if any(cells)} if header and has_header else set()
        is_new = not body or not body <= seen
        seen |= body
        if tables and is_new and (block.titles == tables[-1].titles if has_header else block.width == tables[-1].width):
            table = tables[-1]
        elif has_header or len(block.cells) > _MOST_LINES_ABOVE:
            tables.append(table := _Rows(width=block.width, titles=block.titles))
            loose = _Rows(loose.cells[-_MOST_LINES_ABOVE:])
        else:
            loose.extend(block)
            continue
        table.extend(loose)
        table.extend(block)
        loose = _Rows()
    if tables and sought.table == "bsp":  # a footer may name the currency, but would pass for a row of terms
        tables[-1].extend(loose)
    return [
        Sheet(f"table {number}", partial(Content, list(enumerate(table.cells, 1)), table.merged))
        for number, table in enumerate(tables or [loose], 1)
    ]


def _parsed(data: bytes, file: str, code_page: str | None) -> Any:
    from lxml import etree

    if data.startswith(b"MIME-Version"):  # a page saved as a single file
        parts = (part for part in message_from_bytes(data).walk() if part.get_content_type() == "text/html")
        data = b"".join(bytes(part.get_payload(decode=True)) for part in parts)
    limits.refuse_unpacked(len(data), file)
    declared = _CHARSET.search(data[:4096])
    text = open_text(data, encoding_of(data, file, declared[1].decode() if declared else code_page)).read()
    # Some exports are several pages, one after another.
    text = re.sub(r"(?i)</(html|body)\s*>", "", text)
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True, remove_pis=True)
    page = etree.fromstring(text.encode(), parser)
    if parser.error_log.filter_from_fatals():  # it would have stopped short
        raise ValueError("not a whole page")
    etree.strip_elements(page, "script", "style", "title", "xml", with_tail=False)
    for block in page.iter(*_BLOCKS):
        block.text, block.tail = f"\n{block.text or ''}", f"\n{block.tail or ''}"
    return page


def _blocks(element: Any, extent: Extent) -> Iterator[_Rows]:
    """The tables and the lines of text, in their order. A table that holds others only lays out the page."""
    if element.find(".//table") is None:
        if element.tag == "table":
            yield from _lines("".join(text for caption in element.iter("caption") for text in caption.itertext()))
            yield _table(element, extent)
        else:
            yield from _lines("".join(element.itertext()))
    elif element.tag == "table" and _is_of_data(element):
        yield _table(element, extent)
    else:
        yield from _lines(element.text)
        for child in element:
            yield from _blocks(child, extent)
            yield from _lines(child.tail)


def _is_of_data(table: Any) -> bool:
    """Its own cells outnumber those of the tables in them, which then only lay out a cell each."""
    own = [len(row) for row in _rows_of(table)]
    inner = (sum(1 for _ in each.iter("td", "th")) for each in table.iterdescendants("table"))
    return len(own) > 1 and max(inner) < max(own)


def _lines(text: str | None) -> Iterator[_Rows]:
    return (_Rows([[as_text(line.strip())]]) for line in (text or "").split("\n") if line.strip())


def _rows_of(table: Any) -> list[Any]:
    return [row for row in table.iter("tr") if next(row.iterancestors("table")) is table]


def _table(table: Any, extent: Extent) -> _Rows:
    found, rows = _Rows(), _rows_of(table)
    taken_until: dict[int, int] = {}
    for row, element in enumerate(rows, 1):
        cells: list[str] = []
        place = 0
        for cell in element.iterchildren("td", "th"):
            while taken_until.get(place, 0) >= row:
                place += 1
            text = " ".join("".join(cell.itertext()).split())
            put(cells, place, error_text(text) if ERROR_NAME.fullmatch(text) else as_text(text), extent.file)
            across, last = _span(cell, "colspan"), min(row + _span(cell, "rowspan") - 1, len(rows))
            limits.refuse_columns(place + across, extent.file)
            if last > row:
                extent.add(across * (last - row))
                found.merged.append(Merged(row, last, place))
                taken_until |= dict.fromkeys(range(place, place + across), last)
            place += across
        extent.add(len(cells))
        found.cells.append(cells)
        found.width = max(found.width, place)
    return found


def _span(cell: Any, name: str) -> int:
    digits = re.match(r"\s*(\d{1,9})", cell.get(name, ""))
    return max(int(digits[1]), 1) if digits else 1
