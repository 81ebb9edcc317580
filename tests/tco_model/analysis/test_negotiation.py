"""Each figure is checked by trying every plan, or by eye."""

from dataclasses import replace
from fractions import Fraction
from itertools import compress

import pytest

from tco_model import Airline, NoPlanError, Policy, SolverOptions, Tier
from tco_model.analysis.negotiation import BaseSolution, Questions, Topic, Unanswered, brief, parties_of
from tco_model.analysis.negotiation.airline_counts import airline_counts
from tco_model.analysis.negotiation.break_even import break_even
from tco_model.analysis.negotiation.tiers import higher_tiers
from tco_model.analysis.negotiation.walk_away import walk_away
from tests.by_eye import NYC, case, fare, ladder
from tests.oracle import Accounts, Rules, every_plan
from tests.tiny_cases import modern_case, tiny_case

EXACT = SolverOptions(gap=0)
CENT = Fraction(1, 100)
SEEDS = 30


def every_price(problem):
    return list(map(Accounts(problem).price, Rules(problem).obeying_plans()))


def cheapest(prices):
    return min((each.tco for each in prices), default=None)


def ruled(problem, **rules):
    return replace(problem, policy=problem.policy.model_copy(update=rules))


def assert_costs(alternative, tco, base):
    assert (alternative is None) == (tco is None)
    if alternative:
        assert abs(alternative.priced.tco - tco) < CENT
        assert alternative.extra.least - CENT < tco - base.solution.tco < alternative.extra.most + CENT


def party(base, name):
    return next(each for each in parties_of(base.case) if each.name == name)


@pytest.fixture(scope="module")
def bases():
    opened = []
    for problem in (make(seed) for seed in range(SEEDS) for make in (tiny_case, modern_case)):
        try:
            if len(list(every_plan(problem))) in range(4, 50):
                opened.append(BaseSolution.of(problem, EXACT))
        except NoPlanError:
            continue
    return opened


def test_walking_away_costs_what_the_best_of_all_plans_does(bases):
    losses = 0
    for base in bases:
        for each in parties_of(base.case):
            found, kept = walk_away(base, each), [its for its in base.case.ladders if its.party != each.name]
            no_contract = cheapest(every_price(replace(base.case, ladders=kept)))
            assert_costs(found.without_contract, no_contract if len(kept) < len(base.case.ladders) else None, base)
            excluded = ruled(base.case, exclude=(*base.case.policy.exclude, *each.members))
            assert_costs(found.without_party, cheapest(every_price(excluded)), base)
            losses += no_contract > base.solution.tco
    assert losses > 10


def test_each_number_of_airlines_costs_what_the_best_of_all_plans_does(bases):
    for base in (each for each in bases if each.solution.plan):
        counts = airline_counts(base)
        for each in counts:
            assert_costs(each.alternative, cheapest(every_price(ruled(base.case, max_airlines=each.most))), base)
        assert counts[-1].alternative.priced.tco == base.solution.tco
        assert counts[0].most == 1 or not every_price(ruled(base.case, max_airlines=counts[0].most - 1))


def saving_with_threshold(base, its, tier, threshold):
    """The tier moved down, in the place of those that it passes."""
    passed = [each for each in its.tiers[:tier] if each.threshold >= threshold]
    moved = Tier(threshold, passed[-1].discount_pct, sum(each.bonus for each in passed))
    tiers = [*its.tiers[: tier - len(passed)], moved, *its.tiers[tier:]]
    ladders = [replace(each, tiers=tiers) if each == its else each for each in base.case.ladders]
    return base.solution.tco - cheapest(every_price(replace(base.case, ladders=ladders)))


def test_a_higher_tier_costs_what_the_best_plan_in_it_does_and_pays_up_to_its_threshold(bases):
    paying = reachable = 0
    for base in bases:
        prices = every_price(base.case)
        for attainment in base.solution.priced.standings:
            place = base.case.ladders.index(attainment.ladder)
            for found in higher_tiers(base, party(base, attainment.ladder.party), its := attainment.ladder):
                assert_costs(
                    found.alternative, cheapest(p for p in prices if p.readings[place].tier >= found.tier), base
                )
                asked = its.tiers[found.tier - 1].threshold
                lowest = -100 if its.measure == "share_gap_pts" else min(CENT, asked / 2)
                too_high = lowest if found.pays_at is None else min(asked, found.pays_at + found.step)
                assert saving_with_threshold(base, its, found.tier, too_high) < CENT
                if found.pays_at is not None:
                    assert saving_with_threshold(base, its, found.tier, found.pays_at or max(0, lowest)) > 0
                paying, reachable = paying + (found.pays_at is not None), reachable + bool(found.alternative)
    assert min(paying, reachable) > 10


def lead_at(problem, airline, wanted, cut_pct):
    """What the best plan that gives the airline its tickets saves on the best that does not."""
    fares = [replace(f, price=f.price * (1 - cut_pct / 100)) if f.airline == airline.name else f for f in problem.fares]
    prices = every_price(replace(problem, fares=fares))
    wins = [sum(count for (code, _), count in p.plan.items() if code == airline.name) >= wanted for p in prices]
    winning, losing = (cheapest(compress(prices, (won == side for won in wins))) for side in (True, False))
    return -1 if winning is None else losing - winning


def test_at_the_break_even_an_airline_wins_the_tickets_and_just_below_it_does_not(bases):
    wins = 0
    for base in bases:
        for airline in (each for each in parties_of(base.case) if each.is_airline):
            wanted = airline.tickets(base.solution.priced) + 1
            if win := break_even(base, airline, wanted).win:
                assert win.cut_pct - win.least_pct == CENT
                assert airline.tickets(win.alternative.priced) >= wanted
                assert lead_at(base.case, airline, wanted, win.cut_pct) > 0
                assert lead_at(base.case, airline, wanted, win.least_pct) < CENT
                wins += 1
            else:
                assert lead_at(base.case, airline, wanted, Fraction(100)) < CENT
    assert wins > 10


def test_a_break_even_is_found_although_a_deeper_cut_loses():
    """B's 10 tickets cost 80.8 each and A's 80. A cut above 1.2% drops B below its threshold, until it is over 20%."""
    problem = case(fare("A", 80), fare("B", 101), ladders=[ladder({998: 20}, airline="B")])
    base = BaseSolution.of(problem, EXACT)
    assert break_even(base, party(base, "B"), 10).win.cut_pct == 1
    assert lead_at(problem, party(base, "B"), 10, Fraction(2)) < 0


def test_a_tie_is_no_win():
    base = BaseSolution.of(case(fare("A", 90), fare("B", 100)), EXACT)
    assert break_even(base, party(base, "B"), 1).win.cut_pct == Fraction("10.01")


def test_a_contract_can_cost_money_by_holding_an_alliance_below_its_tier():
    ladders = [ladder({0: 1}, airline="A"), ladder({1000: 10}, alliance="X")]
    base = BaseSolution.of(case(fare("A", 100), airlines=[Airline(airline="A", alliance="X")], ladders=ladders), EXACT)
    assert walk_away(base, party(base, "A")).without_contract.extra.found == 900 - 990


def test_an_airline_keeps_the_markets_that_no_other_flies():
    base = BaseSolution.of(case(fare("A", 90), fare("B", 100), fare("A", 500, NYC)), EXACT)
    found = walk_away(base, party(base, "A")).without_party
    assert (found.extra.found, party(base, "A").tickets(found.priced)) == (100, 10)


def test_a_question_without_an_answer_holds_back_no_other():
    problem = case(fare("A", 90), fare("B", 100, NYC))
    impossible = replace(problem, policy=Policy(max_airlines=1))
    offers = {"rash": (impossible, replace(impossible, ladders=[ladder({0: 5}, airline="A")]))}
    questions = Questions(parties=parties_of(problem), topics=[Topic.OFFERS, Topic.AIRLINE_COUNT], offers=offers)
    unanswered, count = brief(BaseSolution.of(problem, EXACT), questions)
    assert isinstance(unanswered, Unanswered)
    assert "max_airlines = 1" in unanswered.reason
    assert count.airlines == ["A", "B"]
