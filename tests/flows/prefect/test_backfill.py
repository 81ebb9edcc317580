import os
import shutil
import signal
import subprocess
import sys
from contextlib import ExitStack

import pytest

from tests.workspaces import (
    append,
    buy,
    figures,
    in_own_process,
    in_warehouse,
    published,
    read_until,
    run_without_prefect,
    start_tco,
    swap,
    tco,
    wait_for,
    write_small,
)
from warehouse.workspace import Workspace

MONTHS = ("2000-11", "2000-12", "2001-01", "2001-02")
RANGE = ("--from", MONTHS[0], "--to", MONTHS[-1])
BOUGHT = {"2000-10": {"KL": 70}, "2000-11": {"KL": 9, "SN": 4}, "2000-12": {"SN": 11}, "2001-01": {"KL": 8}}


@pytest.fixture(scope="module")
def month_by_month(tmp_path_factory):
    """The tables after four runs across a year's end, with each extract arriving just before its run."""
    workspace = write_small(Workspace(tmp_path_factory.mktemp("monthly")))
    for month, tickets in BOUGHT.items():
        buy(workspace, month, **tickets)
        run_without_prefect(workspace)
    return figures(workspace)


@pytest.fixture
def backlog(small):
    for month, tickets in BOUGHT.items():
        buy(small, month, **tickets)
    return small


def test_a_killed_backfill_resumes_and_gives_the_tables_of_monthly_runs(backlog, month_by_month, prefect_server):
    with start_tco("backfill", backlog.root, *RANGE, PREFECT_API_URL=prefect_server) as process:
        assert read_until(process, "Published") == "Published 2000-11 (1 of 4)\n"
        process.send_signal(signal.SIGSTOP)
        assert tco("run", backlog.root).exit_code == 4
        process.kill()
    first = published(backlog, "runs")["run_id"][0]

    assert tco("backfill", backlog.root, *RANGE).exit_code == 0
    assert figures(backlog) == month_by_month
    assert published(backlog, "runs")["run_id"][0] == first

    shutil.rmtree(backlog.published)
    assert "4 of the 4 months are up to date" in tco("backfill", backlog.root, *RANGE).stderr
    assert figures(backlog) == month_by_month
    assert in_warehouse(backlog, "select count(distinct run_id) from runs") == [(4,)]


@pytest.mark.usefixtures("prefect_server")
def test_edited_fares_reach_an_earlier_month_only_through_a_backfill(small):
    run_without_prefect(small, "2000-01")
    swap(small, "fares.csv", "SN,LON,95", "SN,LON,50")
    assert tco("run", small.root, "--as-of", "2000-02").exit_code == 0
    assert published(small, "tco")["tco"].to_list() == [10800, 6000]
    assert "1 of the 2 months are up" in tco("backfill", small.root, "--from", "2000-01", "--to", "2000-02").stderr
    assert published(small, "tco")["tco"].to_list() == [6000, 6000]


def test_a_range_that_runs_backwards_exits_2(small):
    assert tco("backfill", small.root, "--from", "2000-02", "--to", "2000-01").exit_code == 2


@pytest.fixture
def cluster(loopback_only, tmp_path):
    """A scheduler and two workers, each a process of its own. Yields a client, and the workers by name."""
    from distributed import Client
    from distributed.comm.inproc import global_manager

    global_manager._ip = "127.0.0.1"
    preset = "import distributed.comm.inproc as inproc; inproc.global_manager._ip = '127.0.0.1'"
    file = tmp_path / "scheduler.json"
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-c", f"{preset}; from dask.cli import run_cli; run_cli()", *arguments]
            command += ["--scheduler-file", file, "--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0"]
            process = subprocess.Popen([*command, "--no-dashboard"], env=os.environ | loopback_only)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0")
        workers = {name: start("worker", "--name", name, "--nthreads", "1", "--no-nanny") for name in "ab"}
        wait_for(file.exists)
        client = stack.enter_context(Client(scheduler_file=str(file), set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        yield client, workers


def test_a_backfill_on_dask_outlives_a_killed_worker(backlog, month_by_month, prefect_server, cluster, loopback_only):
    client, workers = cluster
    append(backlog, "tco.toml", f'[run]\ndask = "{client.scheduler.address}"')
    with start_tco("backfill", backlog.root, *RANGE, PREFECT_API_URL=prefect_server, **loopback_only) as process:
        read_until(process, "months are up to date")
        busy = wait_for(lambda: next((worker for worker, tasks in client.processing().items() if tasks), None))
        workers[client.scheduler_info()["workers"][busy]["name"]].kill()
        _, progress = process.communicate(timeout=400)
    assert process.returncode == 0, progress
    assert len(client.nthreads()) == 1
    assert figures(backlog) == month_by_month


def test_one_setting_starts_a_dask_cluster_that_keeps_to_loopback(small, prefect_server, loopback_only):
    append(small, "tco.toml", '[run]\ndask = "local"')
    result = in_own_process("run", small.root, PREFECT_API_URL=prefect_server, **loopback_only)
    assert (result.returncode, "Traceback" in result.stderr) == (0, False), result.stderr
    assert published(small, "tco")["tco"].to_list() == [10800]
