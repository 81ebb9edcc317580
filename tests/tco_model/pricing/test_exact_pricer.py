from decimal import Decimal
from fractions import Fraction

import pytest

from tco_model import Airline, Alliance, Costs, Market, Scope, price
from tco_model.data import rounded
from tests.by_eye import LON, NYC, case, fare, flown, ladder

A_IN_X = [Airline(airline="A", alliance="X"), Airline(airline="B", alliance="X")]


@pytest.mark.parametrize(("threshold", "discount"), [("999.99", 100), ("1000", 100), ("1000.01", 0)])
@pytest.mark.parametrize("holder", [{"airline": "A"}, {"alliance": "X"}, {"airline": "A", "scope": Scope("LON")}])
def test_a_tier_starts_on_its_threshold(threshold, discount, holder):
    year = case(fare("A", 100), airlines=A_IN_X, ladders=[ladder({threshold: 10}, **holder)])
    assert price(year, {("A", LON): 10}).paid == 1000 - discount


def test_floats_do_not_decide_a_threshold():
    assert 0.7 * 3 < 2.1
    year = case(fare("A", 0.7), ladders=[ladder({2.1: 50}, airline="A")])
    assert price(year, {("A", LON): 3}).paid == Fraction("1.05")


@pytest.mark.parametrize(("tickets", "discount"), [(5, 0), (6, 60), (7, 140)])
def test_a_share_ladder_counts_tickets_not_money(tickets, discount):
    share = ladder({60: 10, 70: 20}, "share_pct", airline="A", scope=Scope("LON"))
    year = case(fare("A", 100), fare("B", 9000), ladders=[share])
    assert price(year, {("A", LON): tickets, ("B", LON): 10 - tickets}).share_discount == discount


def test_a_share_ladder_pools_the_markets_that_it_matches():
    out, one_way, other = Market("LON", "BRU"), Market("NYC", "BRU", trip="one_way"), Market("LON", "AMS")
    fares = fare("A", 100, out), fare("B", 100, one_way), fare("A", 100, other)
    plan = {("A", out): 10, ("B", one_way): 10, ("A", other): 10}
    for threshold, discount in ((50, 100), (51, 0)):
        share = ladder({threshold: 10}, "share_pct", airline="A", scope=Scope(origin="BRU"))
        assert price(case(*fares, ladders=[share]), plan).share_discount == discount


def test_route_deals_count_towards_a_threshold_but_may_earn_nothing():
    volume = ladder({2000: 10}, airline="A", applies_to="non_route_deal")
    year = case(fare("A", 150, route_deal=True), fare("A", 50, NYC), ladders=[volume])
    assert price(year, {("A", LON): 10, ("A", NYC): 10}).airline_discount == 50


def test_a_relative_threshold_sets_spend_after_share_discounts_against_gross_turnover():
    plain = ladder({0: 10}, "share_pct", airline="A", scope=Scope("LON"))
    for threshold, discount in ((45, 45), ("45.01", 0)):
        year = case(fare("A", 100), fare("B", 100), ladders=[plain, ladder({threshold: 10}, "share_pct", airline="A")])
        assert price(year, {("A", LON): 5, ("B", LON): 5}).airline_discount == discount


def test_discounts_stack_in_order():
    ladders = [
        ladder({0: 10}, **holder)
        for holder in ({"alliance": "X"}, {"airline": "A"}, {"airline": "A", "scope": Scope("LON")})
    ]
    priced = price(case(fare("A", 100), airlines=A_IN_X, ladders=ladders), {("A", LON): 10})
    assert (priced.share_discount, priced.airline_discount, priced.alliance_discount, priced.paid) == (100, 90, 81, 729)


def test_an_alliance_counts_the_non_route_deal_spend_of_every_member():
    ladders = [ladder({0: 50}, airline="A"), ladder({0: 10}, alliance="X", applies_to="non_route_deal")]
    year = case(fare("A", 100), fare("B", 100), fare("B", 100, NYC, route_deal=True), airlines=A_IN_X, ladders=ladders)
    assert price(year, {("A", LON): 4, ("B", LON): 6, ("B", NYC): 10}).alliance_discount == 80


def test_manager_time_and_agency_costs():
    year = case(
        fare("A", 110, extra_minutes=20, delay_minutes=10),
        airlines=[
            Airline(airline="A", alliance="X", commission_pct=10, override_pct=11, manager_hours=2),
            Airline(airline="B", alliance="Y", manager_hours=100),
        ],
        alliances=[Alliance(alliance="X", manager_hours=3), Alliance(alliance="Y", manager_hours=100)],
        costs=Costs(manager_wage=50, traveller_wage=40, agency_expenses=15, agency_fee=5),
    )
    priced = price(year, {("A", LON): 10})
    assert (priced.alliance_cost, priced.airline_cost, priced.time_cost, priced.agency_profit) == (150, 100, 200, 200)
    assert priced.tco == 1100 + 150 + 100 + 200 - 200


def test_tickets_of_unknown_airlines_and_markets_count_in_shares_and_turnover():
    ladders = [
        ladder({60: 10}, "share_pct", airline="A", scope=Scope("LON")),
        ladder({30: 10}, "share_pct", airline="A"),
    ]
    year = case(fare("A", 100), ladders=ladders, flown=[flown("Z", 5, 500), flown("Z", 1, 1000, NYC)])
    priced = price(year, {("A", LON): 5})
    assert (priced.gross, priced.paid) == (2000, 2000)


def test_refunds_that_leave_no_tickets_give_no_share_but_their_money_counts():
    share = ladder({0: 10, 50: 20}, "share_pct", airline="A", scope=Scope("LON"))
    priced = price(case(fare("A", 100), ladders=[share], flown=[flown("A", -1, -100)]), {})
    assert priced.paid == -90


def test_an_airline_whose_only_ticket_was_refunded_in_full_needs_no_manager():
    more = {"airlines": [Airline(airline="B", manager_hours=1)], "costs": Costs(manager_wage=50)}
    assert price(case(fare("A", 100), flown=[flown("B", 0, 0)], **more), {}).airline_cost == 0
    assert price(case(fare("A", 100), flown=[flown("B", 0, 25)], **more), {}).airline_cost == 50


def test_headroom_and_the_distance_to_the_next_tier():
    share = ladder({55: 5, 85: 9}, "share_pct", airline="A", scope=Scope("LON"))
    [attainment] = price(case(fare("A", 100), fare("B", 1), ladders=[share]), {("A", LON): 7, ("B", LON): 3}).standings
    assert (attainment.tier, attainment.headroom, attainment.to_next_tier) == (1, 1, 2)


@pytest.mark.parametrize(
    ("plan", "message"), [({("B", LON): 1}, "no fare"), ({("A", LON): -1}, "whole"), ({("A", LON): 1.5}, "whole")]
)
def test_a_plan_that_cannot_be_bought_is_refused(plan, message):
    with pytest.raises(ValueError, match=message):
        price(case(fare("A", 100)), plan)


def test_two_share_ladders_cannot_cover_one_market():
    ladders = [ladder({0: 1}, airline="A", scope=scope) for scope in (Scope("LON"), Scope(trip="return"))]
    with pytest.raises(ValueError, match="more than one share ladder"):
        case(fare("A", 100), ladders=ladders)


@pytest.mark.parametrize(
    ("value", "result"), [("0.00005", "0.0001"), ("-0.00005", "-0.0001"), ("1/3", "0.3333"), ("-0.00001", "0.0000")]
)
def test_rounding_is_half_away_from_zero(value, result):
    assert str(rounded(Fraction(value))) == str(Decimal(result))
