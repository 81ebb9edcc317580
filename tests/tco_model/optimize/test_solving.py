import random
from dataclasses import replace
from fractions import Fraction

import pytest

from benchmarks.generator import generate
from benchmarks.paper_model import PaperModel
from tco_model import NoPlanError, Policy, Scope, SolverError, SolverOptions, broken_rules, price, solve
from tco_model.optimize import solving
from tco_model.optimize.backends import Termination, run_solver
from tco_model.rules import first_plan, fit_rules, objective
from tests.by_eye import LON, NYC, case, fare, flown, ladder
from tests.oracle import Accounts, Rules, cheapest_by_trying_all
from tests.tiny_cases import modern_case, tiny_case
from tests.workspaces import case_of

BOTH = pytest.mark.parametrize("backend", ["highs", "gurobi"])


def exactly(year, backend):
    return solve(year, SolverOptions(backend=backend, gap=0))


@pytest.fixture
def always_search(monkeypatch):
    """HiGHS takes programs of middling size whole. This sends them through the search too."""
    monkeypatch.setattr(solving, "COLUMNS_WITHOUT_SEARCH", ())


def check_against_all_plans(seed, *options, make=tiny_case):
    year = make(seed)
    cheapest, rules, accounts = cheapest_by_trying_all(year), Rules(year), Accounts(year)
    for each in options:
        if cheapest is None:
            with pytest.raises(NoPlanError):
                solve(year, each)
            continue
        solution = solve(year, each)
        cost = objective(year, solution.priced)
        assert solution.status == "optimal", (seed, each)
        assert not broken_rules(year, solution.plan), (seed, each)
        assert rules.obeyed_by(solution.plan), (seed, each)
        assert accounts.price(solution.plan).tco == solution.tco, (seed, each)
        assert solution.bound <= cheapest + abs(cheapest) / 10**12, (seed, each)
        assert min(cost, solution.tco) - solution.bound <= (each.gap + 1e-6) * abs(cost) + 1e-4, (seed, each)
        assert each.gap or cost == cheapest, (seed, each)


@pytest.mark.parametrize("first", range(0, 600, 100))
def test_both_solvers_match_the_cheapest_of_all_plans(first):
    for seed in range(first, first + 100):
        check_against_all_plans(seed, SolverOptions(backend="highs", gap=0), SolverOptions(backend="gurobi", gap=0))


@pytest.mark.parametrize("first", [0, 100])
def test_both_solvers_match_the_cheapest_of_all_plans_under_todays_contracts(first):
    """`auto` is Gurobi, but for the one case in a hundred that is too large for its bundled licence."""
    options = [SolverOptions(backend=backend, gap=0) for backend in ("highs", "auto")]
    for seed in range(first, first + 100):
        check_against_all_plans(seed, *options, make=modern_case)


@pytest.mark.usefixtures("always_search")
def test_the_searchs_bound_holds_under_todays_contracts():
    for seed in range(300, 360):
        check_against_all_plans(seed, SolverOptions(backend="highs", gap=0.02), make=modern_case)


@pytest.mark.usefixtures("always_search")
@pytest.mark.parametrize(("first", "gap"), [(300, 0.01), (400, 0.1)])
def test_the_searchs_bound_holds_under_a_gap(first, gap):
    for seed in range(first, first + 100):
        check_against_all_plans(seed, SolverOptions(backend="highs", gap=gap))


@pytest.mark.usefixtures("always_search")
@pytest.mark.parametrize("seed", range(12))
def test_the_search_agrees_with_the_papers_formulation_on_cases_too_large_to_try(seed):
    policy = [Policy(), Policy(min_carriers=2, min_share_pct=10), Policy(max_airlines=4), Policy(min_airlines=7)][
        seed % 4
    ]
    year = replace(generate(seed, airlines=8, markets=8, alliances=seed % 3, months_flown=seed % 5), policy=policy)
    paper = PaperModel(year)
    theirs = run_solver("gurobi", paper.program, Termination(gap=1e-5))
    ours = solve(year, SolverOptions(backend="highs"))
    assert theirs.bound * paper.unit * (1 - 1e-7) <= ours.tco <= ours.bound * (1 + 1.001e-4)
    assert ours.bound <= price(year, paper.plan(theirs.values)).tco


@pytest.mark.parametrize("seed", [1984, 7164, 7705])
def test_cases_that_highs_alone_gets_wrong(seed):
    check_against_all_plans(seed, SolverOptions(backend="highs", gap=0))


def test_the_search_gives_the_same_plan_every_time():
    year = generate(4)
    assert solve(year, SolverOptions(backend="highs")).plan == solve(year, SolverOptions(backend="highs")).plan


@BOTH
def test_a_solve_is_never_worse_than_the_plan_that_it_starts_from(paper, backend):
    year, hurried = case_of(paper), SolverOptions(backend=backend, time_limit=1e-9)
    best = exactly(year, backend)
    assert solve(year, hurried).tco > best.tco
    assert solve(year, hurried, start=best.plan).plan == best.plan


@BOTH
def test_a_start_that_no_longer_fits_is_adapted(backend):
    year = case(fare("A", 100), fare("B", 110), flown=[flown("A", 4, 400)])
    last_month = {("B", LON): 10, ("Z", NYC): 1}
    assert first_plan(fit_rules(year), last_month) == {("B", LON): 6}
    assert solve(year, SolverOptions(backend=backend), start=last_month).plan == {("A", LON): 6}


@pytest.mark.parametrize("policy", [Policy(), Policy(max_airlines=5, min_carriers=2)], ids=["free", "ruled"])
def test_even_without_time_there_is_a_plan_and_a_bound(policy):
    year = replace(generate(4), policy=policy)
    hurried = solve(year, SolverOptions(backend="highs", time_limit=1e-9))
    assert hurried.status == "time_limit"
    assert not broken_rules(year, hurried.plan)
    assert hurried.bound <= solve(year, SolverOptions(backend="highs", gap=0.01)).bound


def test_the_random_cases_hold_every_kind_of_ladder_rule_and_flown_ticket():
    years = [tiny_case(seed) for seed in range(150)]
    ladders = [(each, year) for year in years for each in year.ladders]
    assert len({(each.level, each.measure, each.applies_to) for each, _ in ladders}) == 12
    assert any(each.scope and len(year.markets_of(each)) > 1 for each, year in ladders)
    assert {row.tickets for year in years for row in year.flown} >= {-1, 0, 1}

    years = [modern_case(seed) for seed in range(150)]
    ladders = [each for year in years for each in year.ladders]
    assert {rule for year in years for rule in year.policy.model_fields_set} == set(Policy.model_fields)
    assert len({(each.level, each.measure) for each in ladders}) == 12
    assert len({(each.level, each.incremental, each.cap is None, each.tiers[-1].bonus > 0) for each in ladders}) > 20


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
    year = case(*fares, tickets=3, policy=Policy(min_carriers=2))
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
    year = replace(case_of(paper), policy=Policy(min_airlines=9))
    with pytest.raises(SolverError, match="time_limit"):
        solve(year, SolverOptions(backend=backend, time_limit=1e-9))
