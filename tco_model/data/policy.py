"""What the buyer chooses: the prices that turn time and CO2 into money, and the sourcing rules."""

from collections.abc import Callable
from fractions import Fraction
from typing import Annotated, Self

from pydantic import BaseModel, Field, model_validator

from tco_model.data.numbers import ZERO, Amount, Count, Number, Percent


class Costs(BaseModel, frozen=True, extra="forbid"):
    """Wages are per hour, the agency's sums per year, and the price of CO2 per tonne."""

    manager_wage: Amount = ZERO
    traveller_wage: Amount = ZERO
    agency_expenses: Amount = ZERO
    agency_fee: Amount = ZERO
    co2_price: Amount = ZERO

    @property
    def agency_cost(self) -> Fraction:
        return self.agency_expenses + self.agency_fee

    def of_time(self, minutes: Number, number: Callable[[Fraction], Number]) -> Number:
        """(6)"""
        return number(self.traveller_wage) / 60 * minutes

    def of_co2(self, kg: Fraction, number: Callable[[Fraction], Number]) -> Number:
        return number(self.co2_price * kg) / 1000


class ShareLimit(BaseModel, frozen=True, extra="forbid"):
    """Bounds on a party's share of the year's tickets, flown and planned, in a region or in all markets."""

    airline: str = ""
    alliance: str = ""
    region: str = ""
    min_pct: Percent | None = None
    max_pct: Percent | None = None

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        if bool(self.airline) == bool(self.alliance):
            raise ValueError('needs either an airline or an alliance, like { airline = "KL", min_pct = 20 }')
        if self.min_pct is None and self.max_pct is None:
            raise ValueError("needs min_pct, max_pct or both")
        if self.min_pct is not None and self.max_pct is not None and self.min_pct > self.max_pct:
            raise ValueError("has a min_pct above its max_pct")
        return self

    def __str__(self) -> str:
        return f"{self.party} in {self.region}" if self.region else self.party

    @property
    def party(self) -> str:
        return self.airline or self.alliance


class Policy(BaseModel, frozen=True, extra="forbid"):
    """The sourcing rules. They govern the tickets still to buy."""

    min_airlines: Count = 0
    max_airlines: Annotated[int, Field(ge=1)] | None = None
    min_carriers: Count = 1
    min_share_pct: Percent = ZERO
    max_extra_minutes: Amount | None = None
    min_flights_per_week: dict[str, Amount] | Amount | None = None
    exclude: tuple[str, ...] = ()
    share_limits: tuple[ShareLimit, ...] = ()
    max_co2_tonnes: Amount | None = None
    max_shift_pct: Percent | None = None
    margin_pct: Percent = ZERO

    @property
    def hard_rules(self) -> list[str]:
        """The rules in force without which there is always a plan, as the others bend to what each market allows."""
        in_force = {
            "max_airlines": self.max_airlines is not None,
            "min_airlines": self.min_airlines > 1 and self.max_shift_pct is not None,
            "share_limits": bool(self.share_limits),
            "max_co2_tonnes": self.max_co2_tonnes is not None,
        }
        return [rule for rule, holds in in_force.items() if holds]
