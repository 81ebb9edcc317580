"""Lays rows out as a dialect's sheets: titles, what stands above and between the rows, and each cell's looks."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from random import Random

from tests.warehouse.ingest.dialects.dialect import WORKBOOKS
from tests.warehouse.ingest.dialects.words import SIGNS, WORDS
from tests.warehouse.ingest.spreadsheets import Shown

MONEY = ("amount", "taxes", "total", "refund_amount", "exchange_amount", "lowest")


def books_of(rows, dialect):
    """Cells by book and sheet. Where a currency is stated once for all rows, each has a book of its own."""
    words, books = WORDS[dialect.titles], defaultdict(lambda: defaultdict(list))
    for entry, row in rows:
        sheet = f"{entry.day:%Y-%m}" if dialect.sheets == "per month" else "Export"
        if dialect.credits == "own sheet" and entry.is_credit:
            sheet = words["REFUNDS"]
        book = "london" if dialect.currency in ("title", "line above") and entry.currency == "GBP" else "tickets"
        books[book][sheet].append((entry, row))
    columns = columns_of(rows, dialect)
    return {book: {name: _sheet(its, columns, dialect) for name, its in books[book].items()} for book in books}


def columns_of(rows, dialect):
    used = dict.fromkeys(column for _, row in rows for column, value in row.items() if value is not None)
    columns = sorted(used, key=lambda column: (_is_money(column), column.startswith("stop")))
    if dialect.order == "shuffled":
        Random(dialect.route).shuffle(columns)
        stops = iter(sorted(column for column in columns if column.startswith("stop")))
        return [next(stops) if column.startswith("stop") else column for column in columns]
    return columns


def title(column, dialect, currency):
    name, _, which = column.partition(" ")
    unit = f"({currency})" if dialect.currency == "title" and _is_money(column) else ""
    return " ".join(filter(None, (WORDS[dialect.titles][name], which, unit)))


def _is_money(column):
    return column.split()[0] in MONEY


def _sheet(rows, columns, dialect):
    words, currency = WORDS[dialect.titles], rows[0][0].currency
    header = [title(column, dialect, currency) for column in columns]
    lines = []
    if dialect.above == "title lines":
        lines += [[words["REPORT"]], ["Example Trading NV", None, "01/01/2026 - 31/03/2026"], []]
    if dialect.currency == "line above":
        lines += [[f"{words['ALL_IN']} {currency}"]]
    if dialect.above == "two header rows":
        groups = [words["MONEY" if _is_money(column) else "DETAILS"] for column in columns]
        lines += [[group if group != before else None for before, group in zip([None, *groups], groups, strict=False)]]
    lines.append(header)
    for heading, section in _grouped(rows, lambda entry: dialect.credits == "heading" and entry.is_credit):
        if dialect.credits == "heading":
            lines.append([words["REFUNDS" if heading else "SALES"]])
        for month, its in _grouped(section, lambda entry: entry.day.month):
            name = f"{words[f'MONTH_{month}']} 2026"
            lines += [[name]] if dialect.between == "month headings" else []
            lines += [[], header] if dialect.between == "header again" and lines[-1] != header else []
            lines += [[_cell(row.get(column), entry.currency, dialect) for column in columns] for entry, row in its]
            lines += [_total(f"{words['SUM']} {name}", its, columns, dialect)] if dialect.between == "subtotals" else []
    lines += [_total(words["SUM"], rows, columns, dialect)] if dialect.between == "grand total" else []
    return [line + [None] * (len(columns) - len(line)) for line in lines]


def _grouped(rows, by):
    return [(key, [pair for pair in rows if by(pair[0]) == key]) for key in sorted({by(entry) for entry, _ in rows})]


def _total(label, rows, columns, dialect):
    """As a spreadsheet sums a column: whatever the currencies."""
    sums = {column: sum(row.get(column) or Decimal(0) for _, row in rows) for column in filter(_is_money, columns)}
    labelled = sums | {next(column for column in columns if column not in sums): label}
    return [_cell(labelled.get(column), None, dialect) for column in columns]


def _cell(value, currency, dialect):
    if isinstance(value, Decimal):
        return _amount(value, currency, dialect)
    if isinstance(value, date):
        text = value.strftime(dialect.dates if "%" in dialect.dates else "%Y-%m-%d")
        text = text.upper() if dialect.dates == "%d%b%y" else text
        return value if dialect.format in WORKBOOKS and dialect.dates == "%Y-%m-%d" else text
    return value if value is None or dialect.format in WORKBOOKS else str(value)


def _amount(value, currency, dialect):
    thousands, decimal = dialect.numbers[1:-6], dialect.numbers[-3]
    text = f"{abs(value):,.2f}".translate({ord(","): thousands, ord("."): decimal})
    in_text = currency and dialect.currency in ("code in cell", "sign in cell")
    formatted = currency and dialect.currency == "cell format"
    if in_text or formatted:
        text = f"{text} {currency}" if dialect.currency == "code in cell" else f"{SIGNS[currency]}{text}"
    negative = {"brackets": "({})", "trailing minus": "{}-", "CR": "{} CR"}.get(dialect.credits, "-{}")
    text = negative.format(text) if value < 0 else text
    if in_text or dialect.format not in WORKBOOKS:
        return text
    style = f"[${SIGNS[currency]}]#,##0.00" if formatted else "#,##0.00"
    return Shown(float(round(value, 2)), f"{style};" + negative.format(style).replace(" CR", '" CR"'), text)
