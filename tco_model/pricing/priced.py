"""The exact price of a plan, from the TCO down to each airline in each market."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from tco_model.data import Key, Ladder, Market


@dataclass(frozen=True, kw_only=True)
class Bill:
    """The way from gross fares to the sum paid, for any set of tickets."""

    flown_tickets: int
    planned_tickets: int
    gross: Fraction
    share_discount: Fraction
    airline_discount: Fraction
    alliance_discount: Fraction

    @property
    def net_of_airline_discounts(self) -> Fraction:
        return self.gross - self.share_discount - self.airline_discount

    @property
    def paid(self) -> Fraction:
        return self.net_of_airline_discounts - self.alliance_discount


@dataclass(frozen=True, kw_only=True)
class Attainment:
    """Where the year ends on one ladder.

    `volume` is in tickets or money. `whole` is what it is a share of, where the thresholds are shares, and
    `fair_share_pct` the share that they lie above, if they are points. The rate applies to `spend`.
    """

    ladder: Ladder
    volume: Fraction
    whole: Fraction | None
    tier: int
    rebate: Fraction
    spend: Fraction
    planned_tickets: int
    fair_share_pct: Fraction | None

    @property
    def discount_pct(self) -> Fraction:
        return self.ladder.discount_pct(self.tier)

    @property
    def headroom(self) -> Fraction | None:
        """The volume that could go to other airlines before the tier is lost. None if there is none to lose."""
        needed = self.volume_needed(self.tier)
        return self.volume - needed if needed else None

    @property
    def to_next_tier(self) -> Fraction | None:
        needed = self.volume_needed(self.tier + 1)
        return None if needed is None else needed - self.volume

    def volume_needed(self, tier: int) -> Fraction | None:
        if not 1 <= tier <= len(self.ladder.tiers) or (self.whole is not None and self.whole <= 0):
            return None
        threshold = self.ladder.tiers[tier - 1].threshold
        if self.whole is not None and self.fair_share_pct is not None:
            return Fraction(max(1, ceil((self.fair_share_pct + threshold) * self.whole / 100)))
        needed = threshold if self.whole is None else threshold * self.whole / 100
        return Fraction(ceil(needed)) if self.ladder.counts_tickets else needed


@dataclass(frozen=True, kw_only=True)
class Priced(Bill):
    """The year's total. `lines`, `airlines` and `alliances` hold only those with tickets or spend.

    `co2_tonnes` is None if no fare has a figure. `standings` holds the attainment on each ladder, as they stack.
    """

    alliance_costs: dict[str, Fraction]
    airline_costs: dict[str, Fraction]
    time_cost: Fraction
    agency_profit: Fraction
    co2_tonnes: Fraction | None
    co2_cost: Fraction
    lines: dict[Key, Bill]
    airlines: dict[str, Bill]
    alliances: dict[str, Bill]
    standings: tuple[Attainment, ...]
    market_tickets: dict[Market, Fraction | int]

    @property
    def alliance_cost(self) -> Fraction:
        return sum(self.alliance_costs.values(), Fraction(0))

    @property
    def airline_cost(self) -> Fraction:
        return sum(self.airline_costs.values(), Fraction(0))

    @property
    def cash(self) -> Fraction:
        return self.paid - self.agency_profit

    @property
    def soft(self) -> Fraction:
        """Travellers' and managers' time, and the price put on CO2."""
        return self.alliance_cost + self.airline_cost + self.time_cost + self.co2_cost

    @property
    def tco(self) -> Fraction:
        """(1, 4) The total cost of ownership."""
        return self.cash + self.soft

    @property
    def plan(self) -> dict[Key, int]:
        return {key: line.planned_tickets for key, line in self.lines.items() if line.planned_tickets}
