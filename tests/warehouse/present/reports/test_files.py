import shutil
from datetime import date
from pathlib import Path

import pytest

from flows.steps import refresh_reports
from tests.workspaces import tco
from warehouse.workspace import Workspace

# The tables that the first release published for `write_small`, with 4 tickets on KL and 6 on SN in January.
RELEASED = Path(__file__).with_name("released")


def test_any_month_is_reported_from_the_published_tables_alone(only_published):
    result = tco("report", only_published.root, "--as-of", "2000-01")
    files = sorted(only_published.reports.iterdir())
    assert [file.name for file in files] == ["tco-2000-01.html", "tco-2000-01.xlsx"]
    assert all(str(file) in result.stdout for file in files)
    page = files[0].read_text(encoding="utf-8")
    assert ("8,623,083.59" in page, "Feb" in page.partition("<footer>")[0]) == (True, False)


def test_the_tables_of_the_first_release_are_reported(tmp_path):
    shutil.copytree(RELEASED, tmp_path / "published")
    assert tco("report", tmp_path).exit_code == 0
    assert "10,830.00" in (tmp_path / "reports" / "tco-2000-02.html").read_text(encoding="utf-8")


def test_the_terminal_shows_names_as_typed(reported, awkward):
    shown = "".join(tco(command, reported.root).stdout for command in ("solve", "compare"))
    assert [name for name in (*awkward.values(), "<i>backup") if name not in shown] == []


def test_a_month_without_a_run_exits_2_and_lists_the_others(only_published):
    result = tco("report", only_published.root, "--as-of", "2000-05")
    assert (result.exit_code, "2000-01, 2000-02" in result.stderr) == (2, True)


def test_a_folder_without_tables_exits_2_and_stays_empty(tmp_path):
    result = tco("report", tmp_path)
    assert (result.exit_code, "`tco run`" in result.stderr, list(tmp_path.iterdir())) == (2, True, [])


@pytest.mark.parametrize(
    ("harm", "message"), [(Path.unlink, "is missing"), (lambda path: path.write_bytes(b"PAR1"), "is damaged")]
)
def test_a_table_that_cannot_be_read_exits_2(only_published, harm, message):
    harm(only_published.published / "plan.parquet")
    result = tco("report", only_published.root)
    assert (result.exit_code, f"published/plan.parquet: {message}" in result.stderr) == (2, True)
    assert refresh_reports(only_published, [date(2000, 2, 1)]) == []


def test_tables_from_different_runs_are_not_mixed(only_published):
    shutil.copy(RELEASED / "savings.parquet", only_published.published)
    result = tco("report", only_published.root)
    assert (result.exit_code, "published/savings.parquet: is from other runs" in result.stderr) == (2, True)


def test_a_file_that_cannot_be_replaced_exits_1_and_does_not_hold_back_the_other(tmp_path):
    workspace = Workspace(tmp_path)
    shutil.copytree(RELEASED, workspace.published)
    (workspace.reports / "tco-2000-02.html").mkdir(parents=True)
    result = tco("report", tmp_path)
    assert (result.exit_code, "reports/tco-2000-02.html was not written" in result.stderr) == (1, True)
    assert sorted((path.name, path.is_file()) for path in workspace.reports.iterdir()) == [
        ("tco-2000-02.html", False),
        ("tco-2000-02.xlsx", True),
    ]


def test_a_busy_workspace_exits_4(only_published):
    with only_published.writing():
        assert tco("report", only_published.root).exit_code == 4
