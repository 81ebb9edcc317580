import random
from dataclasses import replace
from fractions import Fraction

import pytest

from tco_model import NoPlanError, Policy, Scope, SolverError, SolverOptions, broken_rules, price, solve
from tests.by_eye import LON, NYC, case, fare, flown, ladder
from tests.tiny_cases import cheapest_by_trying_all, tiny_case
from tests.workspaces import case_of

BOTH = pytest.mark.parametrize("backend", ["highs", "gurobi"])


def exactly(year, backend):
    return solve(year, SolverOptions(backend=backend, gap=0))


@pytest.mark.parametrize("seeds", [range(first, first + 50) for first in range(0, 600, 50)], ids=str)
def test_both_solvers_match_the_cheapest_of_all_plans(seeds):
    for seed in seeds:
        year = tiny_case(seed)
        cheapest = cheapest_by_trying_all(year)
        for backend in ("highs", "gurobi"):
            if cheapest is None:
                with pytest.raises(NoPlanError):
                    exactly(year, backend)
                continue
            solution = exactly(year, backend)
            assert (solution.tco, solution.status) == (cheapest, "optimal"), (seed, backend)
            assert cheapest - abs(cheapest) / 10**6 - Fraction(1, 10**4) <= solution.bound <= cheapest, (seed, backend)
            assert not broken_rules(year, solution.plan), (seed, backend)


def test_the_random_cases_hold_every_kind_of_ladder_rule_and_flown_ticket():
    years = [tiny_case(seed) for seed in range(150)]
    ladders = [(each, year) for year in years for each in year.ladders]
    assert len({(each.level, each.measure, each.applies_to) for each, _ in ladders}) == 12
    assert any(each.scope and len(year.markets_of(each)) > 1 for each, year in ladders)
    assert {rule for year in years for rule in year.policy.model_fields_set} == set(Policy.model_fields)
    assert {row.tickets for year in years for row in year.flown} >= {-1, 0, 1}


@BOTH
def test_a_share_tier_cannot_be_declined_to_keep_a_volume_tier(backend):
    """All ten tickets would earn 5% by share, which drops the spend of 1,000 below the 30% tier at 960."""
    ladders = [ladder({100: 5}, "share_pct", airline="A", scope=Scope("LON")), ladder({960: 30}, airline="A")]
    year = case(fare("A", 100), fare("B", 90), ladders=ladders)
    assert price(year, {("A", LON): 10}).tco == 950
    assert exactly(year, backend).plan == {("B", LON): 10}


@BOTH
@pytest.mark.parametrize("size", [1, 1000, 1_000_000])
@pytest.mark.parametrize(("beside", "earned"), [("-0.01", True), ("0", True), ("0.01", False)])
@pytest.mark.parametrize("measure", ["amount", "share_pct"])
def test_a_cent_decides_a_tier(backend, size, beside, earned, measure):
    """A's ten tickets are the cheapest plan if, and only if, they reach the threshold."""
    price_a, elsewhere = 100 * size + Fraction("0.07"), 300 * size + Fraction("0.01")
    threshold = 10 * price_a + Fraction(beside)
    if measure == "share_pct":
        threshold = 100 * threshold / (10 * price_a + elsewhere)
    ladders = [ladder({threshold: 20}, measure, airline="A")]
    fares = (
        fare("A", price_a),
        fare("B", 90 * size),
        fare("A", 10**4 * size + Fraction("0.01"), NYC),
        fare("C", elsewhere, NYC),
    )
    year = case(*fares, ladders=ladders, flown=[flown("D", 9, 0, NYC)])
    solution = exactly(year, backend)
    assert solution.plan == {("A" if earned else "B", LON): 10, ("C", NYC): 1}
    assert solution.bound == pytest.approx(solution.tco, rel=1e-6)


@BOTH
def test_the_order_of_the_input_does_not_choose_between_equal_plans(backend):
    fares = [fare(airline, 100, market) for airline in "ABCD" for market in (LON, NYC)]
    year = case(*fares, policy=Policy(min_carriers=2))
    plans = []
    for seed in range(4):
        shuffled = replace(
            year, fares=random.Random(seed).sample(fares, len(fares)), demand=year.demand[:: (-1) ** seed]
        )
        plans.append(exactly(shuffled, backend).plan)
    assert plans == plans[:1] * 4


@BOTH
def test_no_plan_names_the_limit_on_airlines(backend):
    with pytest.raises(NoPlanError, match="max_airlines = 1"):
        exactly(case(fare("A", 1), fare("B", 1, NYC), policy=Policy(max_airlines=1)), backend)


@BOTH
def test_no_time_and_no_plan_is_a_clear_failure(paper, backend):
    year = replace(case_of(paper), policy=Policy(max_airlines=2, min_carriers=2))
    with pytest.raises(SolverError, match="time_limit"):
        solve(year, SolverOptions(backend=backend, time_limit=1e-9))
