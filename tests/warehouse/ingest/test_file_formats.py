"""Every format gives the same rows, whatever the file is called, and none can be made to unpack without end."""

import gzip
import random
from contextlib import suppress
from datetime import date
from decimal import Decimal
from io import BytesIO
from zipfile import ZipFile

import pytest

from schemas.problems import BadInputError
from tests.warehouse.ingest.spreadsheets import (
    ERROR,
    TITLES,
    WORKBOOKS,
    Shown,
    as_csv,
    as_excel_xml,
    as_gzip,
    as_html,
    as_ods,
    as_xls,
    as_xlsx,
    ods_of,
    read,
    ticket,
    zipped,
)
from tests.workspaces import write, write_small
from warehouse.ingest import list_inputs
from warehouse.ingest.formats import limits
from warehouse.workspace import Workspace

TICKETS = {"Sheet": [TITLES, ticket(1, 200), ticket(2, 300.5, airline="SN")]}
BOUGHT = [(date(2026, 1, 15), "KL", 200), (date(2026, 1, 15), "SN", Decimal("300.5"))]
HEADER = "<tr>" + "".join(f"<th>{title}" for title in TITLES)
ROW = "<tr><td>2026-01-15<td>074123456000{}<td>KL<td>AMS<td>{}"


def as_tabs(sheets):
    return as_csv(sheets, "\t").decode().encode("utf-16")


def as_zip(sheets):
    return zipped({"2026/export.xlsx": as_xlsx(sheets), "__MACOSX/2026/._export.xlsx": b"\0"})


def as_single_file_page(sheets):
    return b"MIME-Version: 1.0\nContent-Type: text/html\n\n" + as_html(sheets)


FORMATS = (*WORKBOOKS, as_html, as_single_file_page, as_tabs, as_zip, as_gzip)


@pytest.mark.parametrize("name", ["t.xls", "t.xlsx"])
@pytest.mark.parametrize("written", FORMATS)
def test_a_format_is_told_by_its_content(tmp_path, written, name):
    [file] = read(tmp_path, written(TICKETS), name)
    assert (file.file, file.errors, file.rows.select("day", "airline", "amount").rows()) == (name, (), BOUGHT)


@pytest.mark.parametrize("written", [*WORKBOOKS, as_html])
def test_every_workbook_is_read_as_it_looks(tmp_path, written):
    rows = [
        ["airline", "from_share_pct", "discount_pct"],
        [Shown(74, "000", "074", rows=2), 10, Shown(0.05, "0%", "5%")],
        [None, 20, ERROR],
    ]
    file = read(tmp_path, written({"Sheet": rows}), "t.xls", "discounts")
    assert file.rows.select("airline", "discount_pct").rows() == [("074", 5), ("074", None)]
    assert [(error.row, "error" in error.message) for error in file.errors] == [(3, True)]


@pytest.mark.parametrize("written", [*WORKBOOKS, as_html])
def test_every_workbook_shows_its_currencies(tmp_path, written):
    rows = [TITLES, ticket(1, Shown(1200, "#,##0.00\\ [$zł-415]", "1,200.00 zł")), ticket(2, Shown(-5, "£0", "-£5"))]
    [file] = read(tmp_path, written({"Sheet": rows}), "t.xls")
    assert file.rows.select("amount", "currency").rows() == [(1200, "PLN"), (-5, "GBP")]


@pytest.mark.parametrize("written", [*WORKBOOKS, as_html])
def test_a_merged_count_is_not_repeated(tmp_path, written):
    rows = [["destination", "tickets"], ["AMS", Shown(10, rows=2)], ["LON", None]]
    assert read(tmp_path, written({"Sheet": rows}), "t.xls", "demand").rows["tickets"].to_list() == [10, None]


def test_an_open_document_names_the_currency_of_a_shared_sign(tmp_path):
    content = ZipFile(BytesIO(as_ods({"A": [TITLES, ticket(1, Shown(9, text="9 kr"))]}))).read("content.xml").decode()
    blanks = '<table:table-row table:number-rows-repeated="1048570"><table:table-cell/></table:table-row>'
    content = content.replace('"float"', '"currency" office:currency="NOK"')
    content = content.replace("</table:table>", f"{blanks}</table:table>")
    [file] = read(tmp_path, zipped({"content.xml": content}), "t.ods")
    assert file.rows.select("amount", "currency").rows() == [(9, "NOK")]


@pytest.mark.parametrize(
    "page",
    [
        f"<h1>Report</h1><table>{HEADER}{ROW.format(1, 200)}</table><table>{HEADER}{ROW.format(2, 300)}</table>",
        f"<table>{HEADER}</table><table>{ROW.format(1, 200)}{ROW.format(2, 300)}</table><p>Page 1 of 1",
        f"<table><tr><td>Logo<tr><td><table>{HEADER}{ROW.format(1, 200)}{ROW.format(2, 300)}</table></table>",
        f"<html><table>{HEADER}{ROW.format(1, 200)}</table></html><html><table>{ROW.format(2, 300)}</table></html>",
        f"<table><tr><td colspan=5>Report{HEADER}{ROW.format(1, '<b>2</b>00')}"
        + ROW.format(2, "<table><tr><td>300</table>"),
    ],
    ids=["pages", "header apart", "layout", "joined pages", "within cells"],
)
def test_a_web_page_gives_all_its_tables(tmp_path, page):
    [file] = read(tmp_path, page, "t.xls")
    assert (file.errors, file.rows.filter(file.rows["left_out"].is_null())["amount"].to_list()) == ((), [200, 300])


def repeated(rows, columns):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}"><text:p>x</text:p></table:table-cell>'
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'
    return ods_of(f"<table:table>{row}</table:table>")


def understated(data):
    """The directory of a zip file, saying that its one member has ten bytes."""
    at = data.rindex(b"PK\x01\x02") + 24
    return data[:at] + (10).to_bytes(4, "little") + data[at + 4 :]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(bytes(2 * 10**6)), "unpacks to more"),
        (zipped({"a.csv": bytes(600_000), "b.gz": gzip.compress(bytes(600_000))}), "unpacks to more"),
        (understated(zipped({"a.csv": bytes(2 * 10**6)})), "cannot be unpacked"),
        (zipped({f"{number}.csv": "" for number in range(1001)}), "more than 1,000 files"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"a")))), "archives within archives"),
        (zipped({"readme.txt": "Hello"}), "holds no file of tickets"),
        (repeated(10**9, 1), "rows"),
        (repeated(1, 10**9), "columns"),
        (repeated(10**6, 10**4), "cells"),
        (b"<table><tr><td colspan=999999999>a<td>b", "columns"),
        (as_excel_xml(TICKETS).replace(b"<Row>", b'<Row ss:Index="999999999">'), "rows"),
        (ods_of("<table:table>&a;</table:table>", '<!DOCTYPE a [<!ENTITY a SYSTEM "t.zip">]>'), "cannot be opened"),
    ],
    ids=range(12),
)
def test_a_file_past_the_limits_is_refused(tmp_path, monkeypatch, content, message):
    monkeypatch.setattr(limits, "UNPACKED_MB", 1)
    with pytest.raises(BadInputError, match=message):
        read(tmp_path, content, "t.zip")


def test_a_merge_to_the_sheets_end_costs_nothing(tmp_path):
    rows = [TITLES, ticket(1, 200, airline=Shown("KL", rows=10**9)), ticket(2, 300, airline=None)]
    for written in (as_ods, as_html):
        assert read(tmp_path, written({"Sheet": rows}), "t.xls")[0].rows["airline"].to_list() == ["KL", "KL"]


@pytest.mark.parametrize("written", FORMATS)
def test_damage_gives_a_message_and_never_a_crash(tmp_path, written):
    content, dice = written(TICKETS), random.Random(1)
    for _ in range(3):
        at = dice.randrange(len(content))
        with suppress(BadInputError):
            read(tmp_path, content[:at] + dice.randbytes(2) + content[at + dice.choice([2, 10**6]) :], "t.xls")


@pytest.mark.parametrize("written", [*WORKBOOKS, as_html])
def test_no_format_quotes_a_name_or_a_card(tmp_path, written):
    rows = [TITLES, ticket(1, "DOE/JANE MRS"), ticket(2, 1, day="4111 1111 1111 1111")]
    [file] = read(tmp_path, written({"Sheet": rows}), "t.xls")
    assert file.errors
    assert not any(secret in repr(file.errors) for secret in ("DOE", "4111"))


def test_an_old_copy_beside_the_tables_is_not_read(tmp_path):
    workspace = write_small(Workspace(tmp_path))
    before = list_inputs(workspace, ["airlines", "fares"]).tables
    write(workspace, "fares.xls", b"damaged")
    write(workspace, "backup.zip", zipped({"fares.csv": ""}))
    write(workspace, "2025.ods", as_ods({"baseline": [["airline"]]}))
    listing = list_inputs(workspace, ["airlines", "fares"])
    assert (listing.tables, listing.errors, len(listing.warnings)) == (before, [], 3)


def test_tables_may_come_in_any_format(tmp_path):
    workspace = Workspace(tmp_path)
    write(workspace, "travel.xls", as_xls({"Airlines": [["airline"]], "Demand": [["tickets"]]}))
    write(workspace, "fares.csv.gz", b"")
    listing = list_inputs(workspace, ["airlines", "fares"])
    assert ([source.table for source in listing.tables], listing.errors) == (["airlines", "demand", "fares"], [])
