"""The airline selection model as a library: build a `Case`, then `solve` it or `price` a plan of your own.

The names listed here are the public API. Everything else may change.
"""

from tco_model.data import (
    Airline,
    Alliance,
    Case,
    Costs,
    Demand,
    Fare,
    Flown,
    Ladder,
    Market,
    Policy,
    Scope,
    ShareLimit,
    Tier,
)
from tco_model.errors import NoPlanError, SolverError
from tco_model.optimize import Solution, SolverOptions, solve
from tco_model.pricing import Priced, price
from tco_model.rules import broken_rules

__all__ = [
    "Airline",
    "Alliance",
    "Case",
    "Costs",
    "Demand",
    "Fare",
    "Flown",
    "Ladder",
    "Market",
    "NoPlanError",
    "Policy",
    "Priced",
    "Scope",
    "ShareLimit",
    "Solution",
    "SolverError",
    "SolverOptions",
    "Tier",
    "broken_rules",
    "price",
    "solve",
]
