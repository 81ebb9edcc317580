"""Hands a program to the solver that is named."""

from typing import Literal

from tco_model.optimize.backends.highs import run_highs
from tco_model.optimize.backends.outcome import Goal, Outcome
from tco_model.optimize.backends.program import Program

Solver = Literal["gurobi", "highs"]
Backend = Literal["auto", "gurobi", "highs"]


def run_solver(solver: Solver, program: Program, goal: Goal) -> Outcome:
    if solver == "highs":
        return run_highs(program, goal)

    from tco_model.optimize.backends.gurobi import run_gurobi  # optional, in that `auto` must work without it

    return run_gurobi(program, goal)
