"""A case sorted into what is still to choose, fare by fare, and the money that is already fixed."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from tco_model.data import ZERO, Case, Fare, Key, Ladder, Level, Market
from tco_model.optimize.milp.thresholds import exact_intervals
from tco_model.rules import Margin, ResidualDemand, Sourcing


class Segment(NamedTuple):
    """A tier interval in one fare's tickets: its share discount is constant, and so is the part `not_counted` on."""

    fewest: int
    most: int
    discount: float = 0.0
    not_counted: float = 0.0

    def breakpoints(self, bend: int) -> tuple[int, ...]:
        """Its ends, and a `bend` that lies between them."""
        if self.fewest < bend < self.most:
            return self.fewest, bend, self.most
        return (self.fewest, self.most) if self.fewest < self.most else (self.most,)


@dataclass(kw_only=True)
class Line:
    """A fare with tickets to choose or, where it has no market, fixed money that earns discounts alike.

    Where shifts are limited, the tickets beyond the `usual` ones count as moved.
    """

    airline: str
    route_deal: bool
    market: Market | None = None
    price: Fraction = ZERO
    soft_cost: float = 0.0
    usual: int = 0
    segments: list[Segment] = field(default_factory=lambda: [Segment(0, 0)])
    ladders: tuple[Ladder, ...] = ()
    fixed: bool = False
    fixed_tickets: int = 0
    fixed_gross: Fraction = ZERO

    def __str__(self) -> str:
        if self.market:
            return f"{self.airline} {self.market}"
        holder = " ".join(str(ladder) for ladder in self.ladders if not ladder.is_volume) or self.airline
        return f"{holder} settled{' route deals' if self.route_deal else ''}"


@dataclass(frozen=True)
class Lines:
    all: list[Line]
    forced: dict[Key, int]
    fixed_soft_cost: float


def sort_into_lines(case: Case, sourcing: Sourcing, margin: Margin) -> Lines:
    """Flown tickets are fixed, and so are those of a market with one open fare, since every plan buys them there.

    Fixed money under the same ladders is discounted at the same rate, so it adds up to one line.
    """
    forced: dict[Key, int] = {}
    fares: dict[Key, Fare] = {}
    for market, residual in sourcing.residuals.items():
        if len(residual.open_fares) == 1:
            forced[residual.open_fares[0].airline, market] = residual.tickets
        else:
            fares.update(((fare.airline, market), fare) for fare in residual.open_fares)
    fixed = case.flown_of.keys() | forced.keys()
    own, shared = _ladders(case, fares, fixed)

    choices = {
        key: _choice(case, sourcing.residuals[key[1]], fare, own.get(key), margin) for key, fare in fares.items()
    }
    for key in shared.keys() & choices.keys():
        choices[key].ladders = shared[key]

    sums: dict[tuple[object, ...], Line] = {}
    soft_cost = 0.0
    for key in sorted(fixed):
        flown, fare, tickets = case.flown_of.get(key), case.fare_of.get(key), forced.get(key, 0)
        route_deal, ladders = bool(fare and fare.route_deal), shared.get(key, ())
        new = Line(airline=key[0], route_deal=route_deal, ladders=ladders)
        line = choices[key] if key in own else sums.setdefault((key[0], route_deal, *map(id, ladders)), new)
        line.fixed = True
        line.fixed_gross += (flown.amount if flown else 0) + (fare.price * tickets if fare else 0)
        tickets += flown.tickets if flown else 0
        line.fixed_tickets += tickets
        soft_cost += tickets * case.soft_cost(key, float)
    return Lines([*choices.values(), *sums.values()], forced, soft_cost)


def _ladders(
    case: Case, fares: dict[Key, Fare], fixed: set[Key]
) -> tuple[dict[Key, Ladder], dict[Key, tuple[Ladder, ...]]]:
    """By what they cover: a fare's own ladder, which is a flat share discount on it alone, and all other ladders."""
    own: dict[Key, Ladder] = {}
    shared: dict[Key, tuple[Ladder, ...]] = defaultdict(tuple)
    for ladder, keys in case.coverage(fares.keys() | fixed):
        alone = len(keys) == 1 and keys[0] in fares and keys[0] not in own
        if alone and ladder.level is Level.SHARE and ladder.is_flat:
            own[keys[0]] = ladder
        else:
            shared.update({key: (*shared[key], ladder) for key in keys})
    return own, shared


def _choice(case: Case, residual: ResidualDemand, fare: Fare, ladder: Ladder | None, margin: Margin) -> Line:
    """(10b, 10c) A fare gets no tickets, or at least its minimum and no more than the other carriers leave."""
    most, usual = residual.tickets - (residual.min_carriers - 1) * residual.min_tickets, 0
    if residual.usual:
        usual = residual.usual.get(fare.airline, 0)
        most = min(most, max(usual + residual.max_shift, residual.min_tickets))
    fewest = residual.min_tickets if residual.min_carriers > 1 or residual.min_tickets > 1 else 0
    segments = list(_share_segments(case, fare, ladder, most, margin)) if ladder else [Segment(0, most)]
    if fewest:
        none = segments[0]._replace(most=0)
        segments = [
            none,
            *(segment._replace(fewest=max(segment.fewest, fewest)) for segment in segments if segment.most >= fewest),
        ]
    return Line(
        airline=fare.airline,
        route_deal=fare.route_deal,
        market=fare.market,
        price=fare.price,
        soft_cost=case.soft_cost((fare.airline, fare.market), float),
        usual=usual,
        segments=segments,
    )


def _share_segments(case: Case, fare: Fare, ladder: Ladder, most: int, margin: Margin) -> Iterator[Segment]:
    """(12) A ladder that measures one fare alone is a step function of that fare's tickets."""
    flown = case.flown_of.get((fare.airline, fare.market))
    so_far = (flown.tickets if ladder.counts_tickets else flown.amount) if flown else 0
    left = case.tickets_left[fare.market]

    def tickets_to_reach(volume: Fraction | None) -> int:
        if volume is None or volume <= so_far:
            return 0
        if ladder.counts_tickets:
            return ceil(volume - so_far)
        return ceil((volume - so_far) / fare.price) if fare.price else left + 1

    tiers = exact_intervals(case, ladder)
    earned = safe = {tickets_to_reach(start): tier for tier, start, _ in tiers}
    if margin.share:
        safe = {min(left, tickets_to_reach(start and margin.cleared(ladder, start))): tier for tier, start, _ in tiers}
    applies = ladder.applies_to == "total" or not fare.route_deal
    firsts = sorted(first for first in earned.keys() | safe.keys() if first <= most)
    tier = cleared = 0
    for first, stop in zip(firsts, [*firsts[1:], most + 1], strict=True):
        tier, cleared = earned.get(first, tier), safe.get(first, cleared)
        pct, counted_pct = ladder.discount_pct(tier), ladder.counted_pct(tier, min(tier, cleared))
        yield Segment(first, stop - 1, float(pct) / 100 * applies, float(pct - counted_pct) / 100 * applies)
