"""What the buyer chooses: the wages that turn time into money, and the sourcing rules."""

from typing import Annotated

from pydantic import BaseModel, Field

from tco_model.exact import ZERO, Amount, Count, Percent


class Costs(BaseModel, frozen=True, extra="forbid"):
    """Wages are per hour, and the agency's sums per year."""

    manager_wage: Amount = ZERO
    traveller_wage: Amount = ZERO
    agency_expenses: Amount = ZERO
    agency_fee: Amount = ZERO


class Policy(BaseModel, frozen=True, extra="forbid"):
    """The sourcing rules. They govern the tickets still to buy."""

    min_airlines: Count = 0
    max_airlines: Annotated[int, Field(ge=1)] | None = None
    min_carriers: Count = 1
    min_share_pct: Percent = ZERO
    max_extra_minutes: Amount | None = None
    min_flights_per_week: dict[str, Amount] | Amount | None = None
    exclude: tuple[str, ...] = ()
