"""A program as sparse arrays, and a thin back end for each solver."""

from tco_model.optimize.backends.choice import Backend, Solver, run_solver
from tco_model.optimize.backends.highs import load_highs
from tco_model.optimize.backends.outcome import Goal, Outcome, Proof
from tco_model.optimize.backends.program import Box, Builder, Family, Program, Terms, family

__all__ = [
    "Backend", "Box", "Builder", "Family", "Goal", "Outcome", "Program", "Proof", "Solver", "Terms", "family",
    "load_highs", "run_solver",
]  # fmt: skip
