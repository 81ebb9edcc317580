"""Thin back ends that load a program, and the choice between them."""

import logging
from typing import Literal

from tco_model.errors import SolverUnavailableError
from tco_model.program import Program
from tco_model.solvers import highs
from tco_model.solvers.outcome import Goal, Outcome

Solver = Literal["gurobi", "highs"]
Backend = Literal["auto", "gurobi", "highs"]

log = logging.getLogger(__name__)


def run(backend: Backend, program: Program, goal: Goal) -> tuple[Solver, Outcome]:
    """`auto` tries Gurobi and falls back to HiGHS. A solver that was asked for by name does not fall back."""
    if backend != "highs":
        try:
            from tco_model.solvers import gurobi

            return "gurobi", gurobi.solve(program, goal)
        except SolverUnavailableError as reason:
            if backend == "gurobi":
                raise
            log.warning("%s; solving with HiGHS instead.", reason)
    return "highs", highs.solve(program, goal)
