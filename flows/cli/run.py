"""`tco run`: the monthly run."""

from flows.cli.options import AsOf, Folder, Solver, Verbose
from flows.cli.publishing import run_flow


def run(folder: Folder, as_of: AsOf = None, solver: Solver = None, verbose: Verbose = False) -> None:
    """The monthly run: ingest, validate, solve, publish and report."""
    run_flow(folder, as_of, None, solver, verbose=verbose)
