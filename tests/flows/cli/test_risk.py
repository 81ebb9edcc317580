import re
from pathlib import Path

import openpyxl
import pytest

from tests.workspaces import append, buy, published, run_without_prefect, snapshot, swap, tco, tco_json


@pytest.fixture
def narrow(small):
    """KL's 10% from 9,000 pays on LON's 80 tickets, and the 10 that it lacks are bought dearly to NYC."""
    swap(small, "demand.csv", "LON,120", "LON,80\nNYC,40")
    append(small, "fares.csv", "KL,NYC,100\nSN,NYC,85")
    return small


def words(result):
    assert result.exit_code == 0, result.stderr
    return " ".join(result.stdout.split())


def test_the_manual_shows_what_its_command_prints(paper):
    manual = (Path(__file__).parents[3] / "docs" / "risk.md").read_text(encoding="utf-8")
    [flags], [shown] = re.findall("tco risk paper (.*)", manual), re.findall(r"```text\n(.*?)```", manual, re.DOTALL)
    printed = words(tco("risk", paper.root, *flags.split()))
    assert [line for line in shown.splitlines() if " ".join(line.split()) not in printed] == []


def test_risk_recommends_a_margin_and_publishes_what_it_prints(narrow):
    answer = tco_json("risk", narrow.root, "--margins-pct", "5,20,40")
    rows = published(narrow, "risk")
    assert rows["margin_pct"].to_list() == [0, 5, 20, 40]
    assert [float(each) for each in rows["expected_tco"]] == [row["expected_tco"] for row in answer["margins"]]
    assert rows["tco"].to_list()[:3] == [10_650, 10_675, 10_740]
    assert rows.filter("recommended")["margin_pct"].item() == answer["recommended_margin_pct"] == 20
    chances = published(narrow, "risk_tiers")["chance_pct"].to_list()
    assert chances == sorted(chances)
    assert 45 < chances[0] < 52

    append(narrow, "tco.toml", "[policy]\nmargin_pct = 20\n[risk]\nmargins_pct = [0]")
    assert "Keep margin_pct = 20" in words(tco("risk", narrow.root))
    assert published(narrow, "risk")["margin_pct", "in_force"].rows() == [(0, False), (20, True)]


def test_a_run_and_its_reports_give_the_same_chance_as_risk(narrow):
    run_without_prefect(narrow)
    assert "Set margin_pct = 20 in [policy]" in words(tco("risk", narrow.root))
    chance, at_risk = published(narrow, "tiers")["chance_pct", "rebate_at_risk"].row(0)
    assert published(narrow, "risk_tiers").filter("in_force")["chance_pct", "rebate_at_risk"].row(0) == (
        chance,
        at_risk,
    )
    assert published(narrow, "risk").filter("in_force")["tco_p90"].item() == published(narrow, "tco")["tco_p90"].item()
    assert f"KL volume 9,000.00 {chance:.0f}% {at_risk:.0f}" in words(tco("solve", narrow.root))

    page = (narrow.reports / "tco-2000-01.html").read_text(encoding="utf-8")
    assert f"Its chance under the plan is {chance:.0f}%." in page
    assert "Set margin_pct = 20" in page
    first_screen = page.partition("</header>")[0]
    assert f"expect EUR\N{NO-BREAK SPACE}{published(narrow, 'tco')['expected_tco'].item():,.0f}." in first_screen
    assert "A plan with a margin of 20%" in first_screen
    book = openpyxl.load_workbook(narrow.reports / "tco-2000-01.xlsx")
    tiers, risk = (
        {cells[0].value: cells[1:] for cells in book[name].iter_cols(min_row=3)} for name in ("Tiers", "Risk")
    )
    assert tiers["Chance of the tier"][0].value == pytest.approx(float(chance) / 100)
    assert [cell.value for cell in risk["Expected"]][:6] == list(map(float, published(narrow, "risk")["expected_tco"]))

    swap(narrow, "fares.csv", "SN,NYC,85", "SN,NYC,86")
    run_without_prefect(narrow)
    assert tco("report", narrow.root).exit_code == 0
    page = (narrow.reports / "tco-2000-01.html").read_text(encoding="utf-8")
    assert ("Set margin_pct" in page, "was for other input" in page) == (False, True)
    assert not published(narrow, "risk")["is_current"].any()


def test_the_spread_comes_from_last_years_months_and_this_years(small):
    for month, tickets in {
        "1999-09": 2,
        "1999-10": 30,
        "1999-11": 4,
        "1999-12": 9,
        "2000-01": 20,
        "2000-02": 1,
    }.items():
        buy(small, month, KL=tickets)
    assert tco_json("solve", small.root)["common_spread_source"] == "history"
    assert tco_json("solve", small.root, "--as-of", "2000-02")["common_spread_source"] == "assumed"


def test_with_no_tickets_left_nothing_is_simulated(small):
    buy(small, "2000-01", KL=120)
    result = tco("risk", small.root)
    assert (result.exit_code, "leaves no tickets to buy" in result.stderr) == (2, True)
    run_without_prefect(small)
    assert published(small, "tco")["expected_tco"].item() is published(small, "tiers")["chance_pct"].item() is None


def test_changes_on_the_command_line_are_not_published(narrow):
    before = snapshot(narrow)
    assert tco_json("risk", narrow.root, "--exclude", "KL")["recommended_margin_pct"] == 0
    assert snapshot(narrow) == before


@pytest.mark.parametrize(
    ("flag", "value", "message"),
    [("--draws", 5, "greater than or equal to 100"), ("--margins-pct", "1,x", '"x" must be a number')],
)
def test_a_bad_flag_is_named(small, flag, value, message):
    result = tco("risk", small.root, flag, value)
    assert (result.exit_code, flag in result.stderr, message in result.stderr) == (2, True, True)
