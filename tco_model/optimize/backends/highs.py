"""The HiGHS back end."""

from threading import Event, Thread

import highspy
import numpy as np
from highspy import HighsModelStatus

from tco_model.errors import SolverError
from tco_model.optimize.backends.program import Program
from tco_model.optimize.backends.termination import PRESOLVE_FROM_COLUMNS, STRICT_TOLERANCE, SolverResult, Termination

SECONDS_TO_STOP = 1.0


def run_highs(program: Program, termination: Termination) -> SolverResult:
    if not len(program.cost):
        possible = not len(program.row_lower)
        values, bound = (program.cost, program.offset) if possible else (None, termination.cutoff)
        return SolverResult(values=values, bound=bound, finished=True)
    highs = load_highs(program)
    highs.setOptionValue("mip_rel_gap", termination.gap)
    highs.setOptionValue("mip_abs_gap", 0.0)
    highs.setOptionValue("time_limit", termination.seconds_left)
    highs.setOptionValue("objective_bound", termination.cutoff)
    if termination.most_nodes is not None:
        highs.setOptionValue("mip_max_nodes", termination.most_nodes)
    elif len(program.cost) < PRESOLVE_FROM_COLUMNS:
        highs.setOptionValue("presolve", "off")
    if termination.strict:
        highs.setOptionValue("mip_feasibility_tolerance", STRICT_TOLERANCE)
    _run_interruptibly(highs)

    status, info = highs.getModelStatus(), highs.getInfo()
    if status in (HighsModelStatus.kInfeasible, HighsModelStatus.kUnboundedOrInfeasible):
        return SolverResult(values=None, bound=termination.cutoff, finished=True)
    if status not in (HighsModelStatus.kOptimal, HighsModelStatus.kTimeLimit, HighsModelStatus.kSolutionLimit):
        raise SolverError(f"HiGHS stopped with status: {highs.modelStatusToString(status)}")
    # Without a solution HiGHS still hands out values, all zeros.
    found = info.primal_solution_status == highspy.kSolutionStatusFeasible
    values = np.array(highs.getSolution().col_value) if found else None
    return SolverResult(
        values=values, bound=min(info.mip_dual_bound, termination.cutoff), finished=status == HighsModelStatus.kOptimal
    )


def load_highs(program: Program) -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    matrix = program.matrix
    status = highs.passModel(
        matrix.shape[1],
        matrix.shape[0],
        matrix.nnz,
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMinimize),
        program.offset,
        program.cost,
        program.lower,
        program.upper,
        program.row_lower,
        program.row_upper,
        matrix.indptr.astype(np.int32),
        matrix.indices.astype(np.int32),
        matrix.data,
        program.integer.astype(np.int32),
    )
    if status == highspy.HighsStatus.kError:
        raise SolverError("HiGHS could not load the model")
    return highs


def _run_interruptibly(highs: highspy.Highs) -> None:
    """HiGHS holds Ctrl-C until it has finished, so it runs in a thread while this one listens."""
    stop, stopped = Event(), Event()

    def run() -> None:
        try:
            highs.run()
        finally:
            stopped.set()

    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(stop.is_set()))
    Thread(target=run, daemon=True).start()
    try:
        # Short waits, as another library's signal handler may resume a long one.
        while not stopped.wait(0.1):
            pass
    except KeyboardInterrupt:
        stop.set()
        stopped.wait(SECONDS_TO_STOP)
        raise
