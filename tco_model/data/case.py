"""One contract year, as it stands in one month: all that `solve` and `price` need."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import field
from fractions import Fraction
from functools import cached_property
from typing import Annotated

from pydantic import BeforeValidator
from pydantic.dataclasses import dataclass

from tco_model.data.ladder import Ladder
from tco_model.data.market import Market, Scope
from tco_model.data.numbers import STRICT_KEYS, ZERO, Amount, Count, Percent, Signed
from tco_model.data.policy import Costs, Policy, ShareLimit

Key = tuple[str, Market]
"""An airline in a market."""

Plan = Mapping[Key, int]
"""Whole tickets still to buy."""


def names_in(cell: str) -> list[str]:
    """Names that one cell lists, between commas or semicolons."""
    return [name.strip() for name in re.split("[,;]", cell) if name.strip()]


Names = Annotated[tuple[str, ...], BeforeValidator(lambda names: names_in(names) if isinstance(names, str) else names)]


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class Airline:
    airline: str
    name: str = ""
    alliance: str = ""
    commission_pct: Percent = ZERO
    override_pct: Percent = ZERO
    manager_hours: Amount = ZERO
    joint_ventures: Names = ()


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class Alliance:
    alliance: str
    manager_hours: Amount = ZERO


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class Fare:
    airline: str
    market: Market
    price: Amount
    route_deal: bool = False
    extra_minutes: Amount = ZERO
    delay_minutes: Amount = ZERO
    flights_per_week: Amount | None = None
    fair_share_pct: Percent | None = None
    co2_kg: Amount | None = None
    estimated: bool = False


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class Demand:
    """A market's tickets for the whole year. Its own rules, where given, replace the policy's."""

    market: Market
    tickets: Count
    region: str = ""
    min_carriers: Count | None = None
    min_share_pct: Percent | None = None
    market_groups: Names = ()


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class Flown:
    """The year's tickets so far with one airline in one market, net of refunds."""

    airline: str
    market: Market
    tickets: int
    amount: Signed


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
        markets = self.markets if ladder.scope is None else self._markets_by_scope.get(ladder.scope, [])
        if not ladder.region and not ladder.market_group:
            return markets
        rows = (row for row in self.described if ladder.region in ("", row.region))
        named = {row.market for row in rows if ladder.market_group in ("", *row.market_groups)}
        return [market for market in markets if market in named]

    def co2_kg(self, key: Key) -> Fraction:
        """Per ticket. Without a figure it is the mean of the market's, so that silence is never the greenest offer."""
        fare = self.fare_of.get(key)
        return fare.co2_kg if fare and fare.co2_kg is not None else self.mean_co2_kg.get(key[1], ZERO)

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
            for party in (row.alliance, *row.joint_ventures):
                members[party].add(row.airline)
        return members

    @cached_property
    def _markets_by_scope(self) -> dict[Scope, list[Market]]:
        scopes = {ladder.scope for ladder in self.ladders}
        covered = defaultdict(list)
        for market in self.markets:
            for scope in market.scopes() & scopes:
                covered[scope].append(market)
        return covered


def _refuse_repeats(what: str, keys: Iterable[Hashable]) -> None:
    repeated = [key for key, times in Counter(keys).items() if times > 1]
    if repeated:
        raise ValueError(f"more than one {what} for {repeated[0]}")
