"""One solve in a process of its own, so that its memory is its own and a solver that overruns can be stopped."""

import resource
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf
from multiprocessing import get_context
from multiprocessing.connection import Connection
from pathlib import Path
from time import monotonic
from typing import Any

import numpy as np

from benchmarks.paper_model import PaperModel
from tco_model import Case, SolverError, SolverOptions, broken_rules, price, solve
from tco_model.optimize.backends import Termination, load_highs, run_solver

SECONDS_OF_GRACE = 5


@dataclass(frozen=True)
class Measured:
    seconds: float = 0.0
    tco: float = inf
    bound: float = -inf
    finished: bool = False
    mebibytes: float = 0.0

    @property
    def gap(self) -> float:
        return max(0.0, 1 - self.bound / self.tco) if self.tco < inf else inf


def product(case: Case, options: SolverOptions) -> Measured | None:
    """Building, solving and exact pricing. None if the solver cannot take the case."""
    return _apart(_product, case, options, inf)


def baseline(case: Case, options: SolverOptions) -> Measured | None:
    """The solver's time alone, on the paper's formulation. If it overruns, what it had reported by then."""
    return _apart(_baseline, case, options, options.time_limit + SECONDS_OF_GRACE)


def _apart(work: Callable[..., None], case: Case, options: SolverOptions, seconds: float) -> Measured | None:
    ours, theirs = get_context("spawn").Pipe(duplex=False)
    process = get_context("spawn").Process(target=work, args=(case, options, theirs))
    process.start()
    theirs.close()
    try:
        latest: Measured | None = ours.recv()
        stop = monotonic() + seconds
        while monotonic() < stop:
            try:
                latest = ours.recv() if ours.poll(0.2) else latest
            except EOFError:
                process.join()
                if process.exitcode:
                    raise RuntimeError("a solve failed; see above") from None
                return latest
        return latest and replace(latest, seconds=seconds)
    finally:
        process.kill()
        process.join()


def _product(case: Case, options: SolverOptions, pipe: Connection) -> None:
    try:
        solution = solve(case, options)
    except SolverError:
        return pipe.send(None)
    if broken_rules(case, solution.plan):
        raise AssertionError("the plan breaks a rule")
    finished = solution.status == "optimal"
    return pipe.send(
        Measured(solution.solve_seconds, float(solution.tco), float(solution.bound), finished, peak_mebibytes())
    )


def _baseline(case: Case, options: SolverOptions, pipe: Connection) -> None:
    model = PaperModel(case)
    pipe.send(Measured())
    started = monotonic()
    if options.backend == "gurobi":
        try:
            result = run_solver(
                "gurobi", model.program, Termination(gap=options.gap, deadline=started + options.time_limit)
            )
        except SolverError:
            return pipe.send(None)
        values, bound, finished = result.values, result.bound, result.finished
    else:
        solver = load_highs(model.program)
        solver.setOptionValue("mip_rel_gap", options.gap)
        solver.setOptionValue("time_limit", options.time_limit)

        def report(event: Any) -> None:
            now = event.data_out
            pipe.send(
                Measured(0, now.mip_primal_bound * model.unit, now.mip_dual_bound * model.unit, False, peak_mebibytes())
            )

        solver.cbMipImprovingSolution.subscribe(report)
        solver.setOptionValue("log_to_console", False)
        solver.setOptionValue("output_flag", True)
        solver.cbMipLogging.subscribe(report)
        solver.run()
        info = solver.getInfo()
        values = np.array(solver.getSolution().col_value) if info.objective_function_value < inf else None
        bound, finished = info.mip_dual_bound, solver.getModelStatus().name == "kOptimal"
    seconds = monotonic() - started
    tco = inf if values is None else float(price(case, model.plan(values)).tco)
    return pipe.send(Measured(seconds, tco, bound * model.unit, finished, peak_mebibytes()))


def peak_mebibytes() -> float:
    """In MiB. Linux hands a parent's `ru_maxrss` on to its child, so there the process's own mark is read."""
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    status = Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 2**10
