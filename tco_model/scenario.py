"""A named set of changes to the base case."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from tco_model.case import Case
from tco_model.ladder import Ladder, Tier
from tco_model.policy import Policy


@dataclass(frozen=True, kw_only=True)
class Scenario:
    policy: Policy
    add_discount_pts: Mapping[str, Fraction] = field(default_factory=dict)

    def apply(self, case: Case) -> Case:
        return replace(case, policy=self.policy, ladders=tuple(self._improved(ladder) for ladder in case.ladders))

    def _improved(self, ladder: Ladder) -> Ladder:
        """The party's points go on every listed tier of its volume ladder."""
        points = self.add_discount_pts.get(ladder.party)
        if not points or ladder.scope is not None:
            return ladder
        return replace(ladder, tiers=tuple(Tier(tier.threshold, tier.discount_pct + points) for tier in ladder.tiers))
