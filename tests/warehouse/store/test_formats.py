"""`formats/N.sql` is a dump of a made-up warehouse of format N. A released one is never edited."""

import shutil
from pathlib import Path

import duckdb
import pytest

from schemas.published import ANALYSES, PUBLISHED
from tests.workspaces import buy, in_warehouse, jobs, published, run_without_prefect, snapshot, tco, tco_json
from warehouse.store import database

FORMATS = Path(__file__).parents[1] / "formats"
NEWEST = len(list((database.SQL / "migrations").glob("*.sql")))


def restore(workspace, version):
    """Its one run is as of 2000-02, on a January of 10 tickets that has since left the folder."""
    with duckdb.connect(workspace.database) as db:
        db.execute((FORMATS / f"{version}.sql").read_text(encoding="utf-8"))


@pytest.fixture
def next_format(tmp_path, monkeypatch):
    def release(*scripts):
        monkeypatch.setattr(database, "SQL", shutil.copytree(database.SQL, tmp_path / "sql"))
        for version, script in enumerate(scripts, NEWEST + 1):
            (database.SQL / "migrations" / f"{version:03}_made_up.sql").write_text(script)

    return release


@pytest.mark.parametrize("version", range(1, NEWEST + 1))
def test_a_warehouse_of_every_format_keeps_its_runs_and_can_correct_them(small, version):
    restore(small, version)
    assert tco_json("solve", small.root)["flown_tickets"] == 10
    buy(small, "2000-01", KL=12)
    run_without_prefect(small, "2000-03")
    assert published(small, "tco")["flown_tickets"].to_list() == [12, 12]
    assert in_warehouse(small, "select flown_tickets from run_tco order by 1") == [(10,), (12,), (12,)]


def test_an_older_warehouse_is_read_as_if_migrated_and_migrated_by_the_next_run(small, next_format):
    restore(small, NEWEST)
    next_format("update bsp set tickets = 2 * tickets")
    before = snapshot(small)
    assert tco_json("solve", small.root)["flown_tickets"] == 20
    assert snapshot(small) == before
    run_without_prefect(small)
    assert in_warehouse(small, "select max(version), max(tickets) from migrations, bsp") == [(NEWEST + 1, 20)]


def test_a_migration_that_fails_is_rolled_back_with_those_before_it(small, next_format):
    restore(small, NEWEST)
    next_format("alter table runs add column note varchar", "delete from bsp; select error('made to fail')")
    with pytest.raises(database.WarehouseError, match=f"cannot move to format {NEWEST + 2}"):
        database.transaction(small.database).__enter__()
    assert in_warehouse(small, "select max(version), max(tickets) from migrations, bsp") == [(NEWEST, 10)]
    assert not in_warehouse(small, "from duckdb_columns() where column_name = 'note'")


@pytest.mark.parametrize("command", ["check", "run"])
def test_a_newer_warehouse_is_refused_by_name(small, command):
    restore(small, NEWEST)
    in_warehouse(small, "insert into migrations values (999, 'from the future') returning version")
    before = snapshot(small)
    result = tco(command, small.root)
    assert (result.exit_code, f"{small.database} has format 999" in result.stderr) == (1, True)
    assert snapshot(small) == before


@pytest.mark.parametrize("name", sorted(PUBLISHED.keys() - {"runs", "actuals"}))
def test_the_migrations_store_every_published_column_as_it_is_declared(tmp_path, name):
    """A migration is history, so it cannot follow from the declaration. `runs` and `actuals` are worked out in SQL."""
    table = f"analysis_{name}" if name in ANALYSES else f"run_{name}"
    with database.transaction(tmp_path / "warehouse.duckdb") as db:
        stored = database.frame(db, f"from {table}").schema
    declared = {column: each.unit.dtype for column, each in PUBLISHED[name].columns.items() if not each.joined}
    assert {column: stored.get(column) for column in declared} == declared, f"add a migration for {table}"


@pytest.mark.parametrize("version", range(2, NEWEST + 1))
def test_a_month_that_a_release_published_is_not_taken_for_changed(small, version):
    restore(small, version)
    assert [job.corrects for job in jobs(small, "2000-03")] == [None]
