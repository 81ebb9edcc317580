"""Each of today's terms, on figures that can be checked by eye."""

from dataclasses import replace
from fractions import Fraction

import pytest

from tco_model import Airline, Costs, Demand, Ladder, Market, Policy, Scope, Tier, price, solve
from tco_model.analysis import solve_hindsight
from tco_model.analysis.hindsight import whole_year
from tco_model.demand import with_forecast_demand
from tco_model.rules import notes_on, objective
from tests.by_eye import LON, NYC, case, fare, flown, ladder

PARTNERS = [Airline(airline="A", alliance="X", joint_ventures="J"), Airline(airline="B", joint_ventures="K, J")]
DEMAND = [Demand(market=LON, tickets=10, region="near"), Demand(market=NYC, tickets=30, market_groups=["ocean"])]


def rebate(tickets, *ladders, **more):
    priced = price(case(fare("A", 100), ladders=ladders, **more), {("A", LON): tickets})
    assert sum(each.rebate for each in priced.standings) == priced.gross - priced.paid
    return priced.gross - priced.paid


def with_bonus(*tiers, measure="amount", **terms):
    return Ladder(tiers=[Tier(*tier) for tier in tiers], measure=measure, airline="A", **terms)


@pytest.mark.parametrize(("tickets", "earned"), [(3, 0), (4, 10), (6, 30), (10, 110)])
def test_each_incremental_band_earns_its_own_rate(tickets, earned):
    assert rebate(tickets, ladder({300: 10, 600: 20}, airline="A", incremental=True)) == earned


@pytest.mark.parametrize(("tickets", "earned"), [(4, 0), (5, 7), (8, 7 + 11 + 80)])
def test_the_bonuses_of_the_tiers_reached_add_up(tickets, earned):
    assert rebate(tickets, with_bonus((5, 0, 7), (8, 10, 11), measure="tickets")) == earned


@pytest.mark.parametrize(("tickets", "earned"), [(5, 70), (6, 80), (7, 80)])
def test_a_cap_covers_the_rate_and_the_bonus(tickets, earned):
    assert rebate(tickets, with_bonus((100, 10, 20), cap=80)) == earned


def test_ladders_of_one_level_add_up_and_the_next_sees_what_they_leave():
    first, second = (ladder({1000: rate}, airline="A", name=str(rate)) for rate in (10, 20))
    assert rebate(10, first, second) == 300
    assert rebate(10, first, second, ladder({700: 10}, alliance="X"), airlines=PARTNERS) == 370


@pytest.mark.parametrize(
    ("first", "seen"),
    [
        (with_bonus((100, 10, 50)), 900),
        (with_bonus((100, 10), cap=30), 900),
        (with_bonus((0, 10), (500, 20), incremental=True), 900),
        (with_bonus((500, 20), incremental=True), 1000),
    ],
)
def test_a_later_level_sees_only_the_rate_on_every_ticket(first, seen):
    year = case(fare("A", 100), airlines=PARTNERS, ladders=[first, ladder({0: 1}, alliance="X")])
    assert price(year, {("A", LON): 10}).standings[1].volume == seen


def test_a_sum_is_spread_over_the_tickets_by_their_spend():
    year = case(fare("A", 100), fare("A", 300, NYC), ladders=[with_bonus((1, 0, 40))])
    lines = price(year, {("A", LON): 10, ("A", NYC): 10}).lines
    assert [line.airline_discount for line in lines.values()] == [10, 30]


@pytest.mark.parametrize(
    ("markets", "earned"),
    [({"region": "near"}, 100), ({"market_group": "ocean"}, 300), ({"region": "near", "scope": Scope("NYC")}, 0)],
)
def test_a_ladder_keeps_to_its_region_or_group(markets, earned):
    year = case(fare("A", 100), fare("A", 100, NYC), demand=DEMAND, ladders=[ladder({0: 10}, airline="A", **markets)])
    assert price(year, {("A", LON): 10, ("A", NYC): 30}).share_discount == earned


def test_a_refund_keeps_its_region_where_nothing_is_planned():
    regional = [ladder({0: 10}, airline="A", region="near")]
    year = case(fare("A", 100), demand=DEMAND[:1], flown=[flown("A", -1, -100)], ladders=regional, closed=True)
    for each in (whole_year(year), with_forecast_demand(year, {})):
        assert (each.tickets_left, price(each, {}).paid) == ({}, -90)


@pytest.mark.parametrize(("tickets", "earned"), [(2, 0), (3, 60)])
def test_a_joint_venture_pools_its_members_tickets(tickets, earned):
    share = ladder({60: 10}, "share_pct", alliance="J", scope=Scope("LON"))
    year = case(*(fare(code, 100) for code in "ABC"), airlines=PARTNERS, ladders=[share])
    assert price(year, {("A", LON): 3, ("B", LON): tickets, ("C", LON): 7 - tickets}).alliance_discount == earned


@pytest.mark.parametrize(("tickets", "tier", "missing"), [(0, 0, 1), (1, 1, 9), (10, 2, 4), (14, 3, None)])
def test_points_lie_above_the_fair_share_weighted_by_tickets(tickets, tier, missing):
    """40% of 10 tickets and 20% of 30 are a fair share of 25%."""
    fares = fare("A", 1, fair_share_pct=40), fare("A", 1, NYC, fair_share_pct=20), fare("B", 1), fare("B", 1, NYC)
    year = case(*fares, demand=DEMAND, ladders=[ladder({-30: 1, 0: 2, 10: 3}, "share_gap_pts", airline="A")])
    [attainment] = price(year, {("B", LON): 10, ("A", NYC): tickets, ("B", NYC): 30 - tickets}).standings
    assert (attainment.fair_share_pct, attainment.tier, attainment.to_next_tier) == (25, tier, missing)


@pytest.mark.parametrize(
    ("terms", "fault"),
    [
        ({"tiers": [Tier(0, 1, 5)]}, "a bonus needs a threshold above 0"),
        ({"tiers": [Tier(-1, 1)]}, "0 or more"),
        ({"incremental": True, "measure": "tickets"}, "measured by amount"),
    ],
)
def test_a_ladder_without_a_meaning_is_refused(terms, fault):
    with pytest.raises(ValueError, match=fault):
        replace(ladder({1: 1}, airline="A"), **terms)


class TestMargin:
    """A's bonus pays for its higher fare, so the best plan gives A as few tickets as will earn it."""

    def year(self, threshold, margin_pct, **more):
        ladders = [with_bonus((threshold, 0, 2000))]
        policy = Policy(margin_pct=margin_pct, **more.pop("rules", {}))
        return case(fare("A", 100), fare("B", 90), tickets=100, ladders=ladders, policy=policy, **more)

    @pytest.mark.parametrize(("margin_pct", "tickets"), [(0, 50), (10, 55), ("10.01", 56)])
    def test_the_plan_clears_the_threshold(self, margin_pct, tickets):
        assert solve(self.year(5000, margin_pct)).plan["A", LON] == tickets

    def test_it_is_on_the_volume_still_needed(self):
        assert solve(self.year(5000, 10, flown=[flown("A", 40, 4000)])).plan["A", LON] == 11

    def test_every_ticket_that_could_count_is_enough(self):
        assert solve(self.year(9900, 10)).plan == {("A", LON): 100}

    def test_a_tier_within_it_is_earned_but_not_counted_on(self):
        year = self.year(9900, 10)
        priced = price(year, {("A", LON): 99, ("B", LON): 1})
        assert (priced.tco, objective(year, priced)) == (7990, 9990)

    def test_a_tier_that_cannot_be_cleared_is_not_chased(self):
        solution = solve(self.year(9900, 10, rules={"min_carriers": 2}))
        assert solution.plan == {("A", LON): 1, ("B", LON): 99}
        assert solution.bound == pytest.approx(solution.tco, rel=2e-4)

    def test_its_cost_is_not_booked_as_missed(self):
        year = self.year(5000, 10, flown=[flown("B", 10, 900)])
        assert solve_hindsight(year).solution.tco == solve(year).tco


class TestCO2:
    FARES = fare("A", 100, co2_kg=300), fare("B", 110, co2_kg=100), fare("C", 120)

    def test_flown_tickets_count_and_a_fare_without_a_figure_takes_the_mean(self):
        year = case(*self.FARES, flown=[flown("C", 2, 240), flown("Z", 1, 50, NYC)], costs=Costs(co2_price=10))
        priced = price(year, {("A", LON): 8})
        assert (priced.co2_tonnes, priced.co2_cost, priced.cash, priced.soft) == (Fraction("2.8"), 28, 1090, 28)
        assert {"co2_estimated", "co2_missing"} <= {note.kind for note in notes_on(year)}

    def test_without_figures_none_is_reported(self):
        assert price(case(fare("A", 1, Market("AMS"))), {}).co2_tonnes is None

    @pytest.mark.parametrize(("co2_price", "airline"), [(49, "A"), (51, "B")])
    def test_a_price_moves_the_plan(self, co2_price, airline):
        assert solve(case(*self.FARES, costs=Costs(co2_price=co2_price))).plan == {(airline, LON): 10}

    @pytest.mark.parametrize(("tonnes", "on_a"), [(2, 3), ("1.999", 2)])
    def test_a_cap_covers_the_whole_year(self, tonnes, on_a):
        year = case(*self.FARES, flown=[flown("A", 2, 200)], policy=Policy(max_co2_tonnes=tonnes))
        assert solve(year).plan == {("A", LON): on_a, ("B", LON): 8 - on_a}
