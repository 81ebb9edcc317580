"""One ladder: the tier that a year reaches on it, and what a tier pays."""

from fractions import Fraction
from math import ceil, inf
from typing import NamedTuple

from tests.oracle.facts import markets_matching, part, party_of

ALWAYS, NEVER = -inf, inf  # A threshold of 0 holds even where refunds leave less.


class Reading(NamedTuple):
    """`needs` has the volume at which each tier starts: money, or whole tickets."""

    volume: Fraction
    needs: list
    tier: int
    spend: Fraction
    rebate: Fraction


class Contract:
    def __init__(self, case, ladder, keys):
        self.ladder = ladder
        names_markets = ladder.scope is not None or bool(ladder.region or ladder.market_group)
        self.level = 3 if ladder.alliance else 1 if names_markets else 2
        self.by_spend = ladder.measure == "amount" or (ladder.measure == "share_pct" and not names_markets)

        markets = markets_matching(case, ladder.scope, ladder.region, ladder.market_group)
        party, fares = party_of(case, ladder), {(fare.airline, fare.market): fare for fare in case.fares}
        self.everyones = [key for key in keys if key[1] in markets]
        self.own = [key for key in self.everyones if key[0] in party]
        self.paid_on = [
            key for key in self.own if ladder.applies_to == "total" or key not in fares or not fares[key].route_deal
        ]
        self.fair_pct = {}
        if ladder.measure == "share_gap_pts":
            quoted = [fares[key] for key in self.own if key in fares]
            for key in self.everyones:
                self.fair_pct[key] = sum(fare.fair_share_pct or 0 for fare in quoted if fare.market == key[1])

    def read(self, tickets, gross, spend):
        """`spend` is what the levels before this one have left."""
        volume = total(spend if self.by_spend else tickets, self.own)
        needs = self._needs(tickets, gross)
        tier = max((number for number, need in enumerate(needs, 1) if volume >= need), default=0)
        paid_on = total(spend, self.paid_on)
        return Reading(volume, needs, tier, paid_on, self.pays(tier, paid_on, counted=tier))

    def _needs(self, tickets, gross):
        measure = self.ladder.measure
        whole = total(gross if self.by_spend else tickets, self.everyones) if measure.startswith("share") else None
        fair = sum(part(pct, tickets[key]) for key, pct in self.fair_pct.items())

        def need(threshold):
            if threshold == 0 and measure != "share_gap_pts":
                return ALWAYS
            if whole is not None and whole <= 0:
                return NEVER
            if measure == "share_gap_pts":
                return max(1, ceil(fair + part(threshold, whole)))  # No tier holds without a ticket.
            volume = threshold if whole is None else part(threshold, whole)
            return volume if self.by_spend else ceil(volume)

        return [need(tier.threshold) for tier in self.ladder.tiers]

    def pays(self, tier, spend, counted):
        """min(cap, rate × spend + bonuses) in `tier`, as far as it rests on the tiers up to `counted`."""
        tiers = self.ladder.tiers[:tier]
        earned = sum(each.bonus for each in tiers[:counted] if each.bonus)
        if self.ladder.incremental:  # Such a rate has no cliff, so all of it counts.
            tops = [*(each.threshold for each in tiers[1:]), spend]
            earned += sum(part(each.discount_pct, top - each.threshold) for each, top in zip(tiers, tops, strict=False))
        elif counted:  # The library lets a higher tier have a lower rate, and then only that one is safe.
            earned += part(min(each.discount_pct for each in tiers[counted - 1 :]), spend)
        return earned if self.ladder.cap is None else min(self.ladder.cap, earned)

    def pct_off_every_ticket(self, tier):
        """Bonuses, caps and bands that start above 0 belong to no ticket, so a later level does not see them."""
        tiers = self.ladder.tiers
        if not tier:
            return 0
        if self.ladder.incremental:
            return tiers[0].discount_pct if tiers[0].threshold == 0 else 0
        return tiers[tier - 1].discount_pct


def total(figures, keys):
    return sum(figures[key] for key in keys if figures[key])
