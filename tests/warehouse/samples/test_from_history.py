from datetime import date
from decimal import Decimal

import polars as pl

from tests.warehouse.ledger.ledgers import HEADER, export
from tests.workspaces import case_of, published, run_without_prefect, tco, write
from warehouse.workspace import Workspace

HISTORY = [
    f",2026-{month:02}-15,Sale,{airline},BRU,LON,{fare}"
    for month in range(1, 11)
    for airline, fare in (("KL", 100), ("SN", 300))
]


def test_the_real_export_runs_with_no_editing(shared, tmp_path, prefect_server):
    workspace = Workspace(tmp_path / "dft")
    assert tco("init", workspace.root, "--from", shared / "data/dft-flights-2011.csv").exit_code == 0
    result = tco("run", workspace.root)
    assert "2,955 tickets and GBP 1,399,963.85" in result.stdout

    totals = published(workspace, "reconciliation").select(pl.sum("rows", "amount", "counted_tickets"))
    assert totals.row(0) == (2955, Decimal("1399963.85"), 2955)
    year = {"year_start": date(2011, 1, 1)}
    assert published(workspace, "tco").filter(**year)["tco"].item() == Decimal("1399963.85")
    missed = published(workspace, "savings").filter(**year)["missed"].item()
    assert 0 < missed < 14_000
    assert f"{missed:,.2f}" in result.stdout

    route = {"subject": "fare", "origin": "ABERDEEN", "destination": "SOUTHAMPTON", "cabin": "ECONOMY"}
    fares = published(workspace, "estimates").filter(**year, **route).sort("trip", "airline")
    assert fares["tickets_seen"].to_list() == [16, 2, 48, 1]
    eastern, flybe = fares.head(2).to_dicts()
    assert flybe["average_paid"] < eastern["price"] < flybe["price"]


def test_what_is_estimated_is_published_and_a_table_wins(bare):
    export(bare, *HISTORY)
    write(bare, "airlines.csv", "airline\nSN\n")
    write(bare, "fares.csv", "airline,origin,destination,price\nSN,BRU,LON,120\n")
    run_without_prefect(bare)
    assert sorted(published(bare, "estimates").select("subject", "airline", "tickets_seen", "price").rows()) == [
        ("airline", "KL", 10, None),
        ("demand", None, 20, None),
        ("fare", "KL", 10, 150),
    ]
    assert published(bare, "plan").filter(pl.col("planned_tickets") > 0)["airline"].to_list() == ["SN"]


def test_a_past_month_is_estimated_without_later_tickets(bare):
    export(bare, *HISTORY, ",2026-11-15,Sale,KL,BRU,LON,9000")
    assert [fare.price for fare in case_of(bare, "2026-11").fares] == [150, 250]


def test_init_keeps_a_file_that_needs_a_setting_and_says_which(tmp_path):
    (path := tmp_path / "export.csv").write_text(f"{HEADER},03/04/2025,Sale,KL,BRU,LON,CHF 100\n")
    workspace = Workspace(tmp_path / "new")
    result = tco("init", workspace.root, "--from", path)
    assert result.exit_code == 2
    assert "date_order" in result.stderr
    workspace.settings.write_text(workspace.settings.read_text().replace("# date_order", "date_order"))
    assert "1 ticket and CHF 100.00, net of refunds" in tco("check", workspace.root).stdout
