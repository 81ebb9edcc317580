"""A workbook whose cells are written by their style."""

from io import BytesIO
from typing import Any

from xlsxwriter import Workbook  # type: ignore[import-untyped]

from warehouse.present.reports import palette
from warehouse.present.reports.figures import Figure, Style

Sheet = Any
Look = dict[str, object]

TITLE = {"bold": True, "font_size": 16, "font_color": palette.TOTAL, "valign": "vcenter"}
NOTE = {"font_color": palette.MUTED, "text_wrap": True}
LINE_HEIGHT = 14


class Book:
    """Each cell is written as its own type, so that no text can become a formula, a number or a link."""

    def __init__(self, title: str, currency: str) -> None:
        self.title, self.currency, self.file = title, currency, BytesIO()
        font = {"font_name": "Arial", "font_size": 10}
        self.xlsx = Workbook(self.file, {"in_memory": True, "default_format_properties": font})
        self._formats: dict[tuple[object, ...], Any] = {}

    def add_sheet(self, name: str, title: str) -> Sheet:
        sheet = self.xlsx.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.set_footer(f"&L{self.title}: &A&RPage &P of &N")
        sheet.set_row(0, 30)
        self.write(sheet, 0, 0, Figure(title, Style.TEXT), **TITLE)
        return sheet

    def write(self, sheet: Sheet, row: int, column: int, figure: Figure, **look: object) -> None:
        value, style = figure
        if value is None or value == "":
            sheet.write_blank(row, column, None, self.format(**look))
        elif style.is_number:
            number = float(value / 100 if style.is_percent else value)
            sheet.write_number(row, column, number, self.format(num_format=self.number_format(style), **look))
        elif style is Style.MONTH:
            sheet.write_datetime(row, column, value, self.format(num_format="mmm yyyy", **look))
        elif value.startswith("<r>"):
            # XlsxWriter would take this for ready-made XML, unless it comes in pieces.
            sheet.write_rich_string(row, column, "<", "r", value[2:], self.format(**look))
        else:
            # The prefix keeps it text even after someone has edited the cell.
            sheet.write_string(row, column, value, self.format(quote_prefix=value[0] in "=+-@", **look))

    def write_across(self, sheet: Sheet, row: int, columns: range, text: str, **look: object) -> None:
        if len(columns) > 1:
            sheet.merge_range(row, columns[0], row, columns[-1], "", self.format(**look))
        self.write(sheet, row, columns[0], Figure(text, Style.TEXT), **look)

    def format(self, **look: object) -> Any:
        key = tuple(look.items())
        if key not in self._formats:
            self._formats[key] = self.xlsx.add_format({"font_color": palette.INK, "valign": "top"} | look)
        return self._formats[key]

    def number_format(self, style: Style) -> str:
        digits = f"#,##0.{'0' * style.decimals}".rstrip(".")
        if style.is_money:
            return f"[${self.currency}]\\ {digits}"
        if style is Style.TICKETS:
            return f'{digits}" tickets"'
        return f"{digits}%" if style.is_percent else digits
