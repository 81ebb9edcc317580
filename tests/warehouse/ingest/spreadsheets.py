"""Writes the same sheets in every format. A cell is a value, or a `Shown` one."""

import gzip
from datetime import date
from html import escape
from io import BytesIO
from struct import pack
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

import xlsxwriter

from schemas.settings import parse_settings
from warehouse.ingest import read_extracts, read_table

TITLES = ["Invoice date", "Ticket number", "Airline", "Destination", "Base fare"]
ERROR = "#N/A"


class Shown(NamedTuple):
    """A value with its format, the text that this makes of it, and the rows that it is merged over."""

    value: object
    style: str = "General"
    text: str = ""
    rows: int = 1


def ticket(number, fare, day=date(2026, 1, 15), airline="KL"):
    return [day, f"074123456{number:04}", airline, "AMS", fare]


def read(folder, content, name="t.csv", table="bsp", settings="", currency="EUR"):
    """All the parts of a file of tickets, or another table."""
    (path := folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    parsed = parse_settings(f'currency = "{currency}"\nyear_start = "2026-01"\n{settings}')
    return read_extracts(path, name, parsed) if table == "bsp" else read_table(path, name, table, parsed)


def zipped(members):
    with ZipFile(data := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def as_csv(sheets, separator=","):
    [rows] = sheets.values()
    return "".join(separator.join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows).encode()


def as_gzip(sheets):
    return gzip.compress(as_csv(sheets))


def as_xlsx(sheets):
    with xlsxwriter.Workbook(data := BytesIO()) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, place, cell in _cells(rows):
                style = book.add_format({"num_format": cell.style})
                if cell.rows > 1:
                    sheet.merge_range(row, place, row + cell.rows - 1, place, "")
                if cell.value == ERROR:
                    sheet.write_formula(row, place, "=NA()", style, ERROR)
                else:
                    sheet.write(row, place, cell.value, style)
    return data.getvalue()


def as_xls(sheets):
    """Excel 97's records, without the container that they usually come in."""

    def record(kind, body=b""):
        return pack("<2H", kind, len(body)) + body

    def text(value, size="H"):
        return pack(f"<{size}B", len(value), 1) + value.encode("utf-16-le")

    def stream(kind, records):
        return record(0x809, pack("<4H2I", 0x600, kind, 0, 1997, 0, 6)) + b"".join(records) + record(0xA)

    styles, bodies = _styles(sheets), []
    for rows in sheets.values():
        records = []
        for row, place, cell in _cells(rows):
            at = pack("<3H", row, place, styles.index(cell.style))
            if cell.value == ERROR:
                records.append(record(0x205, at + b"\x2a\x01"))
            elif isinstance(cell.value, str):
                records.append(record(0x204, at + text(cell.value)))
            else:
                records.append(record(0x203, at + pack("<d", _number(cell.value))))
            if cell.rows > 1:
                records.append(record(0xE5, pack("<5H", 1, row, row + cell.rows - 1, place, place)))
        bodies.append(stream(0x10, records))

    def head(start):
        formats = [record(0x41E, pack("<H", 164 + at) + text(style)) for at, style in enumerate(styles)]
        of_cells = [record(0xE0, pack("<2H16x", 0, 164 + at)) for at in range(len(styles))]
        starts = [start + sum(map(len, bodies[:at])) for at in range(len(bodies))]
        names = [record(0x85, pack("<IH", at, 0) + text(name, "B")) for at, name in zip(starts, sheets, strict=True)]
        return stream(5, [record(0x42, pack("<H", 1200)), *formats, *of_cells, *names])

    return head(len(head(0))) + b"".join(bodies)


def as_xlsb(sheets):
    def record(kind, body=b""):
        sizes = (bytes([n] if n < 128 else [n & 127 | 128, n >> 7]) for n in (kind, len(body)))
        return b"".join(sizes) + body

    def text(value):
        return pack("<I", len(value)) + value.encode("utf-16-le")

    styles, parts = _styles(sheets), {}
    for number, rows in enumerate(sheets.values()):
        records, merged, last = [], [], None
        for row, place, cell in _cells(rows):
            records += [record(0, pack("<I13x", last := row))] if row != last else []
            at = pack("<2I", place, styles.index(cell.style))
            if cell.value == ERROR:
                records.append(record(3, at + b"\x2a"))
            elif isinstance(cell.value, str):
                records.append(record(6, at + text(cell.value)))
            elif isinstance(cell.value, int):
                records.append(record(2, at + pack("<i", cell.value * 100 << 2 | 3)))
            else:
                records.append(record(5, at + pack("<d", _number(cell.value))))
            merged += [record(176, pack("<4I", row, row + cell.rows - 1, place, place))] if cell.rows > 1 else []
        body = [record(129), record(148, bytes(16)), record(145), *records, record(146), *merged, record(130)]
        parts[f"xl/worksheets/{number}.bin"] = b"".join(body)
    formats = b"".join(record(44, pack("<H", 164 + at) + text(style)) for at, style in enumerate(styles))
    of_cells = b"".join(record(47, pack("<2H12x", 0, 164 + at)) for at in range(len(styles)))
    names = b"".join(record(156, pack("<2I", 0, at) + text(f"r{at}") + text(name)) for at, name in enumerate(sheets))
    links = "".join(f'<Relationship Id="r{at}" Target="worksheets/{at}.bin"/>' for at in range(len(sheets)))
    count = pack("<I", len(styles))
    parts["xl/styles.bin"] = record(615, count) + formats + record(617, count) + of_cells + record(618)
    parts["xl/workbook.bin"] = names + record(144) + record(132)
    return zipped(parts | {"xl/_rels/workbook.bin.rels": f"<Relationships>{links}</Relationships>"})


def as_ods(sheets):
    def cell_of(cell):
        if cell.value is None:
            return "<table:table-cell/>"
        if isinstance(cell.value, str):
            value = 'office:value-type="string"'
        elif isinstance(cell.value, date):
            value = f'office:value-type="date" office:date-value="{cell.value}"'
        else:
            value = f'office:value-type="{"percentage" if "%" in cell.style else "float"}" office:value="{cell.value}"'
        line = f"<text:p>{escape(cell.text or str(cell.value))}</text:p>"
        return f'<table:table-cell {value} table:number-rows-spanned="{cell.rows}">{line}</table:table-cell>'

    return ods_of(
        "".join(
            f'<table:table table:name="{name}">{_tagged(rows, "table:table-row", cell_of)}</table:table>'
            for name, rows in sheets.items()
        )
    )


def ods_of(tables, prolog=""):
    spaces = (
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    return zipped({"content.xml": f"{prolog}<office:document {' '.join(spaces)}>{tables}</office:document>"})


def as_excel_xml(sheets):
    def cell_of(cell):
        kind = {str: "Error" if cell.value == ERROR else "String", date: "DateTime"}.get(type(cell.value), "Number")
        data = "" if cell.value is None else f'<Data ss:Type="{kind}">{escape(str(cell.value))}</Data>'
        return f'<Cell ss:StyleID="s{styles.index(cell.style)}" ss:MergeDown="{cell.rows - 1}">{data}</Cell>'

    styles, space = ["General", *_styles(sheets)], '"urn:schemas-microsoft-com:office:spreadsheet"'
    formats = (f'<Style ss:ID="s{at}"><NumberFormat ss:Format="{escape(it)}"/></Style>' for at, it in enumerate(styles))
    tables = (
        f'<Worksheet ss:Name="{name}"><Table>{_tagged(rows, "Row", cell_of)}</Table></Worksheet>'
        for name, rows in sheets.items()
    )
    body = f"<Styles>{''.join(formats)}</Styles>{''.join(tables)}"
    return f'<?xml version="1.0"?>\n<Workbook xmlns={space} xmlns:ss={space}>{body}</Workbook>'.encode()


def as_html(sheets):
    def cell_of(cell):
        return "" if cell.value is None else f'<td rowspan="{cell.rows}">{escape(cell.text or str(cell.value))}</td>'

    return "".join(f"<table>{_tagged(rows, 'tr', cell_of)}</table>" for rows in sheets.values()).encode()


WORKBOOKS = (as_xlsx, as_xls, as_xlsb, as_ods, as_excel_xml)


def _shown(cell):
    return cell if isinstance(cell, Shown) else Shown(cell, "yyyy-mm-dd" if isinstance(cell, date) else "General")


def _cells(rows):
    every = ((row, place, cell) for row, cells in enumerate(rows) for place, cell in enumerate(cells))
    return [(row, place, _shown(cell)) for row, place, cell in every if cell is not None]


def _styles(sheets):
    return sorted({cell.style for rows in sheets.values() for _, _, cell in _cells(rows)})


def _number(value):
    return (value - date(1899, 12, 30)).days if isinstance(value, date) else value


def _tagged(rows, tag, cell_of):
    return "".join(f"<{tag}>{''.join(cell_of(_shown(cell)) for cell in row)}</{tag}>" for row in rows)
