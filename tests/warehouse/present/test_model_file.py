import gurobipy
import highspy
import pytest

from tco_model import Market
from tests.by_eye import case, fare
from tests.workspaces import case_of
from warehouse.present import write_model


def optimum_by_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0)
    highs.readModel(str(path))
    highs.run()
    return highs.getObjectiveValue(), dict(zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True))


@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_both_solvers_read_the_file_and_reach_the_papers_optimum(paper, tmp_path, ending):
    path = tmp_path / f"model.{ending}"
    write_model(case_of(paper), path)
    assert "reach_tier(CX_volume_tier_1)" in path.read_text()
    tco, values = optimum_by_highs(path)
    assert (round(tco, 2), round(values["tickets(AF_AMS)"])) == (8623083.59, 49)
    with gurobipy.Env(params={"OutputFlag": 0}) as environment, gurobipy.read(str(path), environment) as model:
        model.Params.MIPGap = 0
        model.optimize()
        assert round(model.ObjVal, 2) == 8623083.59


def test_awkward_names_stay_distinct_and_readable(tmp_path):
    markets = [Market("Zürich"), Market("Zurich"), Market("東京"), Market("=1+1: >= end")]
    year = case(*(fare(airline, price, market) for market in markets for airline, price in (("A/B", 5), ("A-B", 7))))
    write_model(year, tmp_path / "model.lp")
    tco, values = optimum_by_highs(tmp_path / "model.lp")
    assert tco == pytest.approx(200)
    assert "tickets(A_B_Zurich)" in values
