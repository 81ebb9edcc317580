import re
from datetime import date
from decimal import Decimal
from pathlib import Path

import duckdb
import pyarrow.parquet as pq
import pytest

from schemas.problems import BadInputError
from schemas.published import PUBLISHED
from tests.workspaces import BSP, append, published, run_without_prefect, snapshot, swap, tco, write
from warehouse.results import publish
from warehouse.store.database import WarehouseError


def test_each_table_holds_the_newest_run_of_every_month(paper):
    write(paper, "bsp/a.csv", f"{BSP}2000-01,KL,AMS,1,15000\n")
    run_without_prefect(paper, "2000-01")
    run_without_prefect(paper, "2000-02")
    swap(paper, "tco.toml", "agency_fee = 20000", "agency_fee = 21000")
    run_without_prefect(paper, "2000-02")

    runs, totals = published(paper, "runs"), published(paper, "tco")
    assert totals.select("as_of", "tco").rows() == [
        (date(2000, 1, 1), Decimal("8623083.5854")),
        (date(2000, 2, 1), Decimal("8624083.5854")),
    ]
    assert runs["input_digest"].n_unique() == 2
    for table in PUBLISHED.keys() - {"quality"}:
        assert set(published(paper, table)["run_id"]) == set(runs["run_id"])
    with duckdb.connect(paper.database) as db:
        assert db.sql("select count(*) from runs").fetchall() == [(3,)]


def test_tiers_show_what_has_accrued_and_what_is_expected(paper):
    write(paper, "bsp/a.csv", f"{BSP}2000-01,KL,AUS,3,450000\n2000-01,DL,AUS,1,130000\n")
    run_without_prefect(paper)
    [tier] = published(paper, "tiers").filter(ladder="KL share of AUS").to_dicts()
    expected = {
        "unit": "tickets",
        "volume_flown": 3,
        "volume_planned": 36,
        "share_pct": Decimal("97.5"),
        "headroom": 11,
    }
    expected |= {"tier_so_far": 1, "tier": 1, "rebate_accrued": 90000, "rebate_expected": 1170000, "to_next_tier": None}
    assert {name: tier[name] for name in expected} == expected


def test_quality_says_where_each_warning_comes_from(paper):
    write(paper, "bsp/a.csv", f"{BSP}2000-01,KL,HKG,1,9\n2000-01,O'Neil; --,AMS,1,9\n")
    run_without_prefect(paper)
    assert published(paper, "quality").select("file", "row", "kind").rows() == [
        ("input/bsp/a.csv", 3, "unknown_airline"),
        ("input/bsp/a.csv", 2, "unplanned_market"),
    ]
    assert "O'Neil; --" in published(paper, "airlines")["airline"]


def test_the_files_fit_the_profile_that_bi_tools_read(paper):
    files = run_without_prefect(paper)
    assert sorted(paper.published.iterdir()) == sorted(files)
    allowed = {"string", "int64", "bool", "double", "date32[day]", "timestamp[us]", "decimal128(18, 4)"}
    for path in files:
        file = pq.ParquetFile(path)
        assert file.metadata.format_version == "1.0"
        assert {str(field.type) for field in file.schema_arrow} <= allowed
        assert file.schema_arrow.names == list(PUBLISHED[path.stem].columns)
        assert all(
            file.metadata.row_group(group).column(0).compression == "SNAPPY" for group in range(file.num_row_groups)
        )


def test_the_manual_lists_every_published_column():
    manual = (Path(__file__).parents[2] / "docs" / "output.md").read_text(encoding="utf-8")
    assert {column for table in PUBLISHED.values() for column in table.columns} <= set(re.findall(r"`(\w+)`", manual))


@pytest.mark.parametrize(
    ("table", "column"), [("tco", "tco"), ("plan", "paid"), ("tiers", "rebate_expected"), ("tco", "flown_tickets")]
)
def test_a_failed_audit_publishes_nothing(paper, monkeypatch, table, column):
    run_without_prefect(paper)
    before = {path: path.read_bytes() for path in paper.published.iterdir()}
    honest = publish.result_tables

    def miscounted(answer):
        tables = honest(answer)
        tables[table][0][column] += 1 if column == "flown_tickets" else Decimal("0.01")
        return tables

    monkeypatch.setattr(publish, "result_tables", miscounted)
    with pytest.raises(WarehouseError, match="audit"):
        run_without_prefect(paper)
    assert {path: path.read_bytes() for path in paper.published.iterdir()} == before


def test_input_that_fails_late_leaves_no_warehouse(paper):
    with pytest.raises(BadInputError):
        run_without_prefect(paper, "1999-01")
    assert not paper.database.exists()


def test_bad_input_changes_nothing(paper):
    run_without_prefect(paper)
    append(paper, "fares.csv", "UA,AMS,cheap")
    before = snapshot(paper)
    assert tco("run", paper.root).exit_code == 2
    assert snapshot(paper) == before


def test_a_newer_warehouse_is_refused_by_name(paper):
    run_without_prefect(paper)
    with duckdb.connect(paper.database) as db:
        db.execute("insert into migrations values (999, 'from the future')")
    result = tco("check", paper.root)
    assert (result.exit_code, "format 999" in result.stderr) == (1, True)
