import pytest

from tco_model import Airline, Demand, NoPlanError, Policy, broken_rules, solve
from tco_model.analysis import solve_hindsight
from tco_model.rules import first_plan, fit_rules, notes_on
from tests.by_eye import LON, NYC, case, fare, flown

FARES = (
    fare("A", 100, extra_minutes=30, delay_minutes=99, flights_per_week=3),
    fare("B", 110, extra_minutes=10, flights_per_week=7),
    fare("C", 120),
)


def split(year):
    return {airline: tickets for (airline, _), tickets in solve(year).plan.items()}


def kinds(year):
    return [note.kind for note in notes_on(year)]


@pytest.mark.parametrize(
    ("rules", "tickets"),
    [
        ({}, {"A": 10}),
        ({"exclude": ["A"]}, {"B": 10}),
        ({"max_extra_minutes": 30}, {"A": 10}),
        ({"max_extra_minutes": 29}, {"B": 10}),
        ({"min_flights_per_week": 7}, {"B": 10}),
        ({"min_flights_per_week": 8}, {"C": 10}),
        ({"min_flights_per_week": {"europe": 7}}, {"B": 10}),
        ({"min_flights_per_week": {"asia": 7}}, {"A": 10}),
        ({"min_carriers": 2}, {"A": 9, "B": 1}),
        ({"min_carriers": 2, "min_share_pct": 21}, {"A": 7, "B": 3}),
        ({"min_airlines": 3}, {"A": 8, "B": 1, "C": 1}),
    ],
)
def test_each_rule_shapes_the_plan(rules, tickets):
    demand = [Demand(market=LON, tickets=10, region="europe")]
    assert split(case(*FARES, demand=demand, policy=Policy(**rules))) == tickets


@pytest.mark.parametrize(
    ("rules", "plan", "broken"),
    [
        ({}, {"A": 9}, "demand"),
        ({"exclude": ["A"]}, {"A": 10}, "exclude"),
        ({"max_extra_minutes": 29}, {"A": 10}, "max_extra_minutes"),
        ({"min_flights_per_week": 4}, {"A": 10}, "min_flights_per_week"),
        ({"min_carriers": 2}, {"A": 10}, "min_carriers"),
        ({"min_share_pct": 20}, {"A": 9, "B": 1}, "min_share_pct"),
        ({"min_airlines": 2}, {"A": 10}, "min_airlines"),
        ({"max_airlines": 1}, {"A": 9, "B": 1}, "max_airlines"),
    ],
)
def test_the_checker_names_the_rule(rules, plan, broken):
    plan = {(airline, LON): tickets for airline, tickets in plan.items()}
    assert [each.rule for each in broken_rules(case(*FARES, policy=Policy(**rules)), plan)] == [broken]


def test_a_market_of_its_own_mind_overrides_the_policy():
    demand = [Demand(market=LON, tickets=10, min_carriers=1)]
    assert split(case(*FARES, demand=demand, policy=Policy(min_carriers=3))) == {"A": 10}


def test_rules_govern_only_the_tickets_still_to_buy():
    year = case(*FARES, flown=[flown("B", 2, 220), flown("C", 2, 240)], policy=Policy(max_airlines=1, exclude=["B"]))
    assert split(year) == {"A": 6}


def test_a_market_keeps_its_fares_if_the_rules_would_close_them_all():
    year = case(*FARES, policy=Policy(exclude=["A", "B", "C"]))
    assert split(year) == {"A": 10}
    assert "fares_kept_open" in kinds(year)


def test_a_market_gets_as_many_carriers_as_fit():
    year = case(*FARES, policy=Policy(min_carriers=3, min_share_pct=40))
    assert split(year) == {"A": 6, "B": 4}
    assert "fewer_carriers" in kinds(year)


def test_a_plan_gets_as_many_airlines_as_fit():
    """Four airlines and eleven tickets, but three of the airlines share the one ticket to London."""
    demand = [Demand(market=LON, tickets=1), Demand(market=NYC, tickets=10)]
    year = case(*FARES, fare("D", 500, NYC), demand=demand, policy=Policy(min_airlines=4))
    assert split(year) == {"A": 1, "D": 10}
    assert "fewer_airlines" in kinds(year)


def test_demand_that_is_exceeded_leaves_nothing_to_buy():
    year = case(*FARES, flown=[flown("A", 12, 1200)])
    assert split(year) == {}
    assert "demand_exceeded" in kinds(year)


def test_a_closed_year_buys_nothing_and_obeys_no_rule():
    solution = solve(case(*FARES, flown=[flown("A", 1, 90)], policy=Policy(min_airlines=3), closed=True))
    assert (solution.plan, solution.tco) == ({}, 90)


def test_a_market_with_tickets_left_needs_a_fare():
    with pytest.raises(ValueError, match="NYC has 1 tickets left to buy and no fare"):
        solve(case(*FARES, demand=[Demand(market=NYC, tickets=1)]))


def limited(*limits, **more):
    partners = [Airline(airline=code, alliance="X") for code in "AB"]
    return case(*FARES, airlines=partners, policy=Policy(share_limits=limits), **more)


@pytest.mark.parametrize(
    ("limits", "tickets"),
    [
        ([{"airline": "C", "min_pct": 21}], {"A": 7, "C": 3}),
        ([{"airline": "A", "max_pct": 69}], {"A": 6, "B": 4}),
        ([{"alliance": "X", "max_pct": 50}, {"airline": "B", "min_pct": 10}], {"A": 4, "B": 1, "C": 5}),
    ],
)
def test_a_share_is_held_to_its_limits(limits, tickets):
    year = limited(*limits)
    assert split(year) == tickets
    assert {each.rule for each in broken_rules(year, {("A", LON): 10})} == {"share_limits"}


def test_the_first_plan_meets_a_share_limit():
    year = limited({"airline": "C", "min_pct": 21})
    assert not broken_rules(year, first_plan(fit_rules(year), {}))


def test_a_share_limit_counts_the_flown_tickets_of_its_region_alone():
    demand = [Demand(market=LON, tickets=10, region="europe"), Demand(market=NYC, tickets=50)]
    bought = [flown("C", 2, 240), flown("C", 50, 5000, NYC)]
    year = limited({"airline": "C", "region": "europe", "min_pct": 50}, demand=demand, flown=bought)
    assert split(year) == {"A": 5, "C": 3}


def test_a_limit_that_the_past_has_put_out_of_reach_is_met_as_nearly_as_can_be():
    year = limited({"airline": "C", "min_pct": 90}, flown=[flown("A", 4, 400)])
    assert split(year) == {"C": 6}
    assert "limit_out_of_reach" in kinds(year)


def test_a_limit_that_was_never_in_reach_leaves_no_plan_but_does_not_stop_hindsight():
    with pytest.raises(NoPlanError, match="share_limits asks for at least 10% of the tickets for D"):
        solve(limited({"airline": "D", "min_pct": 10}))
    year = limited({"airline": "D", "min_pct": 10}, flown=[flown("A", 4, 400)])
    assert solve_hindsight(year).lifted == ("share_limits",)


@pytest.mark.parametrize(
    ("rules", "tickets", "notes"),
    [
        ({"max_shift_pct": 0}, {"B": 3, "C": 7}, []),
        ({"max_shift_pct": 39}, {"A": 3, "B": 3, "C": 4}, []),
        ({"max_shift_pct": 10, "exclude": ["B"]}, {"A": 3, "C": 7}, ["shift_forced"]),
        ({"max_shift_pct": 0, "min_carriers": 3}, {"A": 1, "B": 3, "C": 6}, ["shift_forced"]),
    ],
)
def test_only_so_many_tickets_leave_the_baselines_split(rules, tickets, notes):
    year = case(*FARES, baseline={LON: {"B": 1, "C": 2}}, policy=Policy(**rules))
    assert (split(year), [kind for kind in kinds(year) if "shift" in kind]) == (tickets, notes)
    assert "max_shift_pct" in [each.rule for each in broken_rules(year, {("A", LON): 10})]


def test_a_market_without_a_baseline_may_shift_freely():
    year = case(*FARES, policy=Policy(max_shift_pct=0))
    assert split(year) == {"A": 10}
    assert "shift_unlimited" in kinds(year)
