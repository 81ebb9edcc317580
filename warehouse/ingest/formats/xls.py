"""The workbooks of Excel 97 to 2003."""

from collections.abc import Iterator
from functools import partial
from io import StringIO

from warehouse.ingest.formats.grid import Record, as_text
from warehouse.ingest.formats.sheet import Content, Merged, Sheet, error_text, number_text


def read_xls(data: bytes, file: str) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=StringIO()
    )

    def text(cell: xlrd.sheet.Cell) -> str:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            style = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or ""
            is_date = cell.ctype == xlrd.XL_CELL_DATE
            return number_text(float(cell.value), style, is_date=is_date, from_1904=bool(book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return error_text(xlrd.error_text_from_code.get(int(cell.value), ""))
        return as_text(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    def content(name: str) -> Content:
        sheet = book.sheet_by_name(name)
        rows: Iterator[Record] = ((row + 1, [*map(text, sheet.row(row))]) for row in range(sheet.nrows))
        return Content(rows, [Merged(first + 1, stop, place) for first, stop, place, _ in sheet.merged_cells])

    return [Sheet(name, partial(content, name)) for name in book.sheet_names()]
