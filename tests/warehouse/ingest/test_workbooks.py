"""Workbooks and Parquet files give what the same table gives as CSV."""

import csv
from datetime import date
from decimal import Decimal
from io import StringIO

import openpyxl
import polars as pl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from schemas.problems import BadInputError
from schemas.settings import parse_settings
from tests.workspaces import case_of, problems, tco, tco_json, years
from warehouse.ingest import read_extracts, read_table
from warehouse.ingest.formats import limits
from warehouse.workspace import Workspace

SETTINGS = parse_settings('currency = "EUR"\nyear_start = "2000-01"')
TIER = ["airline", "destination", "from_share_pct", "discount_pct"]


def save(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book


def read(path, table):
    if table == "bsp":
        return read_extracts(path, path.name, SETTINGS)[0]
    return read_table(path, path.name, table, SETTINGS)


def take_tables(workspace):
    tables = {path.stem: pl.read_csv(path) for path in sorted(workspace.input.glob("*.csv"))}
    for name in tables:
        (workspace.input / f"{name}.csv").unlink()
    return tables


def rows_of(frame):
    return [frame.columns, *frame.rows()]


@pytest.mark.parametrize("form", ["one workbook", "a workbook each", "parquet"])
def test_every_form_gives_the_same_case(paper, form):
    clean, tables = case_of(paper), take_tables(paper)
    if form == "one workbook":
        save(paper.input / "Travel 2000.xlsx", **{f" {name.title()}": rows_of(rows) for name, rows in tables.items()})
    for name, rows in tables.items():
        if form == "a workbook each":
            save(paper.input / f"{name}.xlsx", Notes=[["By airline"]], Sheet1=[["A title"], [], *rows_of(rows)])
        elif form == "parquet":
            rows.with_columns(pl.col(pl.Float64).cast(pl.Float32)).write_parquet(paper.input / f"{name}.parquet")
    assert case_of(paper) == clean


NAMES = st.sampled_from(["NA", "074", "6E123", "NULL", "=1+1", "Zürich", 'a "b", c', "1.234"])
ROWS = st.tuples(
    st.dates(date(2000, 1, 1), date(2030, 1, 1)).map(lambda day: day.replace(day=1)),
    NAMES,
    NAMES,
    st.integers(-9, 10**6),
    st.decimals(-(10**6), 10**9, places=3),
)


@settings(max_examples=25)
@given(rows=st.lists(ROWS, min_size=1, max_size=5))
def test_any_table_reads_back_the_same_however_it_was_saved(tmp_path_factory, rows):
    folder, names = tmp_path_factory.getbasetemp(), ["month", "airline", "destination", "tickets", "amount"]
    pl.DataFrame(rows, schema=names, orient="row").write_parquet(folder / "t.parquet")
    csv.writer(text := StringIO()).writerows([names, *rows])
    (folder / "t.csv").write_bytes(text.getvalue().encode("cp1252"))
    options = {"strings_to_formulas": False, "default_date_format": "mmm-yy"}
    with xlsxwriter.Workbook(folder / "t.xlsx", options) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([names, *rows]):
            sheet.write_row(number, 0, row)
    for ending in ("parquet", "csv", "xlsx"):
        assert read(folder / f"t.{ending}", "bsp").rows.select(names).rows() == rows, ending


def test_a_workbook_is_read_as_it_looks(tmp_path):
    path = tmp_path / "t.xlsx"
    book = save(path, Sheet=[TIER, [74, "AUS", 0.6, 0.075, None, "a note"], [None, None, "70%", 8], ["Total"]])
    sheet = book.active
    sheet["A2"].number_format, sheet["C2"].number_format, sheet["D2"].number_format = "000", "0%", "0.0%"
    sheet["D3"].number_format = '0"%"'
    sheet.merge_cells("A2:A3")
    sheet.merge_cells("B2:B3")
    book.save(path)
    assert read(path, "discounts").rows.select(TIER).rows() == [
        ("074", "AUS", 60, Decimal("7.5")),
        ("074", "AUS", 70, 8),
    ]


def test_a_stored_number_does_not_settle_a_typed_one(tmp_path):
    save(tmp_path / "t.xlsx", Sheet=[["airline", "destination", "price"], ["KL", "AMS", 1.5], ["AF", "AMS", "1.234"]])
    [problem] = read(tmp_path / "t.xlsx", "fares").errors
    assert (problem.row, "decimal_mark" in problem.message) == (3, True)


def test_errors_and_formulas_without_a_result_are_not_blanks(tmp_path):
    save(tmp_path / "t.xlsx", Sheet=[[*TIER, "remark"], ["KL", "#N/A", 1, 1, "#REF!"], ["KL", '="AUS"', 2, 2]])
    assert [str(problem).split(". ")[0] for problem in read(tmp_path / "t.xlsx", "discounts").errors] == [
        "t.xlsx, row 2, destination: shows the error #N/A",
        "t.xlsx, row 3, destination: is a formula without a result",
    ]


def test_a_formula_gives_its_saved_result(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["destination", "tickets"])
        sheet.write_row(1, 0, ["AMS"])
        sheet.write_formula(1, 1, "=6*7", value=42)
    assert read(tmp_path / "t.xlsx", "demand").rows["tickets"].item() == 42


def test_two_sheets_of_data_are_not_guessed_between(tmp_path):
    rows = [["destination", "tickets"], ["AMS", 1]]
    save(tmp_path / "t.xlsx", January=rows, February=rows)
    with pytest.raises(BadInputError, match='"January" and "February"'):
        read(tmp_path / "t.xlsx", "demand")


@pytest.mark.parametrize("name", ["t.xlsx", "t.parquet"])
def test_a_cut_off_file_gives_a_message(tmp_path, name):
    rows, path = pl.DataFrame({"destination": ["AMS"], "tickets": [1]}), tmp_path / name
    save(path, Sheet=rows_of(rows)) if name == "t.xlsx" else rows.write_parquet(path)
    path.write_bytes(path.read_bytes()[:-30])
    with pytest.raises(BadInputError, match="again"):
        read(path, "demand")


def test_a_workbook_that_unpacks_too_far_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_MB", 0.001)
    save(tmp_path / "t.xlsx", Sheet=[["destination", "tickets"]])
    with pytest.raises(BadInputError, match="unpacks to more than"):
        read(tmp_path / "t.xlsx", "demand")


def test_sheets_are_held_to_the_same_rules_as_files(paper):
    tables = {name: rows_of(rows) for name, rows in take_tables(paper).items()}
    save(paper.input / "travel.xlsx", **tables, remarks=[["none"]])
    assert [warning.file for warning in years(paper)[0].warnings] == ["input/travel.xlsx [remarks]"]
    tables["discount"] = tables.pop("discounts")
    save(paper.input / "travel.xlsx", **tables)
    save(paper.input / "demand.xlsx", Sheet=tables["demand"])
    assert [problem.split(". ")[0] for problem in problems(paper)] == [
        "input/travel.xlsx [demand]: holds the same table as input/demand.xlsx",
        "input/travel.xlsx [discount]: is not the name of a table",
    ]


def test_a_workbook_named_after_one_table_may_hold_the_others(paper):
    clean, tables = case_of(paper), take_tables(paper)
    save(paper.input / "fares.xlsx", **{name: rows_of(rows) for name, rows in tables.items()})
    assert case_of(paper) == clean


def test_the_excel_template_works_once_filled_in(tmp_path):
    workspace = Workspace(tmp_path / "new")
    assert tco("init", workspace.root, "--excel").exit_code == 0
    book = openpyxl.load_workbook(path := workspace.input / "travel.xlsx")
    assert all(cell.comment for sheet in book for cell in sheet[1])
    assert len(book["fares"].data_validations.dataValidation) == 3
    book["airlines"].append(["KL"])
    book["demand"].append([None, "AMS", None, None, 10])
    book["fares"].append(["KL", None, "AMS", None, None, 100])
    book.save(path)
    answer = tco_json("solve", workspace.root)
    assert (answer["tco"], answer["warnings"]) == (1000, [])
