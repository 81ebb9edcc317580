from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from schemas.inputs import IS_KEPT
from schemas.problems import BadInputError
from schemas.settings import parse_settings
from tests.workspaces import BSP, append, case_of, problems, read, swap, write, years
from warehouse.ingest import read_extracts

CLEAN = f"{BSP}2000-01,NA,Zürich,2,1234.50\n2000-02,074,NULL,-1,-20\n"
ROWS = [(date(2000, 1, 1), "NA", "Zürich", 2, Decimal("1234.5")), (date(2000, 2, 1), "074", "NULL", -1, Decimal(-20))]


def read_bsp(folder, content, more_settings=""):
    path = folder / "extract.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    [file] = read_extracts(path, path.name, parse_settings(f'currency="EUR"\nyear_start="2000-01"\n{more_settings}'))
    return file


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be", "utf-32")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        f"{CLEAN}Total,,,1,1214.50\n",
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", ",,\n,,,,,,\n"),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        f"Tickets, by airline\n\n{CLEAN.replace(BSP, BSP.upper())}",
        CLEAN.replace("\n2000-02", f"\n{BSP}2000-02"),
        CLEAN.replace("1234.50", '"€1,234.50"').replace("-20", "(20.00)"),
        CLEAN.replace(",", ";").replace("1234.50", "1.234,50 EUR").replace("-20", "20-"),
        CLEAN.replace("1234.50", "1'234.50").replace(",2,", ",2.0,"),
        CLEAN.replace("1234.50", "1.2345E+03"),
        CLEAN.replace("1234.50", "1234.4999999999998"),
        CLEAN.replace("2000-01", "Jan-00").replace("2000-02", "February 2000"),
        CLEAN.replace("2000-01", "31/01/2000").replace("2000-02", "01/02/2000"),
        CLEAN.replace("2000-01", "2000-01-01 00:00:00").replace("2000-02", "200002"),
    ],
    ids=range(23),
)
def test_however_it_was_saved_a_file_reads_the_same(tmp_path, content):
    file = read_bsp(tmp_path, content)
    assert not file.errors
    assert file.rows.filter(IS_KEPT).select("month", "airline", "destination", "tickets", "amount").rows() == ROWS


def test_an_ambiguous_number_names_the_setting_that_settles_it(tmp_path):
    content = f"{BSP}2000-01,KL,AMS,1,1.234\n".replace(",", ";")
    [problem] = read_bsp(tmp_path, content).errors
    assert "decimal_mark" in str(problem)
    assert read_bsp(tmp_path, content, '[input]\ndecimal_mark = ","').rows["amount"].item() == 1234


def test_an_ambiguous_date_is_not_guessed(tmp_path):
    [problem] = read_bsp(tmp_path, f"{BSP}03/04/2000,KL,AMS,1,1\n").errors
    assert "day or the month first" in str(problem)


def test_an_unquoted_separator_does_not_shift_a_figure(tmp_path):
    [problem] = read_bsp(tmp_path, f"Title\n{BSP}\n2000-01,KL,AMS,1,1,234\n").errors
    assert (problem.row, problem.value) == (4, "234")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "has no header row"),
        (CLEAN.replace("Zürich", "Москва").encode("cp1251"), "known encoding"),
        (CLEAN.encode() + b"\xe9", "known encoding"),
        (b"PK\x03\x04 a workbook", "is not a text file"),
        (f'{BSP}2000-01,"KL,AMS,1,1\n2000-02,KL,AMS,1,1\n', "row 2: opens a quote"),
        (BSP.replace("amount", "amount,Amount"), "is in the header twice"),
        (BSP.replace(",amount", ""), "amount: is missing from the header"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(tmp_path, content, message):
    with pytest.raises(BadInputError, match=message):
        read_bsp(tmp_path, content)


@settings(max_examples=150)
@given(
    place=st.integers(0, len(CLEAN)),
    cut=st.integers(0, 9),
    junk=st.binary(max_size=6) | st.text('",;\n.-e9', max_size=6).map(str.encode),
)
def test_damage_gives_a_message_and_never_a_crash(tmp_path_factory, place, cut, junk):
    content = CLEAN.encode()
    try:
        found = read_bsp(tmp_path_factory.getbasetemp(), content[:place] + junk + content[place + cut :]).errors
    except BadInputError as error:
        found = error.problems
    assert all(problem.file == "extract.csv" for problem in found)


def test_a_mistyped_column_is_an_error_and_a_foreign_one_a_warning(paper):
    swap(paper, "demand.csv", "region", "region,remarks")
    assert [warning.kind for warning in years(paper)[0].warnings] == ["ignored_column"]
    swap(paper, "airlines.csv", "commission_pct", "comission_pct")
    [problem] = problems(paper)
    assert 'Did you mean "commission_pct"?' in problem


def test_a_mistyped_file_name_does_not_drop_the_contracts(paper):
    (paper.input / "discounts.csv").rename(paper.input / "discount.csv")
    [problem] = problems(paper)
    assert 'Did you mean "discounts"?' in problem


def test_a_missing_table_is_one_problem(paper):
    (paper.input / "airlines.csv").unlink()
    assert [problem.split(".")[0] for problem in problems(paper)] == ["input/airlines"]


def test_lock_files_and_hidden_files_are_ignored(paper):
    for name in ("~$fares.xlsx", ".~lock.fares.csv#", "bsp/.DS_Store", "bsp/Thumbs.db"):
        write(paper, name, b"\0")
    assert not years(paper)[0].warnings


def test_keys_match_regardless_of_case_and_padding(paper):
    before = case_of(paper)
    for name in ("fares.csv", "discounts.csv"):
        write(paper, name, read(paper, name).lower().replace(",", " ,\u00a0"))
    append(paper, "demand.csv", "")
    assert case_of(paper) == before
