"""`tco run`: the monthly run."""

from flows.cli.options import AsOf, Folder, Solver, Verbose
from flows.cli.publishing import run_month
from warehouse.workspace import Workspace


def run(folder: Folder, as_of: AsOf = None, solver: Solver = None, verbose: Verbose = False) -> None:
    """The monthly run: ingest, validate, solve, publish and report."""
    run_month(Workspace(folder), as_of, solver, verbose=verbose)
