"""The tiers above the optimum's: what reaching each costs, and the threshold at which it would pay."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, floor, log10

from tco_model.analysis.comparing import HALF_A_CENT
from tco_model.analysis.negotiation.desk import Desk, Outcome
from tco_model.analysis.negotiation.party import Party
from tco_model.analysis.negotiation.reaching import reaching_each, standing_on, with_ladder
from tco_model.data import ZERO, Case, Ladder, Tier
from tco_model.pricing import Priced, Standing, price, share_pct


@dataclass(frozen=True)
class HigherTier:
    """`outcome` is the best plan that reaches the tier or a higher one, and None if no plan does.

    With its threshold at `pays_at` the tier would lower the TCO, and one `step` higher by no more than
    `margin`. None is at no threshold, and 0 at one that the first ticket meets.
    """

    party: Party
    standing: Standing
    tier: int
    outcome: Outcome | None
    pays_at: Fraction | None
    step: Fraction
    margin: Fraction


def higher_tiers(desk: Desk, party: Party, ladder: Ladder) -> list[HigherTier]:
    standing = standing_on(desk.base.priced, ladder)
    reaching = reaching_each(desk, ladder, range(standing.tier + 1, len(ladder.tiers) + 1))
    plans = [desk.base.priced, *(each.priced for each in reaching.values() if each)]
    found: list[HigherTier] = []
    for tier, solution in reversed(reaching.items()):
        step, ceiling = _step(desk, ladder, tier), ladder.tiers[tier - 1].threshold
        # Where a richer tier does not pay, this one does not either.
        if found and not desk.feeds_another(ladder) and ladder.discount_pct(tier) <= ladder.discount_pct(tier + 1):
            richer = found[0]
            ceiling = min(
                ceiling, _lowest(standing) - 2 * step if richer.pays_at is None else richer.pays_at + richer.step
            )
        pays_at = _paying_threshold(desk, ladder, tier, step, ceiling, plans)
        outcome = desk.outcome(solution) if solution else None
        found.insert(0, HigherTier(party, standing, tier, outcome, pays_at, step, desk.margin))
    return found


def reached(standing: Standing) -> Fraction:
    """In the unit of the ladder's thresholds."""
    if standing.whole is None:
        return standing.volume
    return share_pct(standing.volume, standing.whole) - (standing.fair_share_pct or ZERO)


def _paying_threshold(
    desk: Desk, ladder: Ladder, tier: int, step: Fraction, ceiling: Fraction, plans: list[Priced]
) -> Fraction | None:
    """Bisects the multiples of the step below the ceiling. A lower threshold only lets more plans earn the tier.

    A plan that pays does so up to the volume that it reaches, which spares solves. `plans` gains those found.
    """

    def lowered(steps: int) -> Case:
        return with_ladder(desk.case, ladder, _lowered(ladder, tier, steps * step))

    def pays(priced: Priced) -> bool:
        return priced.tco <= desk.base.bound - HALF_A_CENT

    def is_worth_pricing(priced: Priced) -> bool:
        most = ladder.rebate(tier, standing_on(priced, ladder).spend)
        return ladder.incremental or priced.tco - most < desk.base.bound

    def stretch(priced: Priced) -> int:
        return min(high - 1, floor(reached(standing_on(priced, ladder)) / step))

    never = floor(_lowest(standing_on(desk.base.priced, ladder)) / step) - 1
    low, high = never, ceil(ceiling / step)
    for priced in sorted(filter(is_worth_pricing, plans), key=stretch, reverse=True):
        if (steps := stretch(priced)) > low and pays(price(lowered(steps), priced.plan)):
            low = steps
            break
    while high - low > 1:
        middle = low + 1 if low == never else (low + high) // 2
        found = desk.decided(lowered(middle)).priced
        if not pays(found):
            high = middle
            continue
        plans.append(found)
        further = stretch(found)
        low = further if further > middle and pays(price(lowered(further), found.plan)) else middle
    return None if low == never else low * step


def _lowest(standing: Standing) -> Fraction:
    """The threshold that buying nothing meets."""
    return -(standing.fair_share_pct or ZERO)


def _step(desk: Desk, ladder: Ladder, tier: int) -> Fraction:
    """A round figure of 1 or 2% of the threshold, and far finer if solves are exact."""
    if ladder.counts_tickets and ladder.measure != "tickets":
        return Fraction(1)
    size = ladder.tiers[tier - 1].threshold / (1000 if desk.is_exact else 50)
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
