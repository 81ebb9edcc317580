"""The Gurobi back end."""

import numpy as np
from scipy.sparse import csr_matrix

from tco_model.errors import SolverError, SolverUnavailableError
from tco_model.optimize.backends.program import Program
from tco_model.optimize.backends.termination import PRESOLVE_FROM_COLUMNS, STRICT_TOLERANCE, SolverResult, Termination

try:
    import gurobipy
    from gurobipy import GRB
except ImportError as error:
    raise SolverUnavailableError("Gurobi is not installed") from error

BUNDLED_LICENCE_SIZE = 2000


def run_gurobi(program: Program, termination: Termination) -> SolverResult:
    # A fresh environment, closed afterwards, gives a shared licence back between solves.
    with gurobipy.Env(empty=True) as environment:
        environment.setParam("OutputFlag", 0)
        try:
            environment.start()
        except gurobipy.GurobiError as error:
            raise SolverUnavailableError("Gurobi has no usable licence", " ".join(str(error).split())) from error
        try:
            if max(program.matrix.shape) > BUNDLED_LICENCE_SIZE:
                _try_the_licence(environment)
            with gurobipy.Model(env=environment) as model:
                return _optimize(model, program, termination)
        except gurobipy.GurobiError as error:
            if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
                rows, columns = program.matrix.shape
                size = f"{columns:,} variables, {rows:,} rows"
                raise SolverUnavailableError("The model is too large for Gurobi's licence", size) from error
            raise SolverError(f"Gurobi failed: {error}") from error


def _try_the_licence(environment: gurobipy.Env) -> None:
    """A licence refuses only once the model is loaded, so an empty one of forbidden size goes first."""
    with gurobipy.Model(env=environment) as model:
        model.addMVar(BUNDLED_LICENCE_SIZE + 1)
        model.optimize()


def _optimize(model: gurobipy.Model, program: Program, termination: Termination) -> SolverResult:
    kinds = np.where(program.integer, GRB.INTEGER, GRB.CONTINUOUS)
    columns = model.addMVar(len(program.cost), lb=program.lower, ub=program.upper, obj=program.cost, vtype=kinds)
    model.ObjCon = program.offset
    equal = program.row_lower == program.row_upper
    for sense, limit, rows in (
        (GRB.EQUAL, program.row_lower, equal),
        (GRB.GREATER_EQUAL, program.row_lower, ~equal & np.isfinite(program.row_lower)),
        (GRB.LESS_EQUAL, program.row_upper, ~equal & np.isfinite(program.row_upper)),
    ):
        if rows.any():
            matrix = csr_matrix(program.matrix[np.flatnonzero(rows)])
            model.addMConstr(matrix, columns, sense, limit[rows])  # type: ignore[call-overload]

    model.Params.MIPGap = termination.gap
    model.Params.Cutoff = termination.cutoff
    model.Params.TimeLimit = termination.seconds_left
    if len(program.cost) < PRESOLVE_FROM_COLUMNS:
        model.Params.Presolve = 0
    if termination.strict:
        model.Params.IntFeasTol = model.Params.FeasibilityTol = STRICT_TOLERANCE
    model.optimize()

    if model.Status == GRB.INTERRUPTED:
        raise KeyboardInterrupt
    if model.Status in (GRB.INFEASIBLE, GRB.INF_OR_UNBD, GRB.CUTOFF):
        return SolverResult(values=None, bound=termination.cutoff, finished=True)
    if model.Status not in (GRB.OPTIMAL, GRB.TIME_LIMIT):
        raise SolverError(f"Gurobi stopped with status {model.Status}")
    values = np.array(columns.X, dtype=float) if model.SolCount else None
    return SolverResult(
        values=values, bound=min(model.ObjBound, termination.cutoff), finished=model.Status == GRB.OPTIMAL
    )
