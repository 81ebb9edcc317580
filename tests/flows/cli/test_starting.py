"""From a raw export to a workspace that runs, and what `tco check` says of it."""

import json
import os
import subprocess
import sys
import tomllib
from contextlib import suppress
from pathlib import Path

import pytest

from tests.warehouse.ledger.ledgers import export
from tests.workspaces import published, read, run_without_prefect, swap, tco, tco_json
from warehouse.workspace import Workspace

UNCLEAR = "Wann;Airline;Routing;Wieviel\n03/04/2023;GOL;BSB/FOR/BSB;900,50\n05/04/2023;GOL;BSB/AJU/BSB;100,00\n"
PLAIN = "Date,Airline,Routing,Base fare\n"


@pytest.fixture
def start(tmp_path):
    (tmp_path / "in.csv").write_text(UNCLEAR)
    return ["init", str(tmp_path / "new"), "--from", str(tmp_path / "in.csv")]


def test_on_a_terminal_init_asks_and_writes_the_answers_down(start):
    keyboard, screen = pytest.importorskip("pty").openpty()
    with subprocess.Popen(
        [Path(sys.executable).with_name("tco"), *start], stdin=screen, stdout=screen, stderr=screen
    ) as process:
        os.close(screen)
        os.write(keyboard, b"\n\n2\n\n")  # both columns as proposed, the month first, and the currency as proposed
        shown = b""
        with suppress(OSError):  # a terminal that has closed
            while more := os.read(keyboard, 4096):
                shown += more
    os.close(keyboard)
    assert process.returncode == 0, shown
    assert all(words in shown.decode() for words in ("it holds 900,50, 100,00", "BRL 1,000.50 in 2 months"))
    text = read(Workspace(Path(start[1])), "tco.toml")
    settings = tomllib.loads(text)
    assert (settings["currency"], settings["year_start"], settings["input"]["date_order"]) == (
        "BRL",
        "2023-01",
        "month_first",
    )
    assert settings["input"]["columns"] == {"issue_date": "Wann", "amount": "Wieviel"}
    assert "# per hour of managing a contract" in text


def test_without_one_it_prints_its_questions_and_finishes_when_run_again(start):
    first, workspace = tco(*start), Workspace(Path(start[1]))
    assert (first.exit_code, 'issue_date = "Wann"' in first.stderr, "run this again" in first.stderr) == (2, True, True)
    answers = '[input]\ndate_order = "day_first"\n[input.columns]\nissue_date = "Wann"\namount = "Wieviel"'
    workspace.settings.write_text(
        read(workspace, "tco.toml").replace("[input]\n", "").replace("[input.columns]", answers)
    )
    assert "run this again with --currency BRL" in tco(*start).stdout
    shown = " ".join(tco(*start, "--currency", "BRL").stdout.split())
    assert all(
        words in shown for words in ("GOL 2 1,000.50", "BSB to FOR 1 900.50", "2 tickets and BRL 1,000.50 in 2023-04")
    )
    assert tco_json("solve", workspace.root)["year_start"] == "2023-01-01"


def test_check_prints_what_was_bought_net_and_in_the_workspaces_currency(bare):
    export(bare, *(f"2026-01-15,KL,BRU/AMS/BRU,{fare}" for fare in ("USD 100", "200", "-50")), header=PLAIN)
    (bare.input / "rates.csv").write_text("month,currency,rate\n2026-01,USD,0.9\n")
    found = tco_json("check", bare.root)
    market = {"origin": "BRU", "destination": "AMS", "cabin": None, "trip": "return"}
    assert found["bought"] == [{"month": "2026-01-01", "airline": "KL", **market, "tickets": 1, "amount": 240}]
    assert found["problems"] == []
    assert found["warnings"][0].keys() == {"file", "row", "column", "kind", "message"}


def test_check_prints_one_object_with_its_problems_too_and_a_line_for_each_cause(bare):
    export(bare, *["soon,KL,BRU/AMS/BRU,100"] * 9, header=PLAIN.replace("Base fare", "Price"))
    result = tco("check", bare.root, "--json")
    found = json.loads(result.stdout)
    assert (result.exit_code, found["bought"], [each["kind"] for each in found["warnings"]]) == (
        2,
        [],
        ["total_with_taxes"],
    )
    assert [(each["file"], each["row"], each["column"]) for each in found["problems"]][-1] == (
        "input/bsp/export.csv",
        10,
        "Date",
    )
    assert result.stderr.count("is not a date") == 1
    assert "The same goes for rows 3, 4, 5 and 5 more." in result.stderr


def test_warnings_come_by_kind_with_the_most_money_at_stake_first(bare):
    rows = "2026-01-15,KL,BRU/BRU,USD 1000", "2026-01-15,KL||AF,BRU/CDG,300", "2026-01-15,KL,BRU/AMS,USD 200"
    export(bare, *rows, header=PLAIN)
    (bare.input / "rates.csv").write_text("month,currency,rate\n2026-01,USD,0.9\n")
    headings = [line for line in tco("check", bare.root).stdout.splitlines() if "at stake" in line]
    assert headings == [
        "No route: 1 warning, with EUR 900.00 at stake",
        "Several airlines: 1 warning, with EUR 300.00 at stake",
    ]
    run_without_prefect(bare)
    assert published(bare, "quality").filter(kind="no_route")["at_stake"].item() == 900
    assert published(bare, "quality").filter(kind="no_route")["message"].item().startswith('"Routing" names one')


def test_the_first_year_follows_the_answers_and_a_mended_copy_is_kept(tmp_path):
    source, workspace = tmp_path / "in.csv", Workspace(tmp_path / "new")
    source.write_text(f"{PLAIN}240115,KL,BRU/AMS/BRU,lots\n")
    start = "init", workspace.root, "--from", source, "--currency", "EUR"
    assert tco(*start).exit_code == 2
    swap(workspace, "tco.toml", '# date_order = "day_first"', 'date_order = "year_first"')
    swap(workspace, "bsp/in.csv", "lots", "200")
    assert "1 ticket and EUR 200.00 in 2024-01" in tco(*start).stdout
    assert 'year_start = "2024-01"' in read(workspace, "tco.toml")
    assert "guess" not in read(workspace, "tco.toml")
    source.write_text(f"{PLAIN}240115,KL,BRU/AMS/BRU,300\n")
    assert "has changed since it was copied" in tco(*start).stderr
