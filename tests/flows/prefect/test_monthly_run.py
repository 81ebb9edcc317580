import socket
from collections import Counter
from datetime import date
from decimal import Decimal
from uuid import UUID

import polars as pl
import pytest

from tests.workspaces import append, buy, in_own_process, published, tco
from warehouse.ingest import table_file
from warehouse.workspace import Workspace


def used(workspace, table, *columns):
    rows = published(workspace, table).filter(pl.col("gross") > 0, scenario="base")
    return {row[0]: row[1:] for row in rows.select(columns).rows()}


@pytest.mark.usefixtures("prefect_server")
@pytest.mark.parametrize("solver", ["gurobi", "highs"])
def test_a_run_publishes_the_papers_tables(paper, solver):
    assert tco("run", paper.root, "--solver", solver).exit_code == 0

    backup, total = published(paper, "tco").to_dicts()
    assert (round(backup["tco"], 2), backup["markets_changed"]) == (Decimal("8778041.76"), 5)
    assert (round(total["tco"], 2), total["status"], total["solver"]) == (Decimal("8623083.59"), "optimal", solver)
    plan = published(paper, "plan").filter(scenario="base")
    assert set(plan.select("airline", "destination", "planned_tickets", "share_pct").rows()) == {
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
    for name, total in (("tco-2012-01-settled", "1,365,751.99"), ("tco-2012-01", "1,365,752")):
        assert total in (workspace.reports / f"{name}.html").read_text(encoding="utf-8")
    settled, planned = published(workspace, "tco").to_dicts()
    assert (settled["year_start"], settled["as_of"]) == (date(2011, 1, 1), date(2012, 1, 1))
    assert (settled["flown_tickets"], settled["gross"]) == (2955, Decimal("1399963.85"))
    assert round(settled["tco"], 2) == Decimal("1365751.99")
    assert (planned["year_start"], planned["planned_tickets"]) == (date(2012, 1, 1), 2955)
    savings = published(workspace, "savings").row(0, named=True)
    assert (savings["baseline_source"], savings["realised"], savings["still_open"]) == ("this_year", 0, 0)
    assert abs(savings["missed"] - 92_298) <= savings["solver_margin"] + 1 <= savings["hindsight"] / 10_000 + 1


@pytest.mark.usefixtures("prefect_server")
def test_a_run_without_a_plan_exits_3_and_publishes_nothing(paper):
    append(paper, "tco.toml", "[policy]\nmax_airlines = 1\nmin_carriers = 2")
    assert tco("run", paper.root).exit_code == 3
    assert not paper.published.exists()


@pytest.mark.usefixtures("prefect_server")
def test_a_report_that_cannot_be_written_does_not_lose_the_run(small):
    (small.reports / "tco-2000-01.xlsx").mkdir(parents=True)
    result = tco("run", small.root)
    assert (result.exit_code, published(small, "tco")["tco"].to_list()) == (0, [10800])
    assert "reports/tco-2000-01.xlsx was not written" in result.stderr
    assert (str(small.reports / "tco-2000-01.html") in result.stdout, ".xlsx" in result.stdout) == (True, False)


def test_a_run_leaves_its_summary_as_an_artifact_in_which_users_text_is_code(small, prefect_server):
    from prefect import get_client

    buy(small, "2000-01", SN=10)
    append(small, "bsp/2000-01.csv", "2000-01,```<img src=x>[a](b),LON,1,95")
    assert "Still open" in tco("run", small.root).stdout
    flow_run_id = UUID(published(small, "runs")["flow_run_id"].item())
    with get_client(sync_client=True) as client:
        [artifact] = [each for each in client.read_artifacts() if each.flow_run_id == flow_run_id]
    assert artifact.key == "airline-tco-2000-02"
    assert all(words in artifact.data for words in ("Total cost of ownership", "Still open", "```<img src=x>[a](b)"))
    assert all(line.startswith("    ") for line in artifact.data.splitlines())


def test_a_run_uses_the_users_server(paper, prefect_server):
    from prefect import get_client

    result = in_own_process("run", paper.root, PREFECT_API_URL=prefect_server)
    assert (result.returncode, "temporary" in result.stderr) == (0, False)
    with get_client(sync_client=True) as client:
        assert client.read_flow_run(UUID(published(paper, "runs")["flow_run_id"].item())).state.is_completed()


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
    assert "made up" in result.stdout

    demo = Workspace(tmp_path / "demo")
    assert all(path.read_text().startswith("# Made-up") for path in (demo.settings, *demo.input.rglob("*.csv")))
    assert (published(demo, "airlines")["airline"].n_unique(), published(demo, "plan")["destination"].n_unique()) == (
        30,
        50,
    )
    reports = {demo.reports / f"tco-2026-0{month}.{suffix}" for month in (6, 7) for suffix in ("html", "xlsx")}
    assert reports <= {*demo.reports.iterdir()}
    assert str(demo.reports / "tco-2026-07.html") in result.stdout
    savings = published(demo, "savings").row(-1, named=True)
    assert (savings["as_of"], savings["baseline_source"]) == (date(2026, 7, 1), "previous_year")
    assert min(savings["realised"], savings["still_open"], savings["missed"]) > 0
    assert published(demo, "tiers")["at_risk"].any()
    assert published(demo, "quality").is_empty()


@pytest.mark.usefixtures("prefect_server")
def test_a_run_reads_each_file_once_and_so_does_its_flow_alone(small, monkeypatch):
    from flows.monthly import monthly_run

    buy(small, "2000-01", KL=10)
    read, honest = [], table_file.read_bytes
    monkeypatch.setattr(table_file, "read_bytes", lambda path, *more: read.append(path.name) or honest(path, *more))
    assert "Gross fares" in tco("run", small.root, "--verbose").stdout
    assert "Gross fares" not in tco("run", small.root).stdout
    assert monthly_run(small.root, "2000-02", "highs").runs[0].answers[0].solution.solver == "highs"
    assert Counter(read) == dict.fromkeys(
        ["airlines.csv", "demand.csv", "fares.csv", "discounts.csv", "2000-01.csv"], 3
    )


@pytest.mark.usefixtures("prefect_server")
def test_which_solver_ran_and_why_is_one_line(paper, tmp_path, monkeypatch):
    (tmp_path / "gurobi.lic").write_text("not a licence\n")
    monkeypatch.setenv("GRB_LICENSE_FILE", str(tmp_path / "gurobi.lic"))
    lines = [line for line in tco("run", paper.root).output.splitlines() if "HiGHS" in line or "Gurobi" in line]
    assert lines == ["Solved by HiGHS, as Gurobi has no usable licence."]
