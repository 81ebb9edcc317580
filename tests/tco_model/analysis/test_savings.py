from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tco_model import Airline, Costs, Demand, Policy, SolverOptions, price, solve
from tco_model.analysis import measure_savings, solve_hindsight
from tco_model.analysis.hindsight import whole_year
from tco_model.analysis.savings import Cost
from tco_model.demand import choose_baseline
from tco_model.pricing import Purchase, price_purchases
from tests.by_eye import LON, NYC, case, fare, flown, ladder

EXACT = SolverOptions(gap=0)
HALVES = {("KL", LON): 1, ("SN", LON): 1}


def savings_of(year, table=None, previous_year=None):
    baseline = choose_baseline(year, table or {}, previous_year or {})
    return measure_savings(year, baseline, solve(year, EXACT), solve_hindsight(year, EXACT))


def totals(savings, *names):
    return [getattr(savings, name).total for name in names]


def test_four_policies_buy_the_same_demand():
    year = case(fare("KL", 100), fare("SN", 80), flown=[flown("KL", 1, 100), flown("SN", 4, 320)])
    savings = savings_of(year, HALVES)
    assert totals(savings, "baseline", "no_action", "optimum", "hindsight") == [900, 870, 820, 800]
    assert totals(savings, "realised", "still_open", "missed", "potential") == [30, 50, 20, 100]
    assert savings.potential_pct == Fraction(100, 9)


@pytest.mark.parametrize("fares_fall_too", [True, False])
def test_with_the_mix_unchanged_prices_10_pct_lower_realise_no_saving(fares_fall_too):
    ahead = Fraction(9, 10) if fares_fall_too else 1
    year = case(
        fare("KL", 100 * ahead),
        fare("SN", 80 * ahead),
        tickets=20,
        flown=[flown("KL", 6, 540), flown("SN", 2, 144)],
        ladders=[ladder({1000: 5}, airline="KL")],
    )
    savings = savings_of(year, previous_year={("KL", LON): 30, ("SN", LON): 10})
    assert savings.realised == Cost(0, 0)
    assert savings.still_open.total > 0


@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(1, 9), st.integers(1, 999), st.integers(1, 999)), min_size=1, max_size=3))
def test_no_change_in_prices_is_ever_a_realised_saving(airlines):
    named = dict(zip("ABC", airlines, strict=False))
    year = case(
        *(fare(name, ahead) for name, (_, _, ahead) in named.items()),
        tickets=40,
        flown=[flown(name, tickets, amount) for name, (tickets, amount, _) in named.items()],
        ladders=[ladder({30: 5}, "share_pct", airline="A")],
    )
    assert savings_of(year).realised == Cost(0, 0)


def test_savings_split_into_cash_and_time_and_may_be_negative():
    year = case(
        fare("KL", 100),
        fare("SN", 80, extra_minutes=60),
        airlines=[Airline(airline="KL", commission_pct=10, manager_hours=1)],
        costs=Costs(traveller_wage=30, manager_wage=7),
    )
    assert savings_of(year, {("SN", LON): 1}).still_open == Cost(cash=-100, soft=293)


def test_a_rule_that_costs_money_shows_as_it_is():
    year = case(fare("KL", 100), fare("SN", 80), flown=[flown("SN", 5, 400)], policy=Policy(exclude=["SN"]))
    assert totals(savings_of(year), "realised", "still_open", "missed", "potential") == [0, -100, -100, -200]


def test_the_baseline_is_the_table_else_last_year_else_this_year():
    year, last = case(fare("KL", 100), fare("SN", 80), flown=[flown("SN", 1, 80)]), {("KL", LON): 3}
    chosen = [choose_baseline(year, *given) for given in ((HALVES, last), ({}, last), ({}, {}))]
    assert [(each.source, each.shares[LON]) for each in chosen] == [
        ("table", {"KL": Fraction(1, 2), "SN": Fraction(1, 2)}),
        ("previous_year", {"KL": 1}),
        ("this_year", {"SN": 1}),
    ]
    nothing = savings_of(case(fare("KL", 100), fare("SN", 80)))
    assert (nothing.source, nothing.potential.total) == ("none", 0)


def test_an_airline_without_a_price_drops_out_and_a_flown_price_stands_in_for_a_fare():
    year = case(fare("KL", 100), flown=[flown("BA", 2, 120)])
    savings = savings_of(year, {("KL", LON): 1, ("BA", LON): 1, ("gone", LON): 8})
    assert totals(savings, "baseline", "no_action", "optimum", "hindsight") == [800, 760, 920, 600]


def test_a_market_without_a_baseline_claims_no_saving():
    year = case(fare("KL", 100), fare("KL", 900, NYC), fare("SN", 500, NYC), flown=[flown("KL", 1, 900, NYC)])
    assert totals(savings_of(year, {("KL", LON): 1}), "realised", "still_open", "missed") == [0, 0, 400]


def test_a_years_price_weighs_the_price_flown_and_the_fare_by_the_markets_tickets():
    year = case(fare("KL", 100), fare("SN", 80), flown=[flown("KL", 1, 50), flown("SN", 3, 240)])
    assert whole_year(year).fare_of["KL", LON].price == Fraction(4 * 50 + 6 * 100, 10)


def test_a_market_of_refunds_alone_keeps_its_money_in_every_policy():
    year = case(fare("KL", 100), flown=[flown("KL", -1, -700, NYC), flown("KL", -1, -90)])
    savings = savings_of(year, {("KL", LON): 1, ("KL", NYC): 1})
    assert totals(savings, "baseline", "no_action", "optimum", "hindsight") == [310] * 4


def test_hindsight_lifts_a_limit_on_airlines_that_the_whole_year_cannot_obey():
    year = case(
        fare("KL", 100),
        demand=[Demand(market=LON, tickets=2)],
        flown=[flown("SN", 1, 500, NYC)],
        policy=Policy(max_airlines=1),
    )
    hindsight = solve_hindsight(year)
    assert (hindsight.limit_lifted, hindsight.solution.tco) == (True, 700)


def test_fractions_of_tickets_are_priced_exactly_but_are_no_plan():
    year = case(fare("KL", 300), ladders=[ladder({100: 10}, airline="KL")])
    for tickets, rate in ((Fraction(1, 3), Fraction(9, 10)), (Fraction(1, 3) - Fraction(1, 10**20), 1)):
        assert price_purchases(year, {("KL", LON): Purchase(tickets, 300 * tickets)}).tco == 300 * tickets * rate
    with pytest.raises(ValueError, match="whole tickets"):
        price(year, {("KL", LON): Fraction(1, 3)})
