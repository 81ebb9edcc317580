"""The tiers above the optimum's: what reaching each costs, and the threshold at which it would pay."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, floor, log10

from tco_model.analysis.comparing import HALF_A_CENT
from tco_model.analysis.negotiation.base_solution import Alternative, BaseSolution
from tco_model.analysis.negotiation.party import Party
from tco_model.analysis.negotiation.reaching import attainment_on, reaching_each, with_ladder
from tco_model.data import ZERO, Case, Ladder, Tier
from tco_model.pricing import Attainment, Priced, price, share_pct


@dataclass(frozen=True)
class HigherTier:
    """`alternative` is the best plan that reaches the tier or a higher one, and None if no plan does.

    With its threshold at `pays_at` the tier would lower the TCO, and one `step` higher by no more than
    `tolerance`. None is at no threshold, and 0 at one that the first ticket meets.
    """

    party: Party
    attainment: Attainment
    tier: int
    alternative: Alternative | None
    pays_at: Fraction | None
    step: Fraction
    tolerance: Fraction


def higher_tiers(base: BaseSolution, party: Party, ladder: Ladder) -> list[HigherTier]:
    attainment = attainment_on(base.solution.priced, ladder)
    reaching = reaching_each(base, ladder, range(attainment.tier + 1, len(ladder.tiers) + 1))
    plans = [base.solution.priced, *(each.priced for each in reaching.values() if each)]
    found: list[HigherTier] = []
    for tier, solution in reversed(reaching.items()):
        step, ceiling = _step(base, ladder, tier), ladder.tiers[tier - 1].threshold
        # Where a richer tier does not pay, this one does not either.
        if found and not base.feeds_another(ladder) and ladder.discount_pct(tier) <= ladder.discount_pct(tier + 1):
            richer = found[0]
            ceiling = min(
                ceiling, _lowest(attainment) - 2 * step if richer.pays_at is None else richer.pays_at + richer.step
            )
        pays_at = _paying_threshold(base, ladder, tier, step, ceiling, plans)
        alternative = base.alternative(solution) if solution else None
        found.insert(0, HigherTier(party, attainment, tier, alternative, pays_at, step, base.tolerance))
    return found


def reached(attainment: Attainment) -> Fraction:
    """In the unit of the ladder's thresholds."""
    if attainment.whole is None:
        return attainment.volume
    return share_pct(attainment.volume, attainment.whole) - (attainment.fair_share_pct or ZERO)


def _paying_threshold(
    base: BaseSolution, ladder: Ladder, tier: int, step: Fraction, ceiling: Fraction, plans: list[Priced]
) -> Fraction | None:
    """Bisects the multiples of the step below the ceiling. A lower threshold only lets more plans earn the tier.

    A plan that pays does so up to the volume that it reaches, which spares solves. `plans` gains those found.
    """

    def lowered(steps: int) -> Case:
        return with_ladder(base.case, ladder, _lowered(ladder, tier, steps * step))

    def pays(priced: Priced) -> bool:
        return priced.tco <= base.solution.bound - HALF_A_CENT

    def is_worth_pricing(priced: Priced) -> bool:
        most = ladder.rebate(tier, attainment_on(priced, ladder).spend)
        return ladder.incremental or priced.tco - most < base.solution.bound

    def stretch(priced: Priced) -> int:
        return min(high - 1, floor(reached(attainment_on(priced, ladder)) / step))

    never = floor(_lowest(attainment_on(base.solution.priced, ladder)) / step) - 1
    low, high = never, ceil(ceiling / step)
    for priced in sorted(filter(is_worth_pricing, plans), key=stretch, reverse=True):
        if (steps := stretch(priced)) > low and pays(price(lowered(steps), priced.plan)):
            low = steps
            break
    while high - low > 1:
        middle = low + 1 if low == never else (low + high) // 2
        found = base.solve_to_the_end(lowered(middle)).priced
        if not pays(found):
            high = middle
            continue
        plans.append(found)
        further = stretch(found)
        low = further if further > middle and pays(price(lowered(further), found.plan)) else middle
    return None if low == never else low * step


def _lowest(attainment: Attainment) -> Fraction:
    """The threshold that buying nothing meets."""
    return -(attainment.fair_share_pct or ZERO)


def _step(base: BaseSolution, ladder: Ladder, tier: int) -> Fraction:
    """A round figure of 1 or 2% of the threshold, and far finer if solves are exact."""
    if ladder.counts_tickets and ladder.measure != "tickets":
        return Fraction(1)
    size = ladder.tiers[tier - 1].threshold / (1000 if base.is_exact else 50)
    power = Fraction(10) ** floor(log10(size))
    step = max(each * power for each in (1, 2, 5) if each == 1 or each * power <= size)
    return max(step, Fraction(1) if ladder.counts_tickets else Fraction(1, 100))


def _lowered(ladder: Ladder, tier: int, threshold: Fraction) -> Ladder:
    """The tier takes the place of those that it passes, and pays their bonuses. None is paid for buying nothing."""
    if not threshold and ladder.measure != "share_gap_pts":
        threshold = min(Fraction(1, 100), ladder.tiers[tier - 1].threshold / 2)
    kept = [each for each in ladder.tiers[: tier - 1] if each.threshold < threshold]
    bonus = sum((each.bonus for each in ladder.tiers[len(kept) : tier]), ZERO)
    return replace(ladder, tiers=(*kept, Tier(threshold, ladder.discount_pct(tier), bonus), *ladder.tiers[tier:]))
