"""Saves sheets in a dialect's format. One that has no sheets gets a file for each."""

import csv
from html import escape
from io import StringIO

from tests.warehouse.ingest.spreadsheets import as_excel_xml, as_ods, as_xls, as_xlsx, zipped

BOOKS = {
    "xlsx": ("xlsx", as_xlsx),
    "xlsx of text": ("xlsx", as_xlsx),
    "xls": ("xls", as_xls),
    "ods": ("ods", as_ods),
    "excel xml": ("xls", as_excel_xml),
}
TEXTS = {
    "csv": (",", "utf-8"),
    "semicolons cp1252": (";", "cp1252"),
    "tabs utf-16": ("\t", "utf-16"),
    "bars with BOM": ("|", "utf-8-sig"),
}


def files_of(books, form):
    if form in BOOKS:
        suffix, write = BOOKS[form]
        return {f"{book}.{suffix}": write(sheets) for book, sheets in books.items()}
    sheets = {f"{book} {name}": lines for book, its in books.items() for name, lines in its.items()}
    if form == "html":
        return {f"{name}.xls": _page(lines).encode() for name, lines in sheets.items()}
    separator, encoding = TEXTS.get(form, TEXTS["csv"])
    files = {f"{name}.csv": as_text(lines, separator).encode(encoding) for name, lines in sheets.items()}
    return {"tickets.zip": zipped(files)} if form == "zip" else files


def as_text(lines, separator=","):
    csv.writer(text := StringIO(), delimiter=separator).writerows(
        [getattr(cell, "text", cell) for cell in line] for line in lines
    )
    return text.getvalue()


def _page(lines):
    rows = ("".join(f"<td>{escape(cell or '') or '&nbsp;'}</td>" for cell in line) for line in lines)
    table = "\n".join(f"<tr>{row}</tr>" for row in rows)
    return f'<html><head><meta charset="utf-8"></head><body><table border="1">\n{table}\n</table></body></html>'
