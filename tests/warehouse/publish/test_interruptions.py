"""A publication that is stopped before each of its steps in turn, in a process of its own."""

import errno
import multiprocessing
import os
import resource
import shutil
import signal
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import polars as pl
import pytest

from schemas.published import ANALYSES, PUBLISHED
from tests.workspaces import append, buy, in_warehouse, jobs, published, run_without_prefect, solved, tco, write
from warehouse import store
from warehouse.publish import publication, publish, sole_writer
from warehouse.store import WarehouseError
from warehouse.workspace import Workspace

STEPS = {
    store: ["load_files"],
    publication: ["record", "audit", "draft", "_move_into_place"],
    Path: ["replace", "rmdir"],
}
CLEAR_ERROR = 3


def kill():
    os.kill(os.getpid(), signal.SIGKILL)


def fill_the_disk():
    """From here on the operating system refuses every byte written to a file, and a rename fails too."""
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))

    def refuse(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    os.replace = refuse


def publish_until(workspace, run, last_step, mishap):
    taken, transaction = count(), store.transaction

    def step():
        if next(taken) == last_step:
            mishap()

    def watched(function):
        return lambda *arguments: step() or function(*arguments)

    @contextmanager
    def with_watched_commit(path):
        with transaction(path) as db:
            yield db
            step()

    with sole_writer(workspace):
        store.transaction = with_watched_commit
        for owner, names in STEPS.items():
            for name in names:
                setattr(owner, name, watched(getattr(owner, name)))
        try:
            publish(workspace, run.job.inputs, [run])
        except WarehouseError:
            os._exit(CLEAR_ERROR)
    os._exit(0)


def exit_code_of(*arguments):
    processes = multiprocessing.get_context("forkserver")
    processes.set_forkserver_preload([__name__, "pyarrow.parquet"])
    process = processes.Process(target=publish_until, args=arguments, daemon=True)
    process.start()
    process.join(timeout=120)  # a fork hangs if importing the product has started polars' threads
    assert not process.is_alive()
    return process.exitcode


def run_ids(workspace):
    """Reads every file whole."""
    ids = {table: set(published(workspace, table)["run_id"]) for table in PUBLISHED}
    return {table: ids[table] for table in PUBLISHED if table not in ANALYSES}


@pytest.mark.parametrize(("mishap", "exit_code"), [(kill, -signal.SIGKILL), (fill_the_disk, CLEAR_ERROR)])
def test_after_a_mishap_at_any_step_the_next_command_leaves_all_tables_of_one_run(small, tmp_path, mishap, exit_code):
    write(small, "airlines.csv", "airline,alliance\nKL,A\n")  # so that every table has rows, SN is estimated
    write(small, "fares.csv", "airline,destination,price\nKL,LON,100\n")
    append(small, "tco.toml", "[estimates]\nfrom_history = true")
    buy(small, "2000-02", KL=10, SN=1)
    run_without_prefect(small)
    old = published(small, "runs")["run_id"].item()
    buy(small, "2000-02", KL=11, SN=1)
    new = solved(*jobs(small))

    outcomes, were_mixed = [], False
    for step in count():
        copy = Workspace(shutil.copytree(small.root, tmp_path / str(step)))
        if (code := exit_code_of(copy, new, step, mishap)) == 0:
            break
        assert code == exit_code
        were_mixed |= len(set().union(*run_ids(copy).values())) > 1
        with sole_writer(copy):
            [(newest,)] = in_warehouse(copy, "select arg_max(run_id, sequence) from runs")
        assert run_ids(copy) == {table: {newest} for table in PUBLISHED if table not in ANALYSES}
        assert (len(list(copy.published.iterdir())), list(copy.drafts.iterdir())) == (len(PUBLISHED), [])
        outcomes.append(newest)

    undone = outcomes.count(old)
    assert outcomes == [old] * undone + [new.run_id] * (len(outcomes) - undone)
    assert (undone, were_mixed) == (len(PUBLISHED) + 4, True)
    assert len(outcomes) - undone >= len(PUBLISHED)


@pytest.mark.parametrize("mishap", [kill, fill_the_disk])
@pytest.mark.parametrize("step", [0, 2])
def test_an_interrupted_first_run_does_not_stand_in_the_way_of_the_next(small, step, mishap):
    assert exit_code_of(small, solved(*jobs(small)), step, mishap) != 0
    run_without_prefect(small)
    assert published(small, "tco")["tco"].to_list() == [10800]


def test_even_a_command_that_meets_bad_input_finishes_the_publication(small):
    run_without_prefect(small)
    new = solved(*jobs(small))
    exit_code_of(small, new, len(PUBLISHED) + 7, kill)
    assert pl.read_parquet(small.published / "tco.parquet")["run_id"].item() != new.run_id
    assert "was interrupted" in tco("check", small.root).stdout

    append(small, "fares.csv", "KL,LON,cheap")
    assert tco("run", small.root).exit_code == 2
    assert set().union(*run_ids(small).values()) == {new.run_id}
