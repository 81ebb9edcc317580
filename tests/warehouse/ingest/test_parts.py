"""Sheets and zipped files are extracts of their own, and the same tickets count once or get a warning."""

from datetime import date
from pathlib import Path

import pytest

from schemas.problems import BadInputError
from tests.warehouse.ingest.spreadsheets import TITLES, WORKBOOKS, as_csv, as_html, as_xlsx, read, ticket, zipped
from tests.warehouse.ledger.ledgers import bought
from tests.workspaces import run_without_prefect, tco, write
from warehouse.ingest import digest_of
from warehouse.ledger import Held, clashes, extract_to_forget, extracts_in_force, lookalikes
from warehouse.ledger.extracts import source_of
from warehouse.workspace import Workspace

JAN, FEB = [TITLES, ticket(1, 200)], [TITLES, ticket(2, 300, date(2026, 2, 16))]
SUMS = ["month", "airline", "destination", "tickets", "amount"]


def amounts(files):
    return {file.file: file.rows["amount"].sum() for file in files}


def held(files):
    return Held({file.file: file.digest for file in files}, lambda names: [it for it in files if it.file in names])


def ignored(files):
    return [str(warning) for file in files for warning in file.warnings if warning.kind == "ignored_file"]


@pytest.mark.parametrize("written", WORKBOOKS)
def test_each_sheet_is_read_by_its_own_titles(tmp_path, written):
    files = read(tmp_path, written({"Jan": JAN, "Feb": [row[::-1] for row in FEB], "Notes": [["None"]]}), "t.xls")
    assert amounts(files) == {"t.xls [Jan]": 200, "t.xls [Feb]": 300}
    assert len({file.digest for file in files}) == 2


def test_a_file_with_one_part_keeps_its_name_and_digest(tmp_path):
    [file] = read(tmp_path, data := as_xlsx({"Jan": JAN, "Notes": [["None"]]}), "t.xlsx")
    assert (file.file, file.digest) == ("t.xlsx", digest_of(data))


def test_no_zipped_file_is_passed_over_in_silence(tmp_path):
    members = {"a/jan.csv": as_csv({"": JAN}), "b.xlsx": as_xlsx({"1": FEB}), "terms.pdf": "", ".DS_Store": ""}
    files = read(tmp_path, zipped(members), "t.zip")
    assert amounts(files) == {"t.zip [a/jan.csv]": 200, "t.zip [b.xlsx]": 300}
    assert "terms.pdf" in ignored(files)[0]
    assert source_of("input/bsp/t.zip [a/jan.csv]") == ""
    with pytest.raises(BadInputError, match=r"t.zip \[march.7z\]"):
        read(tmp_path, zipped(members | {"march.7z": b"7z\0\0\xff"}), "t.zip")


@pytest.mark.parametrize(
    "extra", [[*JAN, FEB[1]], [SUMS, ["2026-01", "KL", "All", 1, 200], ["2026-02", "KL", "All", 1, 300]]]
)
def test_a_sheet_that_repeats_or_sums_the_others_does_not_count(tmp_path, extra):
    files = read(tmp_path, as_xlsx({"All": extra, "Jan": JAN, "Feb": FEB}), "t.xlsx")
    assert amounts(files) == {"t.xlsx [Jan]": 200, "t.xlsx [Feb]": 300}
    assert ignored(files)[0].startswith("t.xlsx [All]: repeats or sums up")


def test_a_sheet_that_equals_the_others_by_chance_counts(tmp_path):
    sheets = {"A": [TITLES, ticket(3, 200), ticket(4, 200)], "B": JAN, "C": [TITLES, ticket(2, 200)]}
    assert sum(amounts(read(tmp_path, as_xlsx(sheets), "t.xlsx")).values()) == 800


def test_a_web_pages_table_of_everything_counts_once(tmp_path):
    assert sum(amounts(read(tmp_path, as_html({1: [*JAN, FEB[1]], 2: JAN, 3: FEB}), "t.xls")).values()) == 500


@pytest.mark.parametrize(("airline", "clash"), [("KL", True), ("SN", False)])
def test_summaries_of_one_month_add_up_only_if_they_are_of_different_airlines(tmp_path, airline, clash):
    sheets = {"A": [SUMS, ["2026-01", "KL", "AMS", 2, 400]], "B": [SUMS, ["2026-01", airline, "AMS", 1, 100]]}
    files = read(tmp_path, as_xlsx(sheets), "t.xlsx")
    assert bool(list(clashes(files, files))) == clash


def test_a_sheet_that_runs_on_without_a_header_is_named(tmp_path):
    assert '"Sheet2"' in ignored(read(tmp_path, as_xlsx({"Sheet1": JAN, "Sheet2": FEB[1:]}), "t.xlsx"))[0]


def test_a_sheet_named_after_a_traveller_goes_by_its_number(tmp_path):
    assert [*amounts(read(tmp_path, as_xlsx({"Jane Doe": JAN, "May 2026": FEB}), "t.xlsx"))] == [
        "t.xlsx [sheet 1]",
        "t.xlsx [May 2026]",
    ]


def test_a_new_version_replaces_all_the_parts_of_the_old(tmp_path):
    one, two, others = (
        read(tmp_path, as_xlsx(sheets), "t.xlsx") for sheets in ({"A": JAN}, {"A": JAN, "B": FEB}, {"A": JAN, "C": FEB})
    )
    for old, new in ((one, two), (two, one), (two, others)):
        assert amounts(extracts_in_force(new, held(old))) == amounts(new)
    assert amounts(extracts_in_force([], held(two))) == amounts(two)


def test_the_same_bytes_count_once_zipped_or_not(tmp_path):
    jan, feb = as_csv({"": JAN}), as_csv({"": FEB})
    present = [*read(tmp_path, jan, "jan.csv"), *read(tmp_path, zipped({"1.csv": jan, "2.csv": feb}), "t.zip")]
    assert sum(amounts(extracts_in_force(present, held([]))).values()) == 500


def test_a_file_is_forgotten_by_its_own_name(tmp_path):
    workspace, parts = (
        Workspace(tmp_path),
        Held({"input/bsp/t.zip [a/1.csv]": "1", "input/bsp/t.zip [2.csv]": "2"}, list),
    )
    assert extract_to_forget(workspace, Path("t.zip"), parts) == "input/bsp/t.zip"
    write(workspace, "bsp/t.zip", b"")
    with pytest.raises(BadInputError, match="still in the folder"):
        extract_to_forget(workspace, Path("t.zip"), parts)


@pytest.mark.parametrize(
    ("name", "rows", "warned"),
    [
        ("old/january.xlsx", [ticket(1, 200), ticket(2, 300)], True),
        ("old/year.xlsx", [ticket(number, 100 + 100 * number) for number in range(500)], True),
        ("january.xlsx", [ticket(1, 200), ticket(2, 300)], True),
        ("other/jan.xlsx", [ticket(3, 200), ticket(4, 300)], False),
        ("other/jan.xlsx", [ticket(1, 210), ticket(2, 310)], False),
    ],
)
def test_the_same_tickets_under_another_name_get_a_warning(tmp_path, name, rows, warned):
    (tmp_path / "input/bsp" / name).parent.mkdir(parents=True)
    files = [
        *read(tmp_path, as_csv({"": [TITLES, ticket(1, "200.00"), ticket(2, "300.00")]}), "input/bsp/jan.csv"),
        *read(tmp_path, as_xlsx({"A": [TITLES, *rows]}), f"input/bsp/{name}"),
    ]
    assert [warning.kind for warning in lookalikes(files, files)] == ["extract_lookalike"] * warned


def test_an_unnumbered_month_in_a_sub_folder_gets_the_warning(tmp_path):
    (tmp_path / "input/bsp/old").mkdir(parents=True)
    text = "Invoice date,Airline,Destination,Base fare\n" + "2026-01-15,KL,AMS,200\n" * 2
    files = [
        *read(tmp_path, text, "input/bsp/jan.csv"),
        *read(tmp_path, text.replace("200\n", "200.00\n"), "input/bsp/old/january.csv"),
    ]
    assert [warning.file for warning in lookalikes(files, files)] == ["input/bsp/old/january.csv"]


def test_forgetting_a_workbook_forgets_all_its_sheets(bare):
    write(bare, "bsp/export.xlsx", as_xlsx({"Jan": JAN, "Feb": FEB}))
    write(bare, "bsp/march.csv", as_csv({"Mar": [TITLES, ticket(3, 400, date(2026, 3, 2))]}))
    run_without_prefect(bare)
    (bare.bsp / "export.xlsx").unlink()
    assert tco("forget", bare.root, "export.xlsx").exit_code == 0
    assert bought(bare, "airline") == {("KL",): (1, 400)}


def test_like_tickets_on_two_departments_sheets_both_count(bare):
    rows = [["Date", "Airline", "Routing", "Fare"], ["2026-01-15", "KL", "BRU/AMS/BRU", 200]]
    write(bare, "bsp/export.xlsx", as_xlsx({"Sales team": rows, "Legal": [*rows, rows[1]]}))
    assert bought(bare, "airline") == {("KL",): (3, 600)}


def test_sheets_whose_columns_only_their_cells_tell_are_all_read(bare):
    sheets = {
        name: [["Date", "Airline", "Journey", "Fare"], [day, "KL", "BRU/AMS/BRU", 200]]
        for name, day in (("One", "2026-01-15"), ("Two", "2026-02-15"))
    }
    write(bare, "bsp/export.xlsx", as_xlsx(sheets))
    assert bought(bare, "airline") == {("KL",): (2, 400)}
