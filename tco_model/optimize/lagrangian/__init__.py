"""Branch and bound on a Lagrangian relaxation of the program. Its leaves go to the solver."""

from tco_model.optimize.lagrangian.branching import Search
from tco_model.optimize.lagrangian.outlining import outline

__all__ = ["Search", "outline"]
