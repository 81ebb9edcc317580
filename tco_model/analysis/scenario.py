"""The changes that a what-if can make to a case. Each leaves the tickets already flown as they are."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

from tco_model.data import Case, Fare, Key, Ladder, Market, whole_parts


def with_rules(case: Case, **rules: object) -> Case:
    return replace(case, policy=case.policy.model_copy(update=rules))


def with_contracts(case: Case, ladders: tuple[Ladder, ...]) -> Case:
    """These ladders take the place of all that their parties hold."""
    parties = {(ladder.airline, ladder.alliance) for ladder in ladders}
    kept = (ladder for ladder in case.ladders if (ladder.airline, ladder.alliance) not in parties)
    return replace(case, ladders=(*kept, *ladders))


def with_fares(case: Case, fares: Iterable[Fare]) -> Case:
    """Each takes the place of its airline's fare in its market, if there is one."""
    return replace(case, fares=tuple((case.fare_of | {(fare.airline, fare.market): fare for fare in fares}).values()))


def with_points(case: Case, points: Mapping[Ladder, Fraction]) -> Case:
    """A ladder's points go on every tier that it lists. Raises `ValueError` if a rate leaves 0 to 100."""

    def improved(ladder: Ladder) -> Ladder:
        tiers = (replace(tier, discount_pct=tier.discount_pct + points[ladder]) for tier in ladder.tiers)
        return replace(ladder, tiers=tuple(tiers))

    return replace(case, ladders=tuple(improved(ladder) if points.get(ladder) else ladder for ladder in case.ladders))


def with_scaled_fares(case: Case, factors: Mapping[Key, Fraction]) -> Case:
    """The prices are exact, and not rounded to cents."""
    fares = ((case.fare_of[key], factor) for key, factor in factors.items() if factor != 1)
    return with_fares(case, (replace(fare, price=fare.price * factor) for fare, factor in fares))


def with_scaled_demand(case: Case, factors: Mapping[Market, Fraction]) -> Case:
    """Scales the tickets left to buy. Markets of one factor are rounded together, so that small ones change too."""
    alike: dict[Fraction, dict[Market, Fraction]] = defaultdict(dict)
    for market, left in case.tickets_left.items():
        factor = factors.get(market, Fraction(1))
        alike[factor][market] = left * factor
    more = {
        market: tickets - case.tickets_left[market]
        for scaled in alike.values()
        for market, tickets in whole_parts(scaled).items()
    }
    # Refunds can leave more tickets to buy than the year's demand, which itself cannot fall below none.
    demand = (replace(row, tickets=max(0, row.tickets + more.get(row.market, 0))) for row in case.demand)
    return replace(case, demand=tuple(demand))
