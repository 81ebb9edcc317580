"""Thin back ends that load a program."""

from typing import Literal

from tco_model.program import Program
from tco_model.solvers import highs
from tco_model.solvers.outcome import Goal, Outcome

Solver = Literal["gurobi", "highs"]
Backend = Literal["auto", "gurobi", "highs"]


def run(solver: Solver, program: Program, goal: Goal) -> Outcome:
    if solver == "highs":
        return highs.solve(program, goal)
    from tco_model.solvers import gurobi  # optional, in that `auto` must work without it

    return gurobi.solve(program, goal)
