"""A listing as a sheet: a title, a note, and rows under a frozen header with filters."""

from math import ceil

from warehouse.present.reports import palette
from warehouse.present.reports.figures import Figure, Style
from warehouse.present.reports.listing import Field, Listing
from warehouse.present.reports.workbook.book import LINE_HEIGHT, NOTE, Book, Look, Sheet

HEADER_ROW = 2

_HEADER = {"bold": True, "font_color": "#ffffff", "bg_color": palette.TOTAL, "text_wrap": True}
_HEADER |= {"left": 1, "left_color": palette.RULE}
_ROW: Look = {"bottom": 1, "bottom_color": palette.RULE}
_EMPHASIS: dict[str, Look] = {
    "total": {"bold": True, "bg_color": palette.TINT},
    "alert": {"bg_color": palette.ALERT_TINT},
}
# In digits. Longer text wraps.
_WIDEST_NAME, _WIDEST_PROSE, _PADDING = 36, 64, 3


def add_listing(book: Book, listing: Listing) -> None:
    sheet, fields = book.add_sheet(listing.title, listing.title), listing.sheet_fields
    if not listing.rows:
        _add_note(book, sheet, listing.if_empty, [])
        return
    last = HEADER_ROW + len(listing.rows)
    # A gap keeps the total out of the filter's reach.
    rows = dict(enumerate(listing.rows, HEADER_ROW + 1)) | ({last + 2: listing.total} if listing.total else {})
    figures = {place: listing.figures(row, fields) for place, row in rows.items()}
    lengths = {place: [_length(figure) for figure in across] for place, across in figures.items()}
    widths = [_width(field, max(each[column] for each in lengths.values())) for column, field in enumerate(fields)]
    _add_note(book, sheet, f"{listing.lead} {listing.note}".strip(), widths)
    for column, field in enumerate(fields):
        sheet.set_column(column, column, widths[column] + _PADDING)
        book.write(sheet, HEADER_ROW, column, Figure(field.title, Style.TEXT), **_HEADER, **_alignment(field))
    for place, row in rows.items():
        look = _ROW | _EMPHASIS.get(row.get("emphasis") or "", {})
        for column, (field, figure) in enumerate(zip(fields, figures[place], strict=True)):
            book.write(sheet, place, column, figure, **look, **_alignment(field), text_wrap=not field.is_number)
        # Not every spreadsheet makes a row as high as its wrapped text.
        lines = max(ceil(length / width) for length, width in zip(lengths[place], widths, strict=True))
        sheet.set_row(place, LINE_HEIGHT * max(lines, 1) + 2)
    sheet.set_row(HEADER_ROW, 3 * LINE_HEIGHT)  # the third line is for the filters' buttons
    sheet.set_row(last + 1, 4)
    sheet.autofilter(HEADER_ROW, 0, last, len(fields) - 1)
    sheet.freeze_panes(HEADER_ROW + 1, 1)
    sheet.repeat_rows(HEADER_ROW)


def _alignment(field: Field) -> Look:
    return {"align": "right"} if field.is_number else {"align": "left", "indent": 1}


def _add_note(book: Book, sheet: Sheet, note: str, widths: list[int]) -> None:
    """Across the columns that a screen shows at once."""
    widths, span = [*(width + _PADDING for width in widths), *[9] * 10], 1
    while sum(widths[:span]) < 80:
        span += 1
    book.write_across(sheet, 1, range(span), note, **NOTE)
    sheet.set_row(1, LINE_HEIGHT * ceil(len(note) / sum(widths[:span])) + 8)


def _length(figure: Figure) -> float:
    """In digits. Capitals are wider, and money has its currency."""
    text = str(figure)
    return len(text) + 5 if figure.style.is_money else len(text) + sum(map(str.isupper, text)) / 4


def _width(field: Field, longest: float) -> int:
    """Room for the longest cell, and for the title on two lines."""
    words = field.title.split()
    title = min(max(len(" ".join(words[:cut])), len(" ".join(words[cut:]))) for cut in range(len(words)))
    return min(max(ceil(longest), title + 1), _WIDEST_PROSE if field.style is Style.PROSE else _WIDEST_NAME)
