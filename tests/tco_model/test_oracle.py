"""The oracle stands apart from the product, agrees with it, and notices when it is broken."""

import ast
import random
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from tco_model import (
    Airline,
    Alliance,
    Case,
    Costs,
    Ladder,
    NoPlanError,
    Policy,
    Scope,
    SolverOptions,
    Tier,
    broken_rules,
    price,
    solve,
)
from tests import oracle
from tests.by_eye import LON, case, fare, flown, ladder
from tests.flows.cli.test_commands import PAPER_PLAN
from tests.oracle import Accounts, Margin, Rules, cheapest_by_trying_all, every_plan
from tests.tiny_cases import modern_case, tiny_case
from tests.workspaces import case_of

MARKETS_OF, MEMBERS = Case.markets_of, Case.members


def without_joint_ventures(year, holder):
    return {code for code in MEMBERS(year, holder) if holder.airline or year.airline(code).alliance == holder.alliance}


SABOTAGES = {
    "regions": ("markets_of", lambda year, its: MARKETS_OF(year, replace(its, region=""))),
    "market_groups": ("markets_of", lambda year, its: MARKETS_OF(year, replace(its, market_group=""))),
    "scope": ("markets_of", lambda year, its: MARKETS_OF(year, replace(its, scope=None))),
    "joint_ventures": ("members", without_joint_ventures),
}


@pytest.fixture(scope="module")
def modern_cases():
    return [modern_case(seed) for seed in range(60)]


def solver_matches_the_oracle(year):
    cheapest, accounts = cheapest_by_trying_all(year), Accounts(year)
    try:
        solution = solve(year, SolverOptions(gap=0))
    except NoPlanError:
        return cheapest is None
    priced = accounts.price(solution.plan)
    is_cheapest = priced.tco + Margin(accounts).not_counted(priced) == cheapest
    return is_cheapest and priced.tco == solution.tco and Rules(year).obeyed_by(solution.plan)


def test_the_oracle_imports_only_itself_and_the_standard_library():
    files = Path(oracle.__file__).parent.rglob("*.py")
    nodes = [node for file in files for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))]
    names = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    names |= {"." * node.level + (node.module or "") for node in nodes if isinstance(node, ast.ImportFrom)}
    assert "fractions" in names
    assert {name.split(".")[0] for name in names if not name.startswith("tests.oracle.")} <= sys.stdlib_module_names


def test_the_pricer_and_the_rule_checker_agree_with_the_oracle(modern_cases):
    verdicts = set()
    for number, year in enumerate([*modern_cases, *map(tiny_case, range(30))]):
        accounts, rules, plans = Accounts(year), Rules(year), list(every_plan(year))
        sample = random.Random(number).sample(plans, min(len(plans), 6))
        for plan in [*sample, {key: tickets - 1 for key, tickets in sample[0].items()}]:
            assert price(year, plan).tco == accounts.price(plan).tco, (number, plan)
            assert rules.obeyed_by(plan) == (not broken_rules(year, plan)), (number, plan)
            verdicts.add(rules.obeyed_by(plan))
    assert verdicts == {True, False}


@pytest.mark.parametrize("ignored", SABOTAGES)
def test_trying_every_plan_notices_broken_coverage(modern_cases, monkeypatch, ignored):
    with monkeypatch.context() as patch:
        patch.setattr(Case, *SABOTAGES[ignored])
        failed = next((year for year in modern_cases if not solver_matches_the_oracle(year)), None)
    assert failed is not None
    assert solver_matches_the_oracle(failed)


def test_a_case_worked_by_hand():
    year = case(
        fare("A", 100, extra_minutes=20, delay_minutes=10, co2_kg=100),
        fare("B", 90),
        flown=[flown("A", 2, 200)],
        airlines=[Airline(airline="A", alliance="X", commission_pct=25, override_pct=5, manager_hours=2)],
        alliances=[Alliance(alliance="X", manager_hours=3)],
        ladders=[
            ladder({80: 10}, "share_pct", airline="A", scope=Scope("LON")),
            Ladder(airline="A", measure="amount", tiers=[Tier(700, 5, bonus=20)]),
            ladder({600: 2}, alliance="X", cap=10),
        ],
        costs=Costs(manager_wage=10, traveller_wage=20, co2_price=50, agency_expenses=12, agency_fee=20),
        policy=Policy(min_carriers=2, min_share_pct=25, margin_pct=10),
    )
    accounts = Accounts(year)
    priced = accounts.price({("A", LON): 6, ("B", LON): 2})
    # 10% of 800; 5% of 720 and the bonus; 2% of 684, capped.
    assert [(each.spend, each.rebate) for each in priced.readings] == [(800, 80), (720, 56), (684, 10)]
    paid, managers, time, co2, agency = 980 - 146, 5 * 10, 8 * 10, 50, 800 * Fraction("0.29") - 32
    assert priced.tco == paid + managers + time + co2 - agency == 814
    # The margin asks for 8.6 tickets, 752 and 642, so only the alliance's rebate is safe.
    assert Margin(accounts).not_counted(priced) == 80 + 56
    assert [plan["A", LON] for plan in Rules(year).obeying_plans()] == [2, 3, 4, 5, 6]
    assert cheapest_by_trying_all(year) == 814 + 136


def test_the_papers_example(paper):
    year = case_of(paper)
    markets = {row.market.destination: row.market for row in year.demand}
    rows = (line.split(",") for line in PAPER_PLAN.splitlines())
    plan = {(airline, markets[destination]): int(tickets) for airline, destination, tickets in rows}
    assert round(Accounts(year).price(plan).tco, 2) == Fraction("8623083.59")


def test_a_limit_out_of_reach_does_not_bend_further_for_the_shift():
    """Half of the year is out of B's reach, so it must get all 4 tickets left. Only 2 may shift to it."""
    policy = Policy(share_limits=[{"airline": "B", "min_pct": 50}], max_shift_pct=50)
    year = case(fare("A", 100), fare("B", 110), flown=[flown("A", 6, 600)], baseline={LON: {"A": 1}}, policy=policy)
    assert cheapest_by_trying_all(year) is None
    assert solver_matches_the_oracle(year)
