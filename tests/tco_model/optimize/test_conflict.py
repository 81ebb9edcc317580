from dataclasses import replace
from itertools import combinations

import pytest

from tco_model import Demand, Market, Policy, SolverOptions
from tco_model.optimize.conflict import smallest_conflict
from tests.by_eye import LON, NYC, case, fare
from tests.oracle import Rules
from tests.tiny_cases import tiny_case

RIO = Market("RIO")
FARES = fare("A", 1), fare("B", 1), fare("B", 1, NYC), fare("C", 1, NYC), fare("A", 1, RIO), fare("B", 1, RIO)


def conflict_in(problem, backend="highs"):
    found = smallest_conflict(problem, SolverOptions(backend=backend))
    return [str(rule) for rule in found.rules], found.markets


@pytest.mark.parametrize("backend", ["gurobi", "highs"])
def test_only_the_rules_and_markets_to_blame_are_named(backend):
    policy = Policy(max_airlines=1, exclude=("B", "D"), min_share_pct=10, max_extra_minutes=60)
    rules, markets = conflict_in(case(*FARES, policy=policy), backend)
    assert rules == ["max_airlines = 1", 'exclude = ["B"]']
    assert markets in ([LON, NYC], [NYC, RIO])


def test_rules_that_contradict_each_other_blame_no_market():
    policy = Policy(min_airlines=3, max_airlines=2)
    assert conflict_in(case(*FARES, policy=policy)) == (["min_airlines = 3", "max_airlines = 2"], [])


def test_a_share_limit_blames_the_market_that_the_airline_does_not_fly():
    limits = [{"airline": "C", "max_pct": 50}, {"airline": "A", "min_pct": 70}]
    rules, markets = conflict_in(case(*FARES, policy=Policy(share_limits=limits)))
    assert (rules, markets) == (['share_limits = [{ airline = "A", min_pct = 70 }]'], [NYC])


def test_a_cap_on_co2_blames_the_markets_that_exceed_it():
    fares = fare("A", 1, co2_kg=100), fare("A", 1, NYC, co2_kg=900), fare("B", 1, NYC, co2_kg=800)
    assert conflict_in(case(*fares, policy=Policy(max_co2_tonnes="7.5"))) == (["max_co2_tonnes = 7.5"], [NYC])


def test_a_rule_of_the_demand_table_is_named_as_such():
    demand = [Demand(market=LON, tickets=5), Demand(market=RIO, tickets=5, min_carriers=2)]
    found = conflict_in(case(*FARES, demand=demand, policy=Policy(max_airlines=1)))
    assert found == (["max_airlines = 1", "min_carriers in the demand table"], [RIO])


def test_out_of_time_it_names_a_true_conflict_and_says_so():
    found = smallest_conflict(
        case(*FARES, policy=Policy(max_airlines=1, exclude=("B", "D"))), SolverOptions(time_limit=1e-9)
    )
    assert (len(found.rules), len(found.markets)) == (3, 3)
    assert "The time ran out" in str(found)


def test_no_fewer_rules_conflict_when_every_plan_is_tried():
    def has_a_plan(problem, rules):
        ruled = replace(problem, policy=Policy(**dict(rules)))
        return bool(Rules(ruled).obeying_plans())

    rules = {"min_airlines": 2, "max_airlines": 2, "min_carriers": 2, "max_extra_minutes": 10, "exclude": ("A",)}
    rules |= {"share_limits": [{"airline": "B", "min_pct": 60}]}
    sizes = []
    for seed in range(40):
        problem = tiny_case(seed)
        demand = [replace(row, min_carriers=None, min_share_pct=None) for row in problem.demand]
        problem = replace(problem, demand=demand, policy=Policy(**rules))
        if not has_a_plan(problem, rules):
            named = smallest_conflict(problem, SolverOptions(backend="highs")).rules
            assert not has_a_plan(problem, named)
            assert all(
                has_a_plan(problem, fewer) for size in range(len(named)) for fewer in combinations(rules.items(), size)
            )
            sizes.append(len(named))
    assert {1, 2} <= set(sizes)
