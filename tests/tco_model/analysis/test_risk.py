from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest

from tco_model import Demand, Ladder, Market, Policy, Scope, SolverOptions, Tier, price, solve
from tco_model.analysis.risk import simulate, simulation, try_margins
from tco_model.analysis.risk.margins import with_margin
from tco_model.demand import RiskOptions, spread_of
from tco_model.demand.draws import years_to_draw
from tco_model.rules import objective
from tests.by_eye import LON, NYC, case, fare, flown, ladder
from tests.oracle import cheapest_by_trying_all
from tests.tiny_cases import modern_case
from tests.workspaces import case_of

STEADY = {"common_spread_pct": 0, "market_spread_pct": 0}
ONLY_MARKETS = {"common_spread_pct": 0, "market_spread_pct": 10}


def outlook_of(year, plan, **settings):
    options = RiskOptions(**settings)
    return simulate(year, price(year, plan), options, spread_of(year, options))


def trials_of(year, **settings):
    options = RiskOptions(**settings)
    return try_margins(year, options, spread_of(year, options), SolverOptions(gap=0))


def test_the_papers_optimum_is_dear_on_average_and_a_margin_mends_that(paper):
    trials = trials_of(case_of(paper), **ONLY_MARKETS, margins_pct=[3])
    optimum, with_room = trials.each
    assert optimum.outlook.expected_tco == pytest.approx(8_990_000, abs=15_000)
    assert round(with_room.solution.tco) == round(with_room.outlook.expected_tco) == 8_646_751
    assert (trials.in_force, trials.recommended) == (optimum, with_room)


def test_without_any_chance_every_year_is_the_plan():
    for seed in range(30):
        year = modern_case(seed)
        if year.tickets_left:
            plan = {next(key for key in year.fare_of if key[1] == m): left for m, left in year.tickets_left.items()}
            outlook, priced = outlook_of(year, plan, **STEADY, draws=100), price(year, plan)
            assert outlook.tco == pytest.approx(float(priced.tco))
            assert outlook.rebate_at_risk == 0
            assert [sum(outlook.odds[each.ladder].chances) - 1 for each in priced.standings] == [
                each.tier for each in priced.standings
            ]


def test_chances_follow_the_spread_of_the_tickets_left_and_not_of_those_flown():
    """Half of the 20,000 is flown, so its spread is 1,000: the tiers lie one deviation below and above."""
    contract = ladder({19_000: 5, 21_000: 6}, airline="A")
    year = case(fare("A", 100), tickets=200, flown=[flown("A", 100, 10_000)], ladders=[contract])
    odds = outlook_of(year, {("A", LON): 100}, **ONLY_MARKETS).odds[contract]
    assert odds.chances == pytest.approx([1, NormalDist().cdf(1), NormalDist().cdf(-1)], abs=0.012)
    mean_spend_if_missed = 20_000 - 1000 * NormalDist().pdf(1) / NormalDist().cdf(-1)
    assert odds.rebate_at_risk == pytest.approx(0.05 * mean_spend_if_missed * (1 - odds.chances[1]), rel=0.01)


def test_an_incremental_rate_has_no_cliff_so_only_its_bonus_is_at_risk():
    contract = Ladder(airline="A", measure="amount", incremental=True, tiers=[Tier(1000, 10, bonus=40)])
    odds = outlook_of(case(fare("A", 100), ladders=[contract]), {("A", LON): 10}).odds[contract]
    assert odds.rebate_at_risk == pytest.approx(40 * (1 - odds.chances[1]))


@pytest.mark.parametrize(("common", "market", "spread"), [(10, 0, 200), (0, 10, 100 * 2**0.5)])
def test_the_common_factor_moves_all_markets_together(common, market, spread):
    year, plan = case(fare("A", 100), fare("A", 100, NYC)), {("A", LON): 10, ("A", NYC): 10}
    outlook = outlook_of(year, plan, common_spread_pct=common, market_spread_pct=market)
    assert (outlook.expected_tco, outlook.tco.std()) == (pytest.approx(2000), pytest.approx(spread, rel=0.03))


@pytest.mark.parametrize(("baseline", "stray_fare"), [({LON: {"C": 1}}, 400), ({}, 250)])
def test_travellers_who_stray_book_by_the_baseline_or_else_evenly(baseline, stray_fare):
    year = case(fare("A", 100), fare("B", 250), fare("C", 400), tickets=1000, baseline=baseline)
    outlook = outlook_of(year, {("A", LON): 1000}, **STEADY, compliance_pct=80)
    assert outlook.expected_tco == pytest.approx(800 * 100 + 200 * stray_fare, rel=0.004)
    company_and_travellers = (0.05**2 + 0.8 * 0.2 / 1000) ** 0.5
    assert outlook.tco.std() == pytest.approx(company_and_travellers * 1000 * (stray_fare - 100), rel=0.04)


def test_a_share_on_its_threshold_survives_other_demand_but_not_a_stray_traveller():
    contract = ladder({70: 20}, "share_pct", airline="A", scope=Scope("LON"))
    year = case(fare("A", 100), fare("B", 90), ladders=[contract], baseline={LON: {"B": 1}})
    plan = {("A", LON): 7, ("B", LON): 3}
    assert outlook_of(year, plan).odds[contract].chances[1] == 1
    straying = outlook_of(year, plan, compliance_pct=90, compliance_spread_pts=0)
    assert straying.odds[contract].chances[1] == pytest.approx(0.9**10, abs=0.015)


def test_the_seed_alone_decides_the_years(monkeypatch):
    year, plan = case(fare("A", 100), fare("B", 110), fare("A", 70, NYC)), {("A", LON): 10, ("A", NYC): 10}
    first, other = (outlook_of(year, plan, compliance_pct=90, draws=500, seed=seed).tco for seed in (1, 2))
    monkeypatch.setattr(simulation, "FIGURES_AT_A_TIME", 1)
    assert outlook_of(year, plan, compliance_pct=90, draws=500, seed=1).tco == pytest.approx(first)
    assert not np.allclose(first, other)


def test_a_very_large_case_gets_fewer_years_unless_told_otherwise():
    large = case(*(fare("A", 1, Market(f"M{number}")) for number in range(4000)))
    assert years_to_draw(case(fare("A", 1)), RiskOptions()) == 10_000
    assert years_to_draw(large, RiskOptions()) == 3000
    assert years_to_draw(large, RiskOptions(draws=10_000)) == 10_000


def test_margins_meet_the_same_years_and_the_one_in_force_wins_a_tie():
    year = case(fare("A", 100), policy=Policy(margin_pct=4))
    trials = trials_of(year, margins_pct=[0, "4.00001", 10], draws=100)
    assert [trial.margin_pct for trial in trials.each] == [0, 4, 10]
    assert {trial.extra_over(trials.in_force) for trial in trials.each} == {(0, 0)}
    assert trials.recommended is trials.in_force


def test_a_solve_is_skipped_only_where_the_plan_stays_the_best():
    for seed in range(25):
        year = modern_case(seed)
        if year.tickets_left and cheapest_by_trying_all(year) is not None:
            for trial in trials_of(year, margins_pct=[0, 5, 50], draws=100).each:
                its = with_margin(year, trial.margin_pct)
                assert objective(its, trial.solution.priced) == objective(its, solve(its, SolverOptions(gap=0)).priced)


@pytest.mark.parametrize("common", [0, 0.4])
def test_the_spread_from_history_is_the_error_that_a_run_rate_makes(common):
    """Made-up companies whose people travel in threes, with or without a monthly swing that all markets share."""
    rng, markets, rates = np.random.default_rng(1), [Market(f"M{n:02}") for n in range(20)], np.linspace(10, 60, 20)
    year, in_all, in_one = case(*(fare("A", 1, market) for market in markets)), [], []
    for _ in range(150):
        months = 3 * rng.poisson(rates / 3 * np.maximum(0, rng.normal(1, common, (18, 1))))
        left, true = months[:12].sum(axis=0) // 2, months[12:].sum(axis=0)
        year = replace(year, demand=[Demand(market=m, tickets=int(n)) for m, n in zip(markets, left, strict=True)])
        spread = spread_of(year, RiskOptions(), [dict(zip(markets, month, strict=True)) for month in months[:12]])
        in_all.append((true.sum() / left.sum() - 1, spread.common))
        in_one += list((true / left / (true.sum() / left.sum()) - 1) / spread.markets)
    errors, foreseen = np.array(in_all).T
    assert np.std(in_one) == pytest.approx(1, abs=0.12)
    assert foreseen.mean() == pytest.approx(max(errors.std(), 0.05), rel=0.15)


def test_settings_win_over_history_and_too_little_history_is_not_used():
    year, months = case(fare("A", 1), fare("A", 1, NYC)), [{LON: count} for count in (1, 9, 2, 30, 4, 7)]

    def sources(history, **settings):
        spread = spread_of(year, RiskOptions(**settings), history)
        assert all(0 < each <= 1 for each in (spread.common, *spread.markets))
        return spread.common_source, spread.market_source

    assert sources(months) == ("history", "history")
    assert sources(months, market_spread_pct=3) == ("history", "setting")
    assert sources(months[:5]) == ("assumed", "assumed")
    assert sources([{LON: 5, NYC: 5}] * 12) == ("assumed", "history")
