"""Which format a file is in. Its ending says little: much of what is called .xls is a web page or plain text."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath

from schemas.inputs.cells import Locale
from schemas.problems import BadInputError, Problem
from warehouse.ingest.formats.archives import members_of, workbook_kind
from warehouse.ingest.formats.delimited import read_delimited
from warehouse.ingest.formats.excel_xml import NAMESPACE, read_excel_xml
from warehouse.ingest.formats.grid import Grid
from warehouse.ingest.formats.header import Sought
from warehouse.ingest.formats.ods import read_ods
from warehouse.ingest.formats.parquet import read_parquet
from warehouse.ingest.formats.sheet import Sheet, opening
from warehouse.ingest.formats.web_page import read_web_page
from warehouse.ingest.formats.workbook import grids_in, several_sheets
from warehouse.ingest.formats.xls import read_xls
from warehouse.ingest.formats.xlsb import read_xlsb
from warehouse.ingest.formats.xlsx import read_xlsx

_TEXT = (".csv", ".tsv", ".txt")
USUAL = (*_TEXT, ".parquet", ".xlsx", ".xlsm")
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".xml")
READABLE = (*USUAL, *WORKBOOKS, ".htm", ".html", ".mht", ".mhtml", ".zip", ".gz")

_ZIPPED = {"xlsx": read_xlsx, "xlsb": read_xlsb, "ods": read_ods}
_XLS = (b"\xd0\xcf\x11\xe0", b"\x09\x08\x10\x00", b"\x09\x04\x06\x00", b"\x09\x02\x06\x00", b"\x09\x00\x04\x00")
_WEB_PAGE = re.compile(rb"(?is)MIME-Version|<.*<(table|body|head|style)\b|<(!doctype html|html|table)\b")
_HEAD = 2**16


def read_grids(data: bytes, ending: str, sought: Sought, locale: Locale) -> list[Grid]:
    """One for each sheet that holds the table. `data` is no archive."""
    file, code_page = locale.file, locale.settings.encoding
    with opening(file):
        read = _workbook_reader(data, ending)
        if not read and _WEB_PAGE.match(_head(data)):
            read = partial(read_web_page, sought=sought, code_page=code_page)
        if read:
            return grids_in(read(data, file), sought, file)
    if data.startswith(b"PAR1") and (ending == ".parquet" or data.endswith(b"PAR1")):
        return [read_parquet(data, file)]
    if ending == ".zip" and data.startswith(b"PK"):
        raise BadInputError([Problem(file=file, message="is not a whole zip file. Download or zip it again.")])
    return [read_delimited(data, sought, file, code_page)]


def read_grid(data: bytes, ending: str, sought: Sought, locale: Locale) -> Grid:
    """Of a file that holds its table once."""
    members = [member for member in members_of(data, locale.file) if member.data is not None]
    if len(members) != 1:
        message = f"holds {len(members)} files of data, where one is expected. Unpack it."
        raise BadInputError([Problem(file=locale.file, message=message)])
    [(name, unpacked)] = members
    grid, *others = read_grids(unpacked or b"", ending, sought, locale)
    if others:
        raise several_sheets([grid, *others], sought, locale.file)
    return replace(grid, sheet=grid.sheet or PurePosixPath(name).stem)


def sheet_names(data: bytes, ending: str, file: str) -> list[str]:
    with opening(file):
        return [sheet.name for sheet in read(data, file)] if (read := _workbook_reader(data, ending)) else []


def _workbook_reader(data: bytes, ending: str) -> Callable[[bytes, str], list[Sheet]] | None:
    if data.startswith(_XLS):
        return read_xls
    if data.startswith(b"PK") and (kind := workbook_kind(data) or ("xlsx" if ending in WORKBOOKS else None)):
        return _ZIPPED[kind]
    head = _head(data)
    is_xml = head.startswith(b"<") and NAMESPACE.encode() in head and not re.search(rb"(?i)<html\b", head)
    return read_excel_xml if is_xml and re.search(rb"<(\w+:)?Workbook\b", head) else None


def _head(data: bytes) -> bytes:
    """Its first letters, whichever encoding they are in."""
    return data[:_HEAD].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
