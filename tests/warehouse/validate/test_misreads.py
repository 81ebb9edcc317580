"""Ordinary slips that would change a figure without a word."""

import openpyxl
import pytest

from tco_model.analysis import solve_hindsight
from tests.workspaces import BSP, append, case_of, problems, run_without_prefect, write, years

COLUMNS = BSP.strip().split(",")


def flown(workspace):
    return sum(row.tickets for row in case_of(workspace).flown)


def test_a_stray_number_does_not_overrule_the_decimal_mark(paper):
    append(paper, "tco.toml", '[input]\ndecimal_mark = ","')
    write(paper, "bsp/a.csv", f"{BSP}2000-01,KL,AMS,1,15.000\n2000-01,SN,AMS,1,95.5\n".replace(",", ";"))
    [problem] = problems(paper)
    assert 'row 2, amount: "15.000" could hold a decimal or a thousands mark' in problem


@pytest.mark.parametrize(
    ("column", "rows", "expected"),
    [
        ("note", '2000-01,KL,AMS,1,1,"rush\n2000-01,SN,AMS,5,5,"late"', "row 2: opens a quote"),
        ("transaction_type", "2000-01,KL,AMS,1,1,rfnd", "would count as a sale"),
        ("note", "2000.1,KL,AMS,1,1,", "is not a month"),
        ("note", "9999-12,KL,AMS,1,1,", "is not a month"),
    ],
)
def test_a_row_that_would_be_misread_is_refused(paper, column, rows, expected):
    write(paper, "bsp/a.csv", f"{BSP.strip()},{column}\n{rows}\n")
    [problem] = problems(paper)
    assert expected in problem


def test_a_placeholder_is_no_document(paper):
    write(paper, "bsp/a.csv", f"{BSP.strip()},document\n" + "2000-01,KL,AMS,1,1,n/a\n" * 3)
    assert flown(paper) == 3


def test_a_linked_folder_is_a_source(paper, tmp_path):
    (tmp_path / "agency").mkdir()
    (tmp_path / "agency" / "a.csv").write_text(f"{BSP}2000-01,KL,AMS,4,4\n")
    (paper.bsp / "agency").symlink_to(tmp_path / "agency")
    assert flown(paper) == 4


def test_tickets_are_neither_dropped_with_a_sheet_nor_doubled_by_a_merge(paper):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "BSP"
    for row in (COLUMNS, ["2000-01", "KL", "AMS", 10, 100], ["2000-01", "KL", "LON", None, 100]):
        sheet.append(row)
    sheet.merge_cells("D2:D3")
    book.save(paper.bsp / "a.xlsx")
    assert "row 3, tickets: is blank" in problems(paper)[0]
    book.copy_worksheet(sheet)
    book.save(paper.bsp / "a.xlsx")
    assert '"BSP" and "BSP Copy"' in problems(paper)[0]


def test_an_extract_that_was_moved_and_corrected_is_pointed_out(paper):
    old = write(paper, "bsp/january.csv", f"{BSP}2000-01,KL,AMS,10,100\n")
    run_without_prefect(paper)
    old.unlink()
    write(paper, "bsp/agency/january.csv", f"{BSP}2000-01,KL,AMS,11,110\n")
    assert "extract_lookalike" in [warning.kind for warning in years(paper)[0].warnings]


def test_one_free_ticket_does_not_make_the_year_free_in_hindsight(paper):
    write(paper, "bsp/a.csv", f"{BSP}2000-01,XX,AUS,1,0\n")
    assert "XX" not in solve_hindsight(case_of(paper)).solution.priced.airlines
