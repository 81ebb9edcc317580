"""Made-up cases under today's contracts, and under the rules that keep a plan realistic."""

import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from benchmarks.generator import generate
from tco_model import Case, Ladder, Market, Policy, Priced, ShareLimit, Tier, price
from tco_model.rules import first_plan, fit_rules


def modern(case: Case, seed: int) -> Case:
    """The four airlines that fly most widely get a regional goal and a bonus, and three form a joint venture.

    Their volume ladders become incremental or capped. Every fare gets a fair share and its CO2.
    """
    rng = random.Random(seed)
    rivals = Counter(fare.market for fare in case.fares)
    leaders = [code for code, _ in Counter(fare.airline for fare in case.fares).most_common(4)]
    tickets, turnover = sum(row.tickets for row in case.demand), _lowest_fares(case).gross
    ladders = [
        _reworked(each, turnover) if each.is_volume and each.airline in leaders else each for each in case.ladders
    ]
    for code in leaders:
        region, goals = rng.choice(["europe", "long_haul"]), (_tier(5, 2), _tier(15, 4))
        ladders.append(Ladder(airline=code, name="goal", region=region, measure="share_gap_pts", tiers=goals))
        bonus = _tier(round(tickets * rng.uniform(0.1, 0.25)), 0, round(turnover / 400))
        ladders.append(Ladder(airline=code, name="bonus", measure="tickets", tiers=(bonus,)))
    goals, cap = (_tier(10, 2), _tier(25, 4)), Fraction(round(turnover / 150))
    ladders.append(Ladder(alliance="JV", market_group="ocean", measure="share_gap_pts", tiers=goals, cap=cap))

    ocean = {row.market for row in case.demand if row.region == "long_haul" and rng.random() < 0.6}
    fares = (
        replace(
            fare,
            fair_share_pct=Fraction(100 // rivals[fare.market]),
            co2_kg=Fraction(round(fare.price * rng.uniform(0.4, 0.8))),
        )
        for fare in case.fares
    )
    return replace(
        case,
        airlines=tuple(replace(row, joint_ventures=("JV",) * (row.airline in leaders[:3])) for row in case.airlines),
        demand=tuple(replace(row, market_groups=("ocean",) * (row.market in ocean)) for row in case.demand),
        fares=tuple(fares),
        ladders=tuple(ladders),
    )


def variants(seed: int) -> Iterator[tuple[str, Case]]:
    """One case of the paper's size, as it is and with each new kind of term."""
    plain = generate(seed, alliances=3)
    today, rng = modern(plain, seed), random.Random(seed)
    usual: dict[Market, dict[str, Fraction]] = {row.market: {} for row in plain.demand}
    for fare in plain.fares:
        usual[fare.market][fare.airline] = Fraction(round(1 + 100 * rng.expovariate(1) ** 2))
    limit = ShareLimit(alliance="G0", min_pct=Fraction(45))
    less_co2 = (_lowest_fares(today).co2_tonnes or 0) * Fraction(95, 100)
    yield "the paper's kinds of contract", plain
    yield "a share limit", replace(plain, policy=Policy(share_limits=(limit,)))
    yield "a cap on CO2", replace(plain, fares=today.fares, policy=Policy(max_co2_tonnes=less_co2))
    yield "a shift of 30% at most", replace(plain, baseline=usual, policy=Policy(max_shift_pct=Fraction(30)))
    yield "a margin of 3%", replace(plain, policy=Policy(margin_pct=Fraction(3)))
    yield "today's contracts", today
    yield "today's contracts and a margin of 3%", replace(today, policy=Policy(margin_pct=Fraction(3)))


def _lowest_fares(case: Case) -> Priced:
    return price(case, first_plan(fit_rules(case), {}))


def _reworked(ladder: Ladder, turnover: Fraction) -> Ladder:
    if (ladder.measure, ladder.applies_to) == ("amount", "total"):
        return replace(ladder, incremental=True)
    return replace(ladder, cap=Fraction(round(turnover / 100)))


def _tier(threshold: int, discount_pct: int, bonus: int = 0) -> Tier:
    return Tier(Fraction(threshold), Fraction(discount_pct), Fraction(bonus))
