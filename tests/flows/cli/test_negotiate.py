"""On `small`, 120 tickets cost 10,800 with KL (100 less 10% from 9,000) and 11,400 with SN."""

import os
from fractions import Fraction
from functools import partial

import openpyxl
import polars as pl
import pytest

from flows.steps import results_of
from tco_model import SolverError, price
from tco_model.analysis import Difference
from tco_model.analysis.negotiation import Alternative, WalkAway, parties_of
from tests.by_eye import LON, case, fare
from tests.workspaces import append, buy, published, run_without_prefect, swap, tco, tco_json, write
from warehouse.publish import negotiation_rows


def findings(workspace, *flags):
    rows = tco_json("negotiate", workspace.root, *flags)["findings"]
    return {(row["party"], row["finding"]): row for row in rows}


def test_the_brief_is_printed_and_published(small):
    result = tco("negotiate", small.root)
    assert "Without its contract the year costs 600.00 more." in result.stdout
    assert "To win 12 tickets, SN must cut its fares by 5.3%; 5.2% is too little." in result.stdout
    assert "Done with KL (1 of 4)" in result.stderr
    assert published(small, "negotiation").select("party", "finding", "extra_cost", "planned_tickets").rows() == [
        ("KL", "position", None, 120),
        ("SN", "position", None, 0),
        ("KL", "without_contract", 600, 0),
        ("KL", "without_party", 600, 0),
        ("SN", "without_party", 0, 0),
        ("SN", "break_even", Fraction("-4.2"), 120),
        (None, "airline_count", 0, None),
    ]


def test_tickets_flown_stay_and_lose_their_rebate(small):
    buy(small, "2000-01", KL=50)
    assert findings(small, "--only", "walk_away")["KL", "without_party"]["extra_cost"] == 5_000 + 70 * 95 - 10_800


def test_a_proposal_shows_both_sides_and_a_scenarios_rules_are_no_part_of_it(small):
    write(small, "proposals/sn.csv", "airline,from_amount,discount_pct\nSN,10000,10\n")
    append(small, "tco.toml", '[scenarios.sn]\nproposed_discounts = "input/proposals/sn.csv"\nmin_carriers = 2')
    offer = findings(small, "--only", "offers")["SN", "offer"]
    before, after = 119 * 90 + 95, 119 * 85.5 + 100
    assert (offer["extra_cost"], offer["revenue_change"]) == (after - before, 119 * 85.5 - 95)
    assert offer["extra_cost_same_plan"] == 0


def test_a_lower_fare_that_costs_more_is_explained_and_flags_publish_nothing(paper):
    offer = findings(paper, "--only", "offers", "--scale-fares", "CX=0.9999")["CX", "offer"]
    cheaper, base = (tco_json("solve", paper.root, *flags)["tco"] for flags in (["--scale-fares", "CX=0.9999"], []))
    assert offer["extra_cost"] == pytest.approx(cheaper - base, abs=1e-3)
    assert offer["extra_cost"] > 0
    assert "CX volume would stand at 3,999,600, short of 4,000,000, and pay 240,000.00 less." in offer["remark"]
    assert not paper.published.exists()


def test_solve_agrees_with_the_break_even_on_the_papers_example(paper):
    row = findings(paper, "--party", "ua", "--only", "break_even", "--win-tickets", 30)["UA", "break_even"]
    tickets = []
    for cut in (row["cut_pct"], row["cut_pct"] - 0.01):
        plan = tco_json("solve", paper.root, "--scale-fares", f"UA={1 - cut / 100:.4f}")["plan"]
        tickets.append(sum(line["tickets"] for line in plan if line["airline"] == "UA"))
    assert tickets[0] >= 30 > tickets[1]


def test_a_difference_within_the_gap_is_a_range_and_no_cost():
    problem = case(fare("A", 100))
    [party], priced = parties_of(problem), price(problem, {("A", LON): 10})
    alternative = Alternative(priced, Difference(*map(Fraction, (3, -2, 4))), priced)
    [row] = negotiation_rows("base", priced, [], [WalkAway(party, None, alternative)])
    assert (row["status"], row["extra_cost"], row["extra_cost_least"]) == ("within_gap", None, -2)
    assert "the same, give or take 4.00" in row["remark"]


def test_part_of_a_brief_replaces_that_part_and_new_input_replaces_all(small):
    def table():
        return published(small, "negotiation")

    findings(small)
    findings(small, "--party", "SN", "--only", "break_even", "--win-tickets", 500)
    assert table().height == 7
    assert table().filter(finding="break_even").select("tickets_wanted", "status").rows() == [(500, "impossible")]
    swap(small, "fares.csv", "95", "96")
    findings(small, "--party", "SN")
    assert set(table()["party"]) == {"SN"}


def test_the_reports_show_the_brief_while_it_is_of_the_runs_input(small):
    run_without_prefect(small)
    findings(small)
    book = openpyxl.load_workbook(small.reports / "tco-2000-01.xlsx")
    assert ("KL", "airline", 120, 10_800, 1_200, 600, 600) in book["Negotiation"].values
    assert "SN must cut its fares by 5.3%" in (small.reports / "tco-2000-01.html").read_text(encoding="utf-8")
    swap(small, "fares.csv", "95", "96")
    run_without_prefect(small)
    tco("report", small.root)
    page = (small.reports / "tco-2000-01.html").read_text(encoding="utf-8")
    assert "5.3%" not in page
    assert "made from other input" in page
    assert not published(small, "negotiation").select(pl.col("is_current").any()).item()


@pytest.mark.parametrize(
    ("flags", "code", "words"),
    [
        (["--party", "KLM"], 2, 'Did you mean "KL"?'),
        (["--win-share-pct", 0], 2, "must be above 0"),
        (["--max-airlines", 1, "--min-carriers", 2], 3, "max_airlines = 1"),
    ],
)
def test_what_cannot_be_briefed_is_refused(small, flags, code, words):
    result = tco("negotiate", small.root, *flags)
    assert (result.exit_code, words in result.stderr) == (code, True)


def test_workers_give_the_same_findings(small):
    assert findings(small, "--jobs", 2) == findings(small, "--jobs", 1)


def test_a_worker_that_dies_is_an_error():
    with pytest.raises(SolverError, match="--jobs"):
        list(results_of([partial(os._exit, 1)] * 2, workers=2))
