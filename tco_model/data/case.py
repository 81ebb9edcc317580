"""One contract year, as it stands in one month: all that `solve` and `price` need."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import field, replace
from fractions import Fraction
from functools import cached_property
from itertools import product

from pydantic.dataclasses import dataclass

from tco_model.data.ladder import Ladder
from tco_model.data.market import Market
from tco_model.data.numbers import STRICT_KEYS, ZERO, Amount, Number
from tco_model.data.places import Place, Places
from tco_model.data.policy import Costs, Policy, ShareLimit
from tco_model.data.records import Airline, Alliance, Demand, Fare, Flown

Key = tuple[str, Market]
"""An airline in a market."""

Plan = Mapping[Key, int]
"""Whole tickets still to buy."""


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class Case:
    """`baseline` holds the usual shares of each market, for `max_shift_pct`.

    `unplanned` rows ask for no tickets: they keep the region and groups of markets that are no longer in the demand.
    """

    fares: tuple[Fare, ...]
    demand: tuple[Demand, ...]
    airlines: tuple[Airline, ...] = ()
    alliances: tuple[Alliance, ...] = ()
    ladders: tuple[Ladder, ...] = ()
    flown: tuple[Flown, ...] = ()
    costs: Costs = field(default_factory=Costs)
    policy: Policy = field(default_factory=Policy)
    closed: bool = False
    baseline: Mapping[Market, Mapping[str, Amount]] = field(default_factory=dict, hash=False)
    unplanned: tuple[Demand, ...] = ()

    def __post_init__(self) -> None:
        _refuse_repeats("airline", (row.airline for row in self.airlines))
        _refuse_repeats("alliance", (row.alliance for row in self.alliances))
        _refuse_repeats("fare", ((row.airline, row.market) for row in self.fares))
        _refuse_repeats("demand", (row.market for row in self.described))
        _refuse_repeats("flown entry", ((row.airline, row.market) for row in self.flown))
        _refuse_repeats("ladder", (row.key for row in self.ladders))
        shares = ((row, market) for row in self.ladders if not row.is_volume for market in self.markets_of(row))
        _refuse_repeats("share ladder", ((row.airline, row.alliance, row.name, market) for row, market in shares))

    def airline(self, code: str) -> Airline:
        """An airline missing from the table has no commission, hours or alliance."""
        return self._airlines.get(code) or Airline(airline=code)

    def alliance(self, code: str) -> Alliance:
        return self._alliances.get(code) or Alliance(alliance=code)

    def members(self, holder: Ladder | ShareLimit) -> set[str]:
        """The airline itself, or those in the alliance or joint venture."""
        return {holder.airline} if holder.airline else self._members.get(holder.alliance, set())

    def markets_of(self, ladder: Ladder) -> list[Market]:
        if ladder.is_volume:
            return self.markets
        return [place.market for place in self._places.within(ladder.scope, ladder.region, ladder.market_group)]

    def coverage(self, keys: Collection[Key]) -> Iterator[tuple[Ladder, list[Key]]]:
        """Each ladder, in the order in which they stack, with those of the keys whose tickets it covers."""
        of_airline = defaultdict(list)
        for key in keys if self.ladders else ():
            of_airline[key[0]].append(key)
        for ladder in sorted(self.ladders, key=lambda ladder: ladder.key):
            members = sorted(self.members(ladder))
            if ladder.is_volume:
                yield ladder, [key for airline in members for key in of_airline[airline]]
            else:
                yield ladder, [key for key in product(members, self.markets_of(ladder)) if key in keys]

    def fair_shares_pct(self, ladder: Ladder) -> dict[Market, Fraction]:
        """What a ladder's points lie above: its members' fair shares together. One with no fare has none."""
        shares: dict[Market, Fraction] = defaultdict(Fraction)
        for key in product(self.members(ladder), self.markets_of(ladder)) if ladder.measure == "share_gap_pts" else ():
            if (fare := self.fare_of.get(key)) and fare.fair_share_pct:
                shares[fare.market] += fare.fair_share_pct
        return shares

    def management_cost(self, party: Airline | Alliance, number: Callable[[Fraction], Number]) -> Number:
        """(2, 3) For the year, if the party is used at all."""
        return number(self.costs.manager_wage) * number(party.manager_hours)

    def minutes(self, key: Key, number: Callable[[Fraction], Number]) -> Number:
        """What one ticket takes of the traveller's time. One with no fare takes none."""
        fare = self.fare_of.get(key)
        return number(fare.extra_minutes) + number(fare.delay_minutes) if fare else number(ZERO)

    def soft_cost(self, key: Key, number: Callable[[Fraction], Number]) -> Number:
        """Of one ticket."""
        time = self.costs.of_time(self.minutes(key, number), number)
        return time + self.costs.of_co2(self.co2_kg(key), number) if self.costs.co2_price else time

    def co2_kg(self, key: Key) -> Fraction:
        """Per ticket. Without a figure it is the mean of the market's, so that silence is never the greenest offer."""
        fare = self.fare_of.get(key)
        return fare.co2_kg if fare and fare.co2_kg is not None else self.mean_co2_kg.get(key[1], ZERO)

    def demand_of(self, tickets: Mapping[Market, int]) -> tuple[Demand, ...]:
        """Rows that ask for these tickets. A market keeps its region, groups and rules."""
        rows = {row.market: row for row in self.described}
        known = (rows.get(market) or Demand(market=market, tickets=0) for market in sorted(tickets))
        return tuple(replace(row, tickets=tickets[row.market]) for row in known)

    def left_out_of(self, demand: Iterable[Demand]) -> tuple[Demand, ...]:
        """What becomes `unplanned` if this demand replaces the case's."""
        planned = {row.market for row in demand}
        return tuple(row for row in self.described if row.market not in planned and (row.region or row.market_groups))

    @property
    def described(self) -> tuple[Demand, ...]:
        """Every row that gives a market its region and groups."""
        return self.demand + self.unplanned

    @cached_property
    def mean_co2_kg(self) -> dict[Market, Fraction]:
        """In whole kilograms, for the markets where any fare has a figure."""
        figures = defaultdict(list)
        for fare in self.fares:
            if fare.co2_kg is not None:
                figures[fare.market].append(fare.co2_kg)
        return {market: Fraction(round(sum(its) / len(its))) for market, its in figures.items()}

    @cached_property
    def markets(self) -> list[Market]:
        return sorted({row.market for rows in (self.demand, self.fares, self.flown) for row in rows})

    @cached_property
    def fare_of(self) -> dict[Key, Fare]:
        return {(fare.airline, fare.market): fare for fare in self.fares}

    @cached_property
    def flown_of(self) -> dict[Key, Flown]:
        """Leaves out what refunds have cancelled in full."""
        return {(row.airline, row.market): row for row in self.flown if row.tickets or row.amount}

    @cached_property
    def tickets_flown(self) -> Counter[Market]:
        tickets: Counter[Market] = Counter()
        for row in self.flown:
            tickets[row.market] += row.tickets
        return tickets

    @cached_property
    def tickets_left(self) -> dict[Market, int]:
        """(18) Demand less what was flown, in the markets where any is left."""
        left = ((row.market, row.tickets - self.tickets_flown[row.market]) for row in self.demand)
        return {market: tickets for market, tickets in sorted(left) if tickets > 0 and not self.closed}

    @cached_property
    def _airlines(self) -> dict[str, Airline]:
        return {row.airline: row for row in self.airlines}

    @cached_property
    def _alliances(self) -> dict[str, Alliance]:
        return {row.alliance: row for row in self.alliances}

    @cached_property
    def _members(self) -> dict[str, set[str]]:
        members = defaultdict(set)
        for row in self.airlines:
            for party in row.parties:
                members[party].add(row.airline)
        return members

    @cached_property
    def _places(self) -> Places:
        described = {row.market: Place(row.market, row.region, row.market_groups) for row in self.described}
        places = [described.get(market) or Place(market) for market in self.markets]
        return Places(places, {ladder.scope for ladder in self.ladders})


def _refuse_repeats(what: str, keys: Iterable[Hashable]) -> None:
    repeated = [key for key, times in Counter(keys).items() if times > 1]
    if repeated:
        raise ValueError(f"more than one {what} for {repeated[0]}")
