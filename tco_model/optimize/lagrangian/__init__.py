"""Branch and bound on a Lagrangian relaxation of the program. Its leaves go to the solver.

The rows between parties are the coupling constraints. Without them, what is left of the program is a tree of choices,
and one pass of dynamic programming solves it. Its minima are smoothed, so that L-BFGS can maximise the dual function.
"""

from tco_model.optimize.lagrangian.branch_and_bound import BranchAndBound
from tco_model.optimize.lagrangian.decomposing import decompose
