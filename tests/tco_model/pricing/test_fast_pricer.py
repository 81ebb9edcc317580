"""The fast pricer against the exact one, on cases whose thresholds lie on, and a cent beside, what plans reach."""

import random
from fractions import Fraction

import numpy as np
import pytest

from benchmarks.contracts import modern
from benchmarks.generator import generate
from tco_model.pricing import FastPricer, Purchase, price_purchases
from tests.oracle import every_plan
from tests.tiny_cases import modern_case, tiny_case


def year_of(case, bought):
    year = {key: Purchase(Fraction(row.tickets), row.amount) for key, row in case.flown_of.items()}
    for key, more in bought.items():
        tickets, gross = year.get(key, (0, 0))
        year[key] = Purchase(Fraction(tickets + more), gross + more * case.fare_of[key].price)
    return year


def check_against_the_exact_pricer(case, years, seed):
    lines = sorted({*case.fare_of, *case.flown_of})
    tickets, gross = (
        np.array([[float(year.get(key, (0, 0))[part]) for year in years] for key in lines]) for part in (0, 1)
    )
    hoped = {ladder: len(ladder.tiers) for ladder in case.ladders}
    fast = FastPricer(case, lines, hoped).price(tickets, gross)
    for number, year in enumerate(years):
        exact, close = price_purchases(case, year), {"rel": 1e-11, "abs": 1e-7}
        assert fast.tiers[:, number].tolist() == [each.tier for each in exact.standings], seed
        assert fast.rebates[:, number] == pytest.approx([float(each.rebate) for each in exact.standings], **close), seed
        assert fast.tco[number] == pytest.approx(float(exact.tco), **close), seed
        for at_stake, each in zip(fast.at_stake[:, number], exact.standings, strict=True):
            if not each.ladder.incremental:
                missed = max(0, each.ladder.rebate(hoped[each.ladder], each.spend) - each.rebate)
                assert at_stake == pytest.approx(float(missed), **close), seed


@pytest.mark.parametrize("make", [tiny_case, modern_case])
def test_the_fast_pricer_agrees_with_the_exact_one(make):
    """On whole plans, and on the same shares of another demand, which keeps shares exactly on their thresholds."""
    for seed in range(100):
        case, rng = make(seed), random.Random(seed)
        plans = list(every_plan(case))
        plans = rng.sample(plans, min(len(plans), 12))
        for plan in plans[:4]:
            factors = {market: Fraction(rng.randint(0, 20), 7) for market in case.markets}
            plans.append({key: tickets * factors[key[1]] for key, tickets in plan.items()})
        check_against_the_exact_pricer(case, [year_of(case, plan) for plan in plans], seed)


def test_it_agrees_at_the_papers_size_under_todays_contracts():
    case, rng = modern(generate(1, alliances=3, months_flown=4), 1), random.Random(1)
    plans = [{key: Fraction(round(rng.expovariate(1) ** 3 * 30), 7) for key in case.fare_of} for _ in range(5)]
    check_against_the_exact_pricer(case, [year_of(case, plan) for plan in plans], 1)
