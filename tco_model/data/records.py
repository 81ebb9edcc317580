"""The rows that a case is made of. Their fields are named like the input columns."""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import Annotated

from pydantic import BeforeValidator
from pydantic.dataclasses import dataclass

from tco_model.data.market import Market
from tco_model.data.numbers import STRICT_KEYS, ZERO, Amount, Count, Number, Percent, Signed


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

    @property
    def parties(self) -> set[str]:
        """Its alliance and its joint ventures."""
        return {self.alliance, *self.joint_ventures} - {""}

    def agency_income(self, number: Callable[[Fraction], Number]) -> Number:
        """(7) What the agency earns on each unit of gross."""
        commission, override = number(self.commission_pct) / 100, number(self.override_pct) / 100
        return commission + override / (1 + commission)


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
