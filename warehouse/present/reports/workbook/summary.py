"""The workbook's first sheet, which a sheet for each listing follows."""

from itertools import zip_longest
from math import ceil

from warehouse.present.reports import palette
from warehouse.present.reports.contents import Contents
from warehouse.present.reports.figures import Figure, Style
from warehouse.present.reports.topics.overview import Headline
from warehouse.present.reports.workbook import charts
from warehouse.present.reports.workbook.book import LINE_HEIGHT, NOTE, Book, Look, Sheet
from warehouse.present.reports.workbook.sheets import add_listing

# The summary is three cards with a gap between them, as wide together as two charts.
CARD, GAP, CHARACTERS_A_LINE = 366, 16, 52
ACROSS = range(5)


def workbook(contents: Contents) -> bytes:
    book = Book(contents.title, contents.report.currency)
    book.xlsx.set_properties({"title": contents.title, "comments": contents.source})
    summary = book.add_sheet("Summary", contents.title)
    for listing in contents.listings:
        if listing.rows or listing.if_empty:
            add_listing(book, listing)
    _add_summary(book, summary, contents)
    book.xlsx.close()
    return book.file.getvalue()


def _add_summary(book: Book, sheet: Sheet, contents: Contents) -> None:
    for column in ACROSS:
        sheet.set_column_pixels(column, column, GAP if column % 2 else CARD)
    other = f"\n{contents.other_year} See {contents.report.other_year.name}.xlsx." if contents.report.other_year else ""
    book.write_across(sheet, 1, ACROSS, contents.subtitle + other, **NOTE)
    sheet.set_row(1, 24 + LINE_HEIGHT * bool(other))
    row = _add_answers(book, sheet, contents.answers)
    if cautions := " ".join(contents.cautions):
        look = {"font_color": palette.ALERT, "bg_color": palette.ALERT_TINT, "valign": "vcenter", "indent": 1}
        book.write_across(sheet, row, ACROSS, cautions, align="left", text_wrap=True, **look)
        sheet.set_row(row, LINE_HEIGHT * ceil(len(cautions) / (3 * CHARACTERS_A_LINE)) + 8)
        sheet.set_row(row + 1, 8)
        row += 2
    drawn = _charts(book, contents)
    for place, chart in enumerate(drawn):
        sheet.set_row_pixels(row + place // 2, charts.HEIGHT + 10)
        sheet.insert_chart(row + place // 2, 0, chart, {"x_offset": place % 2 * (charts.WIDTH + 10)})
    book.write_across(sheet, row + ceil(len(drawn) / 2), ACROSS, contents.source, font_size=8, **NOTE)
    sheet.set_portrait()
    sheet.fit_to_pages(1, 1)


def _add_answers(book: Book, sheet: Sheet, answers: list[Headline]) -> int:
    """Side by side, with a row for each sentence. Returns the first free row."""
    sentences = list(zip_longest(*(answer.sentences for answer in answers), fillvalue=""))
    lines = [ceil(max(map(len, across)) / CHARACTERS_A_LINE) for across in sentences]
    for row, height in enumerate((26, 34, 24, *(LINE_HEIGHT * each + 5 for each in lines), 8), 2):
        sheet.set_row(row, height)
    for place, answer in enumerate(answers):
        paper, ink = (palette.TOTAL, "#ffffff") if answer is answers[-1] else (palette.TINT, palette.INK)
        look = {"bg_color": paper, "font_color": ink, "align": "left", "indent": 1}
        big = Figure(answer.caption, Style.TEXT) if answer.amount is None else Figure(answer.amount, Style.MONEY)
        cells: list[tuple[Figure, Look]] = [
            (Figure(answer.question, Style.TEXT), {"bold": True, "valign": "bottom"}),
            (big, {"bold": True, "font_size": 16 if answer.amount is None else 22, "valign": "vcenter"}),
            (Figure(None if answer.amount is None else answer.caption, Style.TEXT), {"italic": True}),
        ]
        cells += [(Figure(across[place], Style.TEXT), {"text_wrap": True}) for across in sentences]
        for row, (figure, own) in enumerate(cells, 2):
            book.write(sheet, row, 2 * place, figure, **look, **own)
    return 6 + len(sentences)


def _charts(book: Book, contents: Contents) -> list[charts.Chart]:
    data = book.xlsx.add_worksheet("Chart data")
    data.hide()
    drawn = []
    if contents.waterfall:
        drawn.append(charts.waterfall(book, data, 0, "From gross fares to total cost", contents.waterfall))
    if contents.airlines.rows:
        drawn.append(charts.paid_by_airline(book, contents.airlines))
    if contents.bridge:
        drawn.append(charts.waterfall(book, data, len(contents.waterfall) + 1, "Savings", contents.bridge))
    if len(contents.savings.rows) > 1:
        drawn.append(charts.savings_by_month(book, contents.savings))
    return drawn
