"""Today's contracts from the files to the published tables, on the worked example of the manual."""

import re
from decimal import Decimal
from pathlib import Path

import pytest

from tests.workspaces import BSP, append, problems, published, run_without_prefect, swap, tco, tco_json, write
from warehouse.workspace import Workspace

MANUAL = (Path(__file__).parents[3] / "docs" / "contracts.md").read_text(encoding="utf-8")


@pytest.fixture
def example(tmp_path):
    workspace = Workspace(tmp_path / "example")
    write(workspace, "tco.toml", 'currency = "EUR"\nyear_start = "2026-01"\n[solver]\ngap = 0\n')
    for name, rows in re.findall(r"^`(\w+\.csv)`.*\n\n```csv\n([^`]*)```", MANUAL, re.MULTILINE):
        write(workspace, name, rows)
    return workspace


def test_the_worked_example_gives_what_the_manual_shows(example):
    [shown] = re.findall(r"```text\n([^`]*)```", MANUAL)
    printed = [line.split() for line in tco("solve", example.root).stdout.splitlines()]
    assert all(line.split() in printed for line in shown.splitlines())


def test_names_match_regardless_of_case(example):
    before = tco_json("solve", example.root)["tco"]
    swap(example, "airlines.csv", "DL,Atlantic", 'DL,"Pacific; ATLANTIC "')
    swap(example, "demand.csv", "americas,transatlantic", 'americas,"hubs,TransAtlantic"')
    swap(example, "discounts.csv", "growth", "Growth")
    assert tco_json("solve", example.root)["tco"] == before


def test_a_run_publishes_the_terms_and_the_co2(example):
    write(example, "bsp/january.csv", f"{BSP}2026-01,KL,LON,100,21000\n2026-01,DL,ATL,10,16000\n")
    swap(example, "fares.csv", "fair_share_pct\nKL,LON,200,", "fair_share_pct,co2_kg\nKL,LON,200,,150")
    append(example, "tco.toml", "[costs]\nco2_price = 80\n[policy]\nmargin_pct = 3")
    run_without_prefect(example)
    assert published(example, "tco").select("co2_tonnes", "co2_cost").row(0) == (150, 12000)
    tiers = {row["ladder"]: row for row in published(example, "tiers").to_dicts()}
    venture, bonus = tiers["Atlantic share of transatlantic"], tiers["KL volume (bonus)"]
    assert (venture["fair_share_pct"], venture["cap_amount"], venture["market_group"]) == (50, 20000, "transatlantic")
    assert (bonus["unit"], bonus["rebate_expected"], bonus["bonus_amount"]) == ("tickets", 5000, 5000)
    assert bonus["headroom"] >= Decimal("0.03") * 700
    assert (tiers["KL volume (growth)"]["incremental"], tiers["KL share of europe"]["region"]) == (True, "europe")


def test_a_shift_is_measured_from_the_baseline(example):
    write(example, "baseline.csv", "airline,destination,tickets\nBA,LON,1\nBA,NYC,1\nBA,ATL,1\n")
    append(example, "tco.toml", "[policy]\nmax_shift_pct = 0")
    assert {row["airline"] for row in tco_json("solve", example.root)["plan"]} == {"BA"}


@pytest.mark.parametrize(
    ("file", "old", "new", "expected"),
    [
        ("discounts.csv", ",europe,", ",europa,", 'row 7, region: "europa" leaves this ladder with no market in the'),
        ("discounts.csv", "KL,,,europe,,", "KL,,,,atlantic,", 'row 7, market_group: "atlantic" leaves this ladder'),
        ("discounts.csv", "KL,,,europe", ",Atlantik,,europe", 'row 7, alliance: "Atlantik" is not in the alliance'),
        ("discounts.csv", ",15,5,,,20000", ",15,5,,,", "row 3, cap_amount: differs from row 2"),
        ("discounts.csv", ",4,,yes,", ",4,,,", "row 5, incremental: differs from row 4"),
        ("discounts.csv", ",800,", ",0,", 'row 6, bonus_amount: "5000" would be paid even if nothing were bought'),
        ("discounts.csv", ",5000,,", ",5000,yes,", "needs bands of money on all spend"),
        ("discounts.csv", ",,,800,", ",,9,800,", 'row 6, from_tickets: "800" stands beside from_amount'),
        ("discounts.csv", ",60,,3,,,", ",60,,3,,,\nKL,,,,transatlantic,1,,,,1,,,\nKL,,,americas,,1,,,,1,,,", "its own"),
        (
            "fares.csv",
            "1520,20",
            "1520,",
            'row 2, from_share_gap_pts: "5" needs a fair_share_pct in input/fares.csv, row 5',
        ),
    ],
)
def test_one_slip_is_one_problem(example, file, old, new, expected):
    swap(example, file, old, new)
    [problem] = problems(example)
    assert expected in problem
