"""Excel's own charts, drawn from the cells, so that users can restyle them and paste them into slides."""

from collections.abc import Sequence
from typing import Any

from warehouse.present.reports import palette
from warehouse.present.reports.figures import Figure, Style
from warehouse.present.reports.listing import Listing
from warehouse.present.reports.topics.costs import Step
from warehouse.present.reports.topics.savings import PARTS
from warehouse.present.reports.waterfall import bars, room_for_figures, scale_start
from warehouse.present.reports.workbook.book import Book, Look, Sheet
from warehouse.present.reports.workbook.sheets import HEADER_ROW

Chart = Any

WIDTH, HEIGHT = 560, 340
MOST_AIRLINES = 10
_FONT = {"name": "Arial", "size": 9, "color": palette.INK}
_NO_LINE = {"line": {"none": True}, "major_tick_mark": "none", "num_font": _FONT}
_SHORT = '[>=1000000]0.0#,,"m";[>=10000]0,"k";#,##0'
_AMOUNTS = _NO_LINE | {"num_format": _SHORT, "major_gridlines": {"visible": True, "line": {"color": palette.RULE}}}


def waterfall(book: Book, data: Sheet, top: int, title: str, steps: Sequence[Step]) -> Chart:
    """A stack of an unseen bar, the bar itself, and an unseen one that carries its label. `data` holds the three."""
    drawn, start = bars(steps), scale_start(steps)
    room = (max(start + 1, *(bar.end for bar in drawn)) - start) * room_for_figures(drawn)
    for row, bar in enumerate(drawn, top):
        book.write(data, row, 0, Figure(bar.label, Style.TEXT))
        for column, amount in enumerate((min(bar.start, bar.end), abs(bar.end - bar.start), room), 1):
            book.write(data, row, column, Figure(amount, Style.MONEY))
    chart = _chart(book, "bar", f"{title}, in {book.currency}")
    unseen: Look = {"fill": {"none": True}, "border": {"none": True}}
    labels = {
        "value": True,
        "position": "inside_base",
        "custom": [{"value": bar.figure, "font": _FONT} for bar in drawn],
    }
    looks: tuple[Look, ...] = (
        unseen,
        {"points": [{"fill": {"color": bar.colour}} for bar in drawn]},
        unseen | {"data_labels": labels},
    )
    for column, look in enumerate(looks, 1):
        categories, values = ([data.name, top, each, top + len(drawn) - 1, each] for each in (0, column))
        chart.add_series({"categories": categories, "values": values, "gap": 50} | look)
    scale = {"min": start, "max": max(bar.end for bar in drawn) + room}
    chart.set_x_axis(_NO_LINE | scale | {"label_position": "none", "major_gridlines": {"visible": False}})
    chart.set_y_axis(_NO_LINE | {"reverse": True, "label_position": "low"})
    chart.set_legend({"none": True})
    if start:
        _entitle(chart, f"{title}, in {book.currency} (scale from {start:,.0f})")
    return chart


def savings_by_month(book: Book, savings: Listing) -> Chart:
    chart = _chart(book, "column", f"The year's savings as of each month, in {book.currency}")
    for name in PARTS:
        chart.add_series(_series(savings, name, len(savings.rows), palette.SAVINGS[name]))
    chart.set_x_axis(_NO_LINE | {"text_axis": True, "num_format": "mmm", "label_position": "low"})
    chart.set_y_axis(_AMOUNTS)
    return chart


def paid_by_airline(book: Book, airlines: Listing) -> Chart:
    chart = _chart(book, "bar", f"Turnover of the largest airlines, in {book.currency}")
    for name, colour in (("paid", palette.TOTAL), ("discounts", palette.GOOD)):
        chart.add_series(_series(airlines, name, min(len(airlines.rows), MOST_AIRLINES), colour))
    chart.set_x_axis(_AMOUNTS | {"label_position": "high"})
    chart.set_y_axis(_NO_LINE | {"reverse": True})
    return chart


def _chart(book: Book, kind: str, title: str) -> Chart:
    chart = book.xlsx.add_chart({"type": kind, "subtype": "stacked"})
    chart.set_size({"width": WIDTH, "height": HEIGHT})
    chart.set_chartarea({"border": {"color": palette.RULE}})
    chart.set_legend({"position": "bottom", "font": _FONT})
    chart.show_hidden_data()
    _entitle(chart, title)
    return chart


def _entitle(chart: Chart, title: str) -> None:
    chart.set_title({"name": title, "name_font": {"name": "Arial", "size": 11, "color": palette.TOTAL}})


def _series(listing: Listing, name: str, rows: int, colour: str) -> Look:
    column = [field.name for field in listing.sheet_fields].index(name)
    categories, values = ([listing.title, HEADER_ROW + 1, each, HEADER_ROW + rows, each] for each in (0, column))
    title = [listing.title, HEADER_ROW, column]
    return {"name": title, "categories": categories, "values": values, "fill": {"color": colour}, "gap": 50}
