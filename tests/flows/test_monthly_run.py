import os
import socket
import subprocess
import sys
from datetime import date
from decimal import Decimal
from pathlib import Path
from uuid import UUID

import polars as pl
import pytest

from tests.workspaces import append, published, tco
from warehouse.workspace import Workspace

TCO = Path(sys.executable).with_name("tco")


def used(workspace, table, *columns):
    return {row[0]: row[1:] for row in published(workspace, table).filter(pl.col("gross") > 0).select(columns).rows()}


def in_own_process(*arguments, **environment):
    quiet = ("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "PREFECT_SERVER_LOGGING_LEVEL")
    environment |= {name: value for name, value in os.environ.items() if name not in (*quiet, *environment)}
    return subprocess.run([TCO, *arguments], env=environment, capture_output=True, text=True, timeout=400)


@pytest.mark.usefixtures("prefect_server")
@pytest.mark.parametrize("solver", ["gurobi", "highs"])
def test_a_run_publishes_the_papers_tables(paper, solver):
    assert tco("run", paper.root, "--solver", solver).exit_code == 0

    [total] = published(paper, "tco").to_dicts()
    assert (round(total["tco"], 2), total["status"], total["solver"]) == (Decimal("8623083.59"), "optimal", solver)
    assert set(published(paper, "plan").select("airline", "destination", "planned_tickets", "share_pct").rows()) == {
        ("KL", "AMS", 1, 2),
        ("AF", "AMS", 49, 98),
        ("KL", "AUS", 40, 100),
        ("KL", "BOG", 6, 20),
        ("CX", "BOG", 24, 80),
        ("KL", "LON", 60, 100),
        ("CX", "RIO", 15, 100),
        ("CX", "ZRH", 20, 100),
    }
    assert used(
        paper, "airlines", "airline", "gross", "share_discount", "airline_discount", "net_of_airline_discounts"
    ) == {
        "KL": (6_855_000, 1_200_000, 534_000, 5_121_000),
        "AF": (441_000, 13_230, 0, 427_770),
        "CX": (4_000_000, 0, 240_000, 3_760_000),
    }
    assert used(paper, "alliances", "alliance", "net_of_airline_discounts", "alliance_discount", "paid") == {
        "CXA": (3_760_000, 0, 3_760_000),
        "ALL2": (5_121_000, 102_420, 5_018_580),
        "ALL1": (427_770, 0, 427_770),
    }


@pytest.mark.usefixtures("prefect_server")
def test_a_year_of_real_tickets_is_settled_and_the_next_one_planned(shared_case):
    workspace = shared_case("dft_2011")
    assert tco("run", workspace.root).exit_code == 0
    settled, planned = published(workspace, "tco").to_dicts()
    assert (settled["year_start"], settled["as_of"]) == (date(2011, 1, 1), date(2012, 1, 1))
    assert (settled["flown_tickets"], settled["gross"]) == (2955, Decimal("1399963.85"))
    assert round(settled["tco"], 2) == Decimal("1365751.99")
    assert (planned["year_start"], planned["planned_tickets"]) == (date(2012, 1, 1), 2955)


@pytest.mark.usefixtures("prefect_server")
def test_a_run_without_a_plan_exits_3_and_publishes_nothing(paper):
    append(paper, "tco.toml", "[policy]\nmax_airlines = 1\nmin_carriers = 2")
    assert tco("run", paper.root).exit_code == 3
    assert not paper.published.exists()


def test_a_run_uses_the_users_server(paper, prefect_server):
    from prefect import get_client

    result = in_own_process("run", paper.root, PREFECT_API_URL=prefect_server)
    assert (result.returncode, "temporary" in result.stderr) == (0, False)
    with get_client(sync_client=True) as client:
        assert client.read_flow_run(UUID(published(paper, "runs")["run_id"].item())).state.is_completed()


def test_a_server_that_does_not_answer_is_one_clear_line(paper):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        result = in_own_process("run", paper.root, PREFECT_API_URL=f"http://127.0.0.1:{ours.getsockname()[1]}/api")
    assert (result.returncode, "Traceback" in result.stderr) == (1, False)
    assert "does not answer" in result.stderr


def test_the_demo_runs_on_a_temporary_server(tmp_path):
    result = in_own_process("demo", tmp_path / "demo", PREFECT_HOME=str(tmp_path / "prefect"))
    assert (result.returncode, "Traceback" in result.stderr) == (0, False)
    assert "temporary Prefect server" in result.stderr
    assert str(tmp_path / "demo" / "published" / "tco.parquet") in result.stdout
    assert published(Workspace(tmp_path / "demo"), "tco").height
