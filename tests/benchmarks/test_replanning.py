"""The study's method, on years whose outcome can be seen by eye."""

from collections import Counter

from benchmarks.replanning import WAYS, Agency, Month, live, simulated_year
from tco_model import SolverOptions
from tests.by_eye import LON, case, fare, ladder


def test_the_agency_keeps_to_the_plans_shares_all_the_way():
    agency = Agency()
    agency.follow({("A", LON): 14, ("B", LON): 6})
    for _ in range(3):
        assert Counter(agency.book(LON) for _ in range(10)) == {("A", LON): 7, ("B", LON): 3}


def test_only_replanning_makes_up_for_a_first_month_that_strays():
    year = case(fare("A", 100), fare("B", 90), tickets=120, ladders=[ladder({6000: 20}, airline="A")])
    opening = {("A", LON): 60, ("B", LON): 60}
    months = [Month(Counter(), Counter({("B", LON): 10})), *[Month(Counter({LON: 10}), Counter())] * 11]
    alone, replanned = (live(year, way, opening, months, SolverOptions()) for way in (WAYS[0], WAYS[2]))
    assert (alone["A", LON], replanned["A", LON]) == (55, 110)


def test_a_simulated_year_has_the_demand_and_the_compliance_asked_for():
    year = case(fare("A", 100), fare("B", 90), tickets=1000)
    months = [month for seed in range(100) for month in simulated_year(year, 80, seed)]
    tickets, following = (sum(getattr(month, name)[LON] for month in months) for name in ("tickets", "following"))
    assert (97_000 < tickets < 103_000, 0.78 < following / tickets < 0.82) == (True, True)
