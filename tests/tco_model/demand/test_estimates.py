from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from tco_model import Flown, Market
from tco_model.demand import estimate_fares

SOU = Market("SOU")


def prices(*bought, given=None, min_tickets=3, shrinkage=10):
    rows = [
        Flown(airline=airline, market=Market("SOU", cabin="".join(cabin)), tickets=tickets, amount=tickets * price)
        for airline, tickets, price, *cabin in bought
    ]
    given = {(airline, SOU): Fraction(price) for airline, price in (given or {}).items()}
    estimates = estimate_fares({SOU: rows}, given, min_tickets=min_tickets, shrinkage=shrinkage)
    return {airline: estimate.price for (airline, _), estimate in estimates.items()}


def test_one_cheap_ticket_does_not_undercut_the_usual_airline():
    estimated = prices(("BE", 1, 100), ("T3", 48, 400))
    assert estimated["BE"] == estimated["T3"] + Fraction("0.01")
    assert prices(("BE", 1, 100), ("T3", 48, 400), given={"T3": 450}) == {"BE": Fraction("450.01")}


def test_more_tickets_bring_an_estimate_nearer_to_what_was_paid():
    assert prices(("BE", 10, 100), ("T3", 10, 300)) == {"BE": 150, "T3": 250}
    assert prices(("BE", 90, 100), ("T3", 90, 300)) == {"BE": 110, "T3": 290}
    assert prices(("BE", 10, 100), ("T3", 10, 300), shrinkage=0) == {"BE": 100, "T3": 300}


def test_an_airline_is_not_cheap_for_having_been_flown_in_economy():
    estimated = prices(("BE", 50, 100, "economy"), ("T3", 10, 100, "economy"), ("T3", 40, 900, "business"))
    assert estimated == {"BE": 420, "T3": 420}


def test_free_and_refunded_tickets_are_no_evidence():
    assert prices(("BE", 20, 0), ("LM", -1, 100), ("T3", 4, 400)) == {"T3": 400}


@given(st.lists(st.tuples(st.integers(3, 200), st.integers(1, 5000)), min_size=1, max_size=5), st.integers(0, 20))
def test_the_tickets_as_bought_cost_what_was_paid(bought, shrinkage):
    estimated = prices(*((f"A{place}", *each) for place, each in enumerate(bought)), shrinkage=shrinkage)
    errors = [tickets * (estimated[f"A{place}"] - price) for place, (tickets, price) in enumerate(bought)]
    assert abs(sum(errors)) <= Fraction(sum(tickets for tickets, _ in bought), 200)
