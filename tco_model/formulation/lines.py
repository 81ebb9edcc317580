"""A case sorted into what is still to choose, fare by fare, and the money that is already settled."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from tco_model.case import Case, Fare, Key
from tco_model.exact import ZERO
from tco_model.formulation.thresholds import spans
from tco_model.ladder import Ladder, Level
from tco_model.market import Market
from tco_model.sourcing import Need, Sourcing


class Step(NamedTuple):
    """A range of tickets over which a fare's share discount stays the same."""

    fewest: int
    most: int
    discount: float = 0.0


@dataclass(kw_only=True)
class Line:
    """A fare with tickets to choose or, where it has no market, settled money that earns discounts alike."""

    airline: str
    route_deal: bool
    market: Market | None = None
    price: Fraction = ZERO
    minutes: float = 0.0
    steps: list[Step] = field(default_factory=lambda: [Step(0, 0)])
    shared_ladder: Ladder | None = None
    settled: bool = False
    settled_tickets: int = 0
    settled_gross: Fraction = ZERO

    def __str__(self) -> str:
        if self.market:
            return f"{self.airline} {self.market}"
        return f"{self.shared_ladder or self.airline} settled{' route deals' if self.route_deal else ''}"


@dataclass(frozen=True)
class Lines:
    all: list[Line]
    forced: dict[Key, int]
    settled_minutes: float


def sort_into_lines(case: Case, sourcing: Sourcing) -> Lines:
    """Flown tickets are settled, and so are those of a market with one open fare, since every plan buys them there.

    Settled money under the same ladders is discounted at the same rate, so it adds up to one line.
    """
    forced: dict[Key, int] = {}
    fares: dict[Key, Fare] = {}
    for market, need in sourcing.needs.items():
        if len(need.open_fares) == 1:
            forced[need.open_fares[0].airline, market] = need.tickets
        else:
            fares.update(((fare.airline, market), fare) for fare in need.open_fares)
    settled = case.flown_of.keys() | forced.keys()
    own, shared = _share_ladders(case, fares, settled)

    choices = {key: _choice(case, sourcing.needs[key[1]], fare, own.get(key)) for key, fare in fares.items()}
    for key in shared.keys() & choices.keys():
        choices[key].shared_ladder = shared[key]

    sums: dict[tuple[str, bool, Ladder | None], Line] = {}
    minutes = 0.0
    for key in sorted(settled):
        flown, fare, tickets = case.flown_of.get(key), case.fare_of.get(key), forced.get(key, 0)
        route_deal, ladder = bool(fare and fare.route_deal), shared.get(key)
        new = Line(airline=key[0], route_deal=route_deal, shared_ladder=ladder)
        line = choices[key] if key in own else sums.setdefault((key[0], route_deal, ladder), new)
        line.settled = True
        line.settled_gross += (flown.amount if flown else 0) + (fare.price * tickets if fare else 0)
        tickets += flown.tickets if flown else 0
        line.settled_tickets += tickets
        minutes += tickets * _minutes(fare) if fare else 0
    return Lines([*choices.values(), *sums.values()], forced, minutes)


def _share_ladders(
    case: Case, fares: dict[Key, Fare], settled: set[Key]
) -> tuple[dict[Key, Ladder], dict[Key, Ladder]]:
    """The ladders that measure one fare alone, and those that measure anything else, by what they cover."""
    own: dict[Key, Ladder] = {}
    shared: dict[Key, Ladder] = {}
    for ladder in case.ladders:
        if ladder.level is Level.SHARE:
            keys = [(ladder.airline, market) for market in case.markets_of(ladder)]
            keys = [key for key in keys if key in fares or key in settled]
            (own if len(keys) == 1 and keys[0] in fares else shared).update(dict.fromkeys(keys, ladder))
    return own, shared


def _choice(case: Case, need: Need, fare: Fare, ladder: Ladder | None) -> Line:
    """(10b, 10c) A fare gets no tickets, or at least its minimum and no more than the other carriers leave."""
    most = need.tickets - (need.min_carriers - 1) * need.min_tickets
    fewest = need.min_tickets if need.min_carriers > 1 or need.min_tickets > 1 else 0
    steps = list(_share_steps(case, fare, ladder, most)) if ladder else [Step(0, most)]
    if fewest:
        none = steps[0]._replace(most=0)
        steps = [none, *(step._replace(fewest=max(step.fewest, fewest)) for step in steps if step.most >= fewest)]
    return Line(
        airline=fare.airline,
        route_deal=fare.route_deal,
        market=fare.market,
        price=fare.price,
        minutes=_minutes(fare),
        steps=steps,
    )


def _share_steps(case: Case, fare: Fare, ladder: Ladder, most: int) -> Iterator[Step]:
    """(12) A ladder that measures one fare alone is a step function of that fare's tickets."""
    flown = case.flown_of.get((fare.airline, fare.market))
    so_far = (flown.tickets if ladder.counts_tickets else flown.amount) if flown else 0

    def tickets_to_reach(volume: Fraction) -> int:
        if volume <= so_far:
            return 0
        if ladder.counts_tickets:
            return int(volume - so_far)
        return ceil((volume - so_far) / fare.price) if fare.price else most + 1

    applies = ladder.applies_to == "total" or not fare.route_deal
    for tier, start, stop in spans(case, ladder):
        first = 0 if start is None else tickets_to_reach(start)
        last = most if stop is None else min(most, tickets_to_reach(stop) - 1)
        if first <= last:
            yield Step(first, last, float(ladder.discount_pct(tier)) / 100 * applies)


def _minutes(fare: Fare) -> float:
    return float(fare.extra_minutes) + float(fare.delay_minutes)
