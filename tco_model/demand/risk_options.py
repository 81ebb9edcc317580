"""What the buyer says about the simulation."""

from fractions import Fraction
from typing import Annotated

from pydantic import BaseModel, Field

from tco_model.data import Percent


class RiskOptions(BaseModel, frozen=True, extra="forbid"):
    """Spreads are standard deviations. One of demand that is left out comes from history, or else is assumed."""

    draws: Annotated[int, Field(ge=100, le=1_000_000)] | None = None
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 0
    common_spread_pct: Percent | None = None
    market_spread_pct: Percent | None = None
    compliance_pct: Percent = Fraction(100)
    compliance_spread_pts: Percent = Fraction(5)
    margins_pct: tuple[Percent, ...] = tuple(map(Fraction, (0, 3, 5, 10, 20, 40)))
