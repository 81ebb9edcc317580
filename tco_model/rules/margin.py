"""Which tiers a plan may count on, when it has to clear their thresholds by a margin."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property

from tco_model.data import ZERO, Case, Ladder, Market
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
            if needed is None or attainment.volume >= self.cleared(ladder, needed) or self._takes_all(attainment):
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

    def _takes_all(self, attainment: Attainment) -> bool:
        members, left = self._case.members(attainment.ladder), self._case.tickets_left
        markets = (each for each in self._case.markets_of(attainment.ladder) if members & self._open.get(each, set()))
        return attainment.planned_tickets >= sum(left[market] for market in markets)

    @cached_property
    def _open(self) -> Mapping[Market, set[str]]:
        residuals = fit_rules(self._case).residuals
        return {market: {fare.airline for fare in residual.open_fares} for market, residual in residuals.items()}


def objective(case: Case, priced: Priced) -> Fraction:
    return priced.tco + margin_of(case).not_counted(*priced.standings)


def margin_of(case: Case) -> Margin:
    return Margin(case, price(case, {}).standings if case.policy.margin_pct else ())
