"""Which tiers a plan may count on, when it has to clear their thresholds by a margin."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

from tco_model.data import ZERO, Case, Ladder
from tco_model.pricing import Attainment, Priced, price
from tco_model.rules.sourcing import fit_rules


class Margin:
    """The margin changes which plan is best, and never what a plan costs."""

    def __init__(self, case: Case, before_planning: Iterable[Attainment]) -> None:
        self.share = case.policy.margin_pct / 100
        self._case = case
        self._flown = {each.ladder.key: each.volume for each in before_planning}

    def flown(self, ladder: Ladder) -> Fraction:
        """The ladder's volume if the year ended today."""
        return self._flown[ladder.key]

    def cleared(self, ladder: Ladder, needed: Fraction) -> Fraction:
        """The volume needed, plus the margin on the part of it that is not flown yet."""
        return needed + self.share * max(ZERO, needed - self.flown(ladder)) if self.share else needed

    def counted_tier(self, attainment: Attainment) -> int:
        """The highest tier cleared by the margin. A plan that takes every ticket that could count needs none."""
        ladder = attainment.ladder
        for tier in range(attainment.tier, ladder.lowest_tier, -1):
            needed = attainment.volume_needed(tier) if self.share else None
            is_clear = needed is None or attainment.volume >= self.cleared(ladder, needed)
            if is_clear or attainment.planned_tickets >= self._every_ticket[ladder.key]:
                return tier
        return ladder.lowest_tier

    def not_counted(self, *attainments: Attainment) -> Fraction:
        """The rebates that a plan earns on these ladders, but too narrowly to count on."""
        if not self.share:
            return ZERO
        unsafe = (
            each.rebate - each.ladder.rebate(each.tier, each.spend, self.counted_tier(each)) for each in attainments
        )
        return sum(unsafe, ZERO)

    @cached_property
    def _every_ticket(self) -> dict[object, int]:
        """Per ladder, the tickets left in the markets where it covers an open fare."""
        case = self._case
        fares = {(fare.airline, market) for market, its in fit_rules(case).residuals.items() for fare in its.open_fares}
        markets = {ladder.key: {market for _, market in keys} for ladder, keys in case.coverage(fares)}
        return {key: sum(case.tickets_left[market] for market in its) for key, its in markets.items()}


def objective(case: Case, priced: Priced) -> Fraction:
    return priced.tco + margin_of(case).not_counted(*priced.standings)


def margin_of(case: Case) -> Margin:
    return Margin(case, price(case, {}).standings if case.policy.margin_pct else ())
