import csv
import subprocess
import sys
from pathlib import Path

import pytest

from schemas.published import PUBLISHED
from tests.conftest import SHARED
from tests.workspaces import BSP, append, run_without_prefect, snapshot, swap, tco, tco_json, write
from warehouse.workspace import Workspace

PAPER_PLAN = "KL,AMS,1\nKL,AUS,40\nKL,BOG,6\nKL,LON,60\nAF,AMS,49\nCX,BOG,24\nCX,RIO,15\nCX,ZRH,20\n"


def plan_file(folder, rows):
    (folder / "plan.csv").write_text(f"airline,destination,tickets\n{rows}")
    return folder / "plan.csv"


def test_version_and_help():
    assert tco("--version").stdout.startswith("airline-tco 0.")
    assert all(command in tco("--help").stdout for command in ("demo", "init", "check", "solve", "price", "run"))


def test_solve_prints_a_summary_for_a_buyer(paper):
    lines = [" ".join(line.split()) for line in tco("solve", paper.root).stdout.splitlines()]
    assert {"Total cost of ownership 8,623,083.59", "CX volume 4,000,000.00 6% 240,000.00 0.00", "AMS AF 49"} <= set(
        lines
    )


def test_json_has_the_columns_of_the_tco_table_and_the_plan(paper):
    answer = tco_json("solve", paper.root, "--solver", "highs")
    assert answer.keys() >= {*PUBLISHED["tco"].columns, "solve_seconds", "plan"}
    assert (answer["tco"], answer["status"], answer["solver"]) == (8623083.5854, "optimal", "highs")
    assert {
        "airline": "AF",
        "origin": None,
        "destination": "AMS",
        "cabin": None,
        "trip": "return",
        "tickets": 49,
    } in answer["plan"]


def test_price_takes_the_plan_that_solve_gives(paper, tmp_path):
    solved = tco_json("solve", paper.root, "--scenario", "backup_10")
    with (tmp_path / "plan.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, solved["plan"][0])
        writer.writeheader()
        writer.writerows(solved["plan"])
    priced = tco_json("price", paper.root, tmp_path / "plan.csv")
    assert (priced["tco"], priced["broken_rules"]) == (solved["tco"], [])


def test_solve_starts_from_an_earlier_plan_and_writes_the_model(paper, tmp_path):
    swap(paper, "tco.toml", "gap = 0", "time_limit = 1e-9")
    assert tco_json("solve", paper.root)["tco"] > 8623084
    options = "--start", plan_file(tmp_path, PAPER_PLAN), "--write-model", tmp_path / "paper.lp"
    assert tco_json("solve", paper.root, *options)["tco"] == 8623083.5854
    assert "demand(AMS)" in (tmp_path / "paper.lp").read_text()
    assert tco("solve", paper.root, "--start", plan_file(tmp_path, "GONE,AMS,3")).exit_code == 0
    assert tco("solve", paper.root, "--write-model", tmp_path / "paper.txt").exit_code == 2


def test_price_lists_the_rules_that_a_plan_breaks(paper, tmp_path):
    append(paper, "tco.toml", '[policy]\nexclude = ["AF"]')
    result = tco("price", paper.root, plan_file(tmp_path, PAPER_PLAN.lower().replace("zrh,20", "zrh,19")))
    assert result.exit_code == 0
    assert "Breaks exclude: AF gets tickets in AMS" in result.stdout
    assert "Breaks demand: ZRH gets 19 tickets, but has 20 left to buy." in result.stdout


def test_price_refuses_a_plan_that_cannot_be_bought(paper, tmp_path):
    result = tco("price", paper.root, plan_file(tmp_path, "UA,AMS,1\nKL,AMS,1.5\nKL,AUS,1\nKL,AUS,1\n"))
    assert result.exit_code == 2
    assert [line.split(", ", 1)[1].split(":")[0] for line in result.stderr.splitlines()[:-1]] == [
        "row 2, airline",
        "row 3, tickets",
        "row 5, airline",
    ]


def test_check_solve_and_price_write_nothing_and_never_import_prefect(paper, tmp_path):
    write(paper, "bsp/a.csv", f"{BSP}2000-01,KL,AMS,1,15000\n")
    run_without_prefect(paper)
    before = snapshot(paper)
    commands = [["check", paper.root], ["solve", paper.root], ["price", paper.root, plan_file(tmp_path, PAPER_PLAN)]]
    script = f"""
import sys
from flows.cli.main import app
for command in {[list(map(str, command)) for command in commands]}:
    assert not app(command, standalone_mode=False)
assert "prefect" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)
    assert snapshot(paper) == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--as-of", "spring"], "must be a month"),
        (["--solver", "cplex"], "cplex"),
        (["--scenario", "backup"], 'Did you mean "backup_10"?'),
    ],
)
def test_bad_usage_exits_2(paper, arguments, message):
    result = tco("solve", paper.root, *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_folder_that_is_no_workspace_exits_2(tmp_path):
    result = tco("run", tmp_path / "nowhere")
    assert (result.exit_code, "tco init" in result.stderr, list(tmp_path.iterdir())) == (2, True, [])


def test_no_plan_exits_3(paper):
    append(paper, "tco.toml", "[policy]\nmax_airlines = 1\nmin_carriers = 2")
    assert tco("solve", paper.root).exit_code == 3


def test_a_busy_workspace_exits_4(paper):
    run_without_prefect(paper)
    with paper.writing():
        for command, *more in (["run"], ["backfill", "--from", "2000-01", "--to", "2000-02"], ["forget", "a.csv"]):
            result = tco(command, paper.root, *more)
            assert result.exit_code == 4
            assert result.stderr == f"Another run is writing to {paper.root}. Try again when it has finished.\n"


def test_users_text_stays_text_in_the_terminal(paper):
    write(paper, "bsp/a.csv", f"{BSP}2000-01,[/bold]:smile:\x1b[2J,AMS,1,15000\n")
    output = tco("solve", paper.root).stdout
    assert output.count("[/bold]:smile:\\x1b[2J") == 2
    assert "\x1b" not in output


def test_init_writes_templates_that_work_once_filled_in(tmp_path):
    workspace = Workspace(tmp_path / "new")
    assert tco("init", workspace.root).exit_code == 0
    assert tco("check", workspace.root).stderr.count("has no rows") == 3
    append(workspace, "airlines.csv", "KL")
    append(workspace, "demand.csv", ",AMS,,,10,")
    append(workspace, "fares.csv", "KL,,AMS,,,100")
    answer = tco_json("solve", workspace.root)
    assert (answer["tco"], answer["warnings"]) == (1000, [])


@pytest.mark.parametrize("command", ["init", "demo"])
def test_a_workspace_is_never_overwritten(paper, command):
    append(paper, "demand.csv", "HKG,0")
    before = snapshot(paper)
    assert tco(command, paper.root).exit_code == 2
    assert snapshot(paper) == before


def reference_rows():
    expected = SHARED / "cases" / "expected.csv"
    if not expected.exists():
        return [pytest.param(None, marks=pytest.mark.skip(reason="the reference cases in ../shared are not here"))]
    rows = csv.DictReader(expected.read_text().splitlines())
    small = (row for row in rows if row["case"].startswith(("paper", "dft", "orlib_cap7", "orlib_cap1")))
    return [pytest.param(row, id="-".join(list(row.values())[:3])) for row in small]


@pytest.mark.parametrize("solver", ["auto", "highs"])
@pytest.mark.parametrize("row", reference_rows())
def test_solve_meets_the_reference_answers(row, solver):
    folder = SHARED / "cases" / row["case"]
    answer = tco_json("solve", folder, "--as-of", row["as_of"], "--scenario", row["scenario"], "--solver", solver)
    gap = 0 if "gap = 0" in Path(folder, "tco.toml").read_text() else 1e-4
    assert float(row["bound"]) - 0.01 <= answer["tco"] <= float(row["best"]) * (1 + gap) + 0.01
    assert answer["bound"] <= float(row["best"]) + 0.01
    assert answer["status"] == "optimal"
