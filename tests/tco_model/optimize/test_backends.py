import logging
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tco_model import Market, SolverError, SolverOptions, broken_rules, price, solve
from tests.by_eye import case, fare
from tests.hard_cases import endless_case
from tests.workspaces import tco

TOO_LARGE = case(
    *(fare(airline, 100 + place, Market(f"M{number}")) for place, airline in enumerate("ABC") for number in range(700))
)


@pytest.fixture
def log(caplog, monkeypatch):
    monkeypatch.setattr(logging.getLogger("tco_model"), "handlers", [caplog.handler])
    monkeypatch.setattr(logging.getLogger("tco_model"), "propagate", False)
    return caplog


@pytest.fixture
def bundled_licence(monkeypatch):
    monkeypatch.delenv("GRB_LICENSE_FILE", raising=False)
    if any(path.exists() for path in (Path.home() / "gurobi.lic", Path("/opt/gurobi/gurobi.lic"))):
        pytest.skip("this machine has a Gurobi licence of its own")


def test_auto_prefers_gurobi(log):
    assert solve(case(fare("A", 1), fare("B", 2))).solver == "gurobi"
    assert not log.messages


@pytest.mark.usefixtures("bundled_licence")
def test_auto_falls_back_in_one_line_when_the_model_is_too_large(log):
    solution = solve(TOO_LARGE)
    assert (solution.solver, solution.tco) == ("highs", 700 * 10 * 100)
    [line] = log.messages
    assert "too large for Gurobi's licence" in line


@pytest.mark.usefixtures("bundled_licence")
def test_gurobi_by_name_does_not_fall_back():
    with pytest.raises(SolverError, match="too large"):
        solve(TOO_LARGE, SolverOptions(backend="gurobi"))


def test_without_a_licence_auto_falls_back_and_gurobi_fails(paper, tmp_path, monkeypatch):
    (tmp_path / "gurobi.lic").write_text("not a licence\n")
    monkeypatch.setenv("GRB_LICENSE_FILE", str(tmp_path / "gurobi.lic"))
    auto, named = tco("solve", paper.root), tco("solve", paper.root, "--solver", "gurobi")
    assert (auto.exit_code, named.exit_code) == (0, 1)
    assert "HiGHS" in auto.stdout
    assert [line.startswith("Gurobi has no usable licence") for line in auto.stderr.splitlines()] == [True]


EVERY_WAY = pytest.mark.parametrize(("backend", "markets"), [("highs", 40), ("highs", 90), ("gurobi", 40)])


@EVERY_WAY
def test_a_time_limit_gives_the_best_plan_so_far_and_its_bound(backend, markets):
    year = endless_case(markets)
    solution = solve(year, SolverOptions(backend=backend, gap=0, time_limit=2))
    assert solution.status == "time_limit"
    assert not broken_rules(year, solution.plan)
    assert solution.priced.gross * 0.89 < solution.bound < solution.tco == price(year, solution.plan).tco


@EVERY_WAY
def test_ctrl_c_stops_a_solve(backend, markets):
    script = f"""
import signal, tco_model, tests.hard_cases
signal.signal(signal.SIGINT, signal.default_int_handler)
year = tests.hard_cases.endless_case({markets})
try:
    print("solving", flush=True)
    tco_model.solve(year, tco_model.SolverOptions(backend={backend!r}, gap=0))
except KeyboardInterrupt:
    print("stopped")
"""
    root = Path(__file__).parents[3]
    with subprocess.Popen([sys.executable, "-c", script], cwd=root, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline() == "solving\n"
            time.sleep(1.5)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60)[0].endswith("stopped\n")
            assert process.returncode == 0
        finally:
            process.kill()
