"""Forecast demand and baselines, from a workspace's files."""

import pytest

from tco_model import Market
from tests.workspaces import BSP, append, buy, case_of, problems, published, run_without_prefect, swap, write, years

LON = Market("LON")


def test_without_a_demand_table_demand_is_forecast_and_a_run_publishes_it(small):
    (small.input / "demand.csv").unlink()
    assert problems(small)[0].startswith("input/demand.csv: is missing")
    write(small, "bsp/a.csv", f"{BSP}2000-01,KL,LON,4,400\n2000-01,KL,HKG,1,900\n")
    run_without_prefect(small)
    assert published(small, "tco").select("flown_tickets", "planned_tickets").rows() == [(5, 44)]
    assert published(small, "quality")["kind"].to_list() == [
        "demand_forecast",
        "flown_without_fare",
        "forecast_without_fare",
    ]


def test_a_setting_asks_for_the_forecast_in_a_year_that_starts_in_april(small):
    swap(small, "tco.toml", '"2000-01"', '"2000-04"\n[input]\ndemand = "forecast"')
    months = [f"1999-{month:02}" for month in range(4, 13)] + ["2000-01", "2000-02", "2000-03"]
    write(
        small, "bsp/history.csv", BSP + "".join(f"{each},sn,lon,{10 + place},1\n" for place, each in enumerate(months))
    )
    buy(small, "2000-04", KL=20)
    [year] = years(small)
    assert year.case.tickets_left == {LON: 2 * sum(range(11, 22))}
    assert (year.baseline.source, year.baseline.shares) == ("previous_year", {LON: {"SN": 1}})
    assert case_of(small, "2000-04").tickets_left == {LON: sum(range(10, 22))}


def test_a_budget_that_the_pace_will_not_meet_is_a_warning_on_its_row(small):
    buy(small, "2000-01", KL=10)
    buy(small, "2000-02", KL=10)
    assert not years(small)[0].warnings
    swap(small, "demand.csv", "120", "400")
    [warning] = years(small)[0].warnings
    assert str(warning).startswith("input/demand.csv, row 2: The demand table expects 400 tickets in LON, but the pace")
    assert "120" in warning.message


def test_a_baseline_row_that_drops_out_is_a_warning(small):
    write(small, "baseline.csv", "airline,destination,share_pct\nkl,LON,60\nSM,LON,40\n")
    [year] = years(small)
    assert year.baseline.shares == {LON: {"KL": 1}}
    assert [(each.kind, each.row) for each in year.warnings] == [("baseline_dropped", 3)]


@pytest.mark.parametrize(
    ("rows", "fault"),
    [("KL,LON,,7,\nSN,LON,,,40", "other rows give tickets"), ("KL,LON,Y,,100\nSN,LON,C,,100", "splits")],
)
def test_baseline_shares_that_cannot_be_added_up_are_refused(small, rows, fault):
    write(small, "baseline.csv", "airline,destination,cabin,tickets,share_pct\n")
    append(small, "baseline.csv", rows)
    [problem] = problems(small)
    assert problem.startswith("input/baseline.csv, row 3")
    assert fault in problem
