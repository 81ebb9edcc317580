"""Hands a program to the solver that is named."""

from typing import Literal

from tco_model.optimize.backends.highs import run_highs
from tco_model.optimize.backends.program import Program
from tco_model.optimize.backends.termination import SolverResult, Termination

Solver = Literal["gurobi", "highs"]
Backend = Literal["auto", "gurobi", "highs"]


def run_solver(solver: Solver, program: Program, termination: Termination) -> SolverResult:
    if solver == "highs":
        return run_highs(program, termination)

    from tco_model.optimize.backends.gurobi import run_gurobi  # optional, in that `auto` must work without it

    return run_gurobi(program, termination)
