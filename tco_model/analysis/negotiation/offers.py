"""What a proposal is worth to each side."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from tco_model.analysis.comparing import nearest_to, tightened
from tco_model.analysis.negotiation.base_solution import Alternative, BaseSolution
from tco_model.analysis.negotiation.party import Party, parties_of
from tco_model.analysis.scenario import with_rules
from tco_model.data import Case
from tco_model.pricing import Attainment, Priced, price


@dataclass(frozen=True)
class Offer:
    """`lost` are the tiers that the plan before the offer would fall out of: its attainment before, and after if the
    ladder is still there."""

    name: str
    parties: Sequence[Party]
    alternative: Alternative
    extra_on_same_plan: Fraction
    lost: list[tuple[Attainment, Attainment | None]]


def proposers(without: Case, offered: Case) -> list[Party]:
    """The parties whose fares or ladders differ, and an alliance if the fares of several members do."""
    fares, ladders = set(offered.fares) - set(without.fares), set(offered.ladders) ^ set(without.ladders)
    airlines = {fare.airline for fare in fares}
    return [
        party
        for party in parties_of(offered)
        if len(party.members & airlines) >= (1 if party.is_airline else 2) or any(map(party.holds, ladders))
    ]


def value_offer(base: BaseSolution, name: str, parties: Sequence[Party], without: Case, offered: Case) -> Offer:
    """Always solved finely, as two plans that cost the buyer about the same may pay an airline very different sums."""
    if with_rules(without, margin_pct=0) != base.case:
        base = BaseSolution.of(without, base.options)
    offered, before = with_rules(offered, margin_pct=0), base.solution
    after = nearest_to(before.plan, offered, tightened(offered, base.solve(offered), base.options))
    same_plan = price(offered, before.plan)
    lost = tiers_lost(before.priced, same_plan)
    return Offer(name, parties, Alternative.of(after, before), same_plan.tco - before.tco, lost)


def tiers_lost(before: Priced, after: Priced) -> list[tuple[Attainment, Attainment | None]]:
    """Where one plan, priced on two sets of terms, drops to a lower tier or loses the ladder. The largest first."""
    now = {each.ladder.key: each for each in after.standings}
    pairs = ((each, now.get(each.ladder.key)) for each in sorted(before.standings, key=lambda each: -each.rebate))
    return [
        (old, new)
        for old, new in pairs
        if old.rebate and (not new or (new.tier < old.tier and new.rebate < old.rebate))
    ]
