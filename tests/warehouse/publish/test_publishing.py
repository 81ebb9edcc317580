from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

import duckdb
import polars as pl
import pytest

from schemas.problems import BadInputError
from schemas.published import ANALYSES, POLICIES, PUBLISHED
from tests.workspaces import (
    BSP,
    append,
    buy,
    in_warehouse,
    jobs,
    published,
    run_without_prefect,
    snapshot,
    solved,
    swap,
    tco,
    write,
)
from warehouse.present.terminal import as_markdown, detail
from warehouse.publish import publish
from warehouse.publish import runs as record
from warehouse.store import WarehouseError


def test_each_table_holds_the_newest_run_of_every_month(paper):
    write(paper, "bsp/a.csv", f"{BSP}2000-01,KL,AMS,1,15000\n")
    run_without_prefect(paper, "2000-01")
    run_without_prefect(paper, "2000-02")
    swap(paper, "tco.toml", "agency_fee = 20000", "agency_fee = 21000")
    run_without_prefect(paper, "2000-02")

    runs, totals = published(paper, "runs"), published(paper, "tco").filter(scenario="base")
    assert totals.select("as_of", "tco").rows() == [
        (date(2000, 1, 1), Decimal("8623083.5854")),
        (date(2000, 2, 1), Decimal("8624083.5854")),
    ]
    assert runs["input_digest"].n_unique() == 2
    for table in PUBLISHED.keys() - {"quality", "actuals", "estimates", "reconciliation", *ANALYSES}:
        assert set(published(paper, table)["run_id"]) == set(runs["run_id"])
    with duckdb.connect(paper.database) as db:
        assert db.sql("select count(*) from runs").fetchall() == [(3,)]


def test_tiers_show_what_has_accrued_and_what_is_expected(paper):
    write(paper, "bsp/a.csv", f"{BSP}2000-01,KL,AUS,3,450000\n2000-01,DL,AUS,1,130000\n")
    run_without_prefect(paper)
    [tier] = published(paper, "tiers").filter(scenario="base", ladder="KL share of AUS").to_dicts()
    expected = {
        "unit": "tickets",
        "volume_flown": 3,
        "volume_planned": 36,
        "share_pct": Decimal("97.5"),
        "headroom": 11,
    }
    expected |= {"tier_so_far": 1, "tier": 1, "rebate_accrued": 90000, "rebate_expected": 1170000, "to_next_tier": None}
    assert {name: tier[name] for name in expected} == expected


def test_a_tier_that_the_plan_needs_and_the_pace_misses_is_at_risk(small):
    buy(small, "2000-01", KL=7, SN=3)
    buy(small, "2000-02", KL=8, SN=2)
    for month in ("2000-01", "2000-02", "2000-03"):
        run_without_prefect(small, month)
    assert published(small, "tiers").select(
        "tier", "volume_at_pace", "tier_at_pace", "rebate_at_pace", "at_risk"
    ).rows() == [
        (1, None, None, None, False),
        (1, 8400, 0, 0, True),
        (1, 9000, 1, 900, False),
    ]


def test_the_savings_of_the_papers_midyear_example(shared_case):
    workspace = shared_case("paper_midyear")
    run_without_prefect(workspace)
    [savings] = published(workspace, "savings").to_dicts()
    assert savings["baseline_source"] == "table"
    assert [f"{savings[policy]:,.2f}" for policy in POLICIES] == [
        "12,101,801.20",
        "11,888,417.80",
        "9,243,569.07",
        "8,894,258.18",
    ]


@pytest.mark.parametrize(("margin", "doubted"), [(49, False), (50, True)])
def test_the_summary_says_when_what_was_missed_is_within_the_solvers_margin(small, margin, doubted):
    buy(small, "2000-01", KL=5, SN=10)
    [answer] = solved(*jobs(small)).answers
    assert answer.savings.missed.total == 50
    unsure = replace(answer, savings=replace(answer.savings, solver_margin=Fraction(margin)))
    assert ("may be nothing" in as_markdown(detail(unsure))) == doubted


def test_actuals_are_judged_by_the_plan_first_issued_for_their_month(small):
    run_without_prefect(small, "2000-01")
    swap(small, "fares.csv", "SN,LON,95", "SN,LON,50")
    swap(small, "demand.csv", "LON", "Lon")
    run_without_prefect(small, "2000-01")
    buy(small, "2000-01", KL=1, SN=2)
    buy(small, "2000-02", SN=5)
    buy(small, "2000-03", KL=4)
    run_without_prefect(small, "2000-03")
    run_without_prefect(small, "2000-04")

    actuals = published(small, "actuals")
    columns = (
        pl.col("month", "plan_as_of").dt.month(),
        "airline",
        "tickets",
        "amount",
        "share_pct",
        "planned_share_pct",
    )
    assert actuals.select(columns).rows() == [
        (1, 1, "KL", 1, 100, Decimal("33.3333"), 100),
        (1, 1, "SN", 2, 190, Decimal("66.6667"), 0),
        (2, 1, "KL", 0, 0, 0, 100),
        (2, 1, "SN", 5, 475, 100, 0),
        (3, 3, "KL", 4, 400, 100, 0),
        (3, 3, "SN", 0, 0, 0, 100),
    ]
    assert set(actuals["as_of"]) == {date(2000, 4, 1)}


def test_quality_says_where_each_warning_comes_from(paper):
    write(paper, "bsp/a.csv", f"{BSP}2000-01,KL,HKG,1,9\n2000-01,O'Neil; --,AMS,1,9\n")
    run_without_prefect(paper)
    assert published(paper, "quality").select("file", "row", "kind").rows() == [
        ("input/bsp/a.csv", 3, "unknown_airline"),
        ("input/bsp/a.csv", 2, "unplanned_market"),
    ]
    assert "O'Neil; --" in published(paper, "airlines")["airline"]


def test_a_failed_audit_publishes_nothing(paper, monkeypatch):
    write(paper, "bsp/a.csv", f"{BSP}2000-01,KL,AMS,1,15000\n")
    run_without_prefect(paper)
    before, honest = {path: path.read_bytes() for path in paper.published.iterdir()}, record.result_tables
    [job], cent = jobs(paper), Decimal("0.01")
    run = solved(job)
    del run.answers[1:]

    for table, column, error, audit in (
        ("tco", "tco", cent, "savings_add_up"),
        ("tco", "time_cost", cent, "tco_adds_up"),
        ("tco", "flown_tickets", 1, "details_add_up"),
        ("plan", "paid", cent, "details_add_up"),
        ("tiers", "rebate_expected", cent, "details_add_up"),
        ("plan", "planned_tickets", 1, "demand_is_met"),
        ("demand", "tickets", 1, "demand_is_met"),
        ("plan", "flown_amount", cent, "flown_equals_the_files"),
        ("actuals", "amount", cent, "flown_equals_the_files"),
        ("actuals", "tickets", 1, "flown_equals_the_files"),
        ("savings", "missed_soft", cent, "savings_add_up"),
    ):
        miscounted = honest(run.answers[0])
        miscounted[table][0][column] += error
        monkeypatch.setattr(record, "result_tables", lambda _, tables=miscounted: tables)
        with pytest.raises(WarehouseError, match=f"the audit {audit} failed"):
            publish(paper, job.inputs, [run])
        assert {path: path.read_bytes() for path in paper.published.iterdir()} == before
    assert in_warehouse(paper, "select count(*) from runs") == [(1,)]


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
