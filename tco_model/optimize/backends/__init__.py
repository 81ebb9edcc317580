"""A program as sparse arrays, and a thin back end for each solver."""

from tco_model.optimize.backends.choice import Backend, Solver, run_solver
from tco_model.optimize.backends.highs import load_highs
from tco_model.optimize.backends.program import Box, Builder, Family, Program, Terms, family
from tco_model.optimize.backends.termination import Proof, SolverResult, Termination
