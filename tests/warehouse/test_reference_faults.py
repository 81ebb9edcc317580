"""The inputs that release 0.2.0 misread, each with the right value of its note."""

import json
import shutil

import pytest

from tests.workspaces import published, run_without_prefect, tco, tco_json
from warehouse.workspace import Workspace

TOTALS = {
    "files/advice-drops-refunds": {"BRU-LHR": (1, 300)},
    "files/continuation-rows-refused": {"BRU-JFK": (1, 800)},
    "files/currency-above-header": {"BRU-AMS": (1, 180), "BRU-LHR": (1, 270)},
    "files/currency-column-with-rare-code": {"BRU-AMS": (1, 180), "BRU-LHR": (1, 300), "DOH-BRU": (1, 1000)},
    "files/currency-in-cell-format": {"BRU-AMS": (1, 180), "BRU-LHR": (1, 300)},
    "files/debit-credit-column": {"BRU-LHR": (1, 300)},
    "files/even-exchange-full-fare": {"BRU-JFK": (1, 800)},
    "files/month-column-demands-tickets": {"None-LHR": (12, 2400)},
    "files/number-forms-refused": {"BRU-AMS": (2, 168_456)},
    "files/origin-silently-unread": {"Dublin-LHR": (24, 2400), "Singapore-LHR": (24, 36_000)},
    "files/own-title-beats-better-title": {"BRU-JFK": (1, 900), "BRU-AMS": (1, 100)},
    "files/pax-column-ignored": {"BRU-AMS": (4, 810)},
    "files/return-leg-dropped-as-repeat": {"FOR-BSB": (3, 3300)},
    "files/rollup-row-in-extract": {"None-AMS": (15, 3000)},
    "files/routing-via": {"BRU-JFK": (1, 100)},
    "files/same-airport-routing": {"BSB-AJU": (1, 500), "AJU-BSB": (1, 500)},
    "files/sheet-per-month-refused": {"BRU-AMS": (1, 200), "BRU-LHR": (1, 300)},
    "files/split-ticket-halved": {"BRU-JFK": (1, 800)},
    "files/type-mentions-fee": {"BRU-AMS": (0, 50), "BRU-LHR": (1, 300)},
    "files/xls-refused": {"BRU-AMS": (1, 200), "BRU-LHR": (1, 300)},
    "hot/combined-refund": {"BRU-MAD": (1, 300)},
    "hot/conjunction-refund": {"BRU-SYD": (1, 2100)},
    "hot/downgrade-refund": {"BRU-JFK": (1, 2600)},
    "hot/net-remit": {"BRU-JFK": (1, 2100)},
    "hot/other-customers": {"BRU-JFK": (1, 1000)},
    "hot/several-files": {"BRU-JFK": (1, 1000)},
}
SAID = {
    "files/all-purchases-negative": 'purchases = "negative"',
    "files/dot-thousands-in-comma-file": "three decimals",
    "files/free-text-names-reach-reports": 'amount = "VALOR_REEMBOLSADO"',
    "files/inverted-rate": "wrong way round",
    "files/legs-without-ticket-number": "flight_amounts",
    "files/percent-as-fraction": "If it means 60%",
    "files/same-month-in-subfolder": "looks like a version",
    "files/tier-dropped-as-total-row": "is blank, and so is alliance",
}


@pytest.fixture
def fault(shared, tmp_path):
    def workspace(name):
        source, root = shared / "faults" / name, tmp_path / "workspace"
        if (source / "in.csv").exists():
            tco("init", root, "--from", source / "in.csv")
        else:
            shutil.copytree(source, root, copy_function=shutil.copyfile)
        return root

    return workspace


@pytest.mark.parametrize("name", TOTALS)
def test_the_tickets_and_amounts_by_route(fault, name):
    sums = {}
    for row in tco_json("check", fault(name))["bought"]:
        tickets, amount = sums.get(route := f"{row['origin']}-{row['destination']}", (0, 0))
        sums[route] = tickets + row["tickets"], amount + row["amount"]
    assert {route: its for route, its in sums.items() if any(its)} == TOTALS[name]


@pytest.mark.parametrize("name", SAID)
def test_the_question_or_warning_names_the_cause(fault, name):
    found = json.loads(tco("check", fault(name), "--json").stdout)
    assert any(SAID[name] in each["message"] for each in found["problems"] + found["warnings"])


@pytest.mark.parametrize(
    ("name", "cost"), [("contract-code-vs-export-name", 129_600), ("zero-plan-after-failed-init", 4800)]
)
def test_the_cost_of_the_year(fault, name, cost):
    assert tco_json("solve", fault(f"files/{name}"))["tco"] == cost


def test_a_value_per_flight_makes_one_airline_and_one_market(fault):
    bought = tco_json("check", fault("files/per-leg-airline-and-cabin"))["bought"]
    assert {(row["airline"], row["destination"], row["cabin"]) for row in bought} == {("Delta", "BOS", "coach")}


def test_month_names_take_the_year_of_their_title(fault):
    bought = tco_json("check", fault("files/wrong-proposals"))["bought"]
    assert [row["month"] for row in bought] == [f"2025-{month:02}-01" for month in range(1, 13)]


def test_regions_show_no_saving(fault):
    run_without_prefect(workspace := Workspace(fault("files/regions-taken-for-places")))
    assert published(workspace, "savings")["potential"].abs().max() < 1
