"""`tco demo`: a sample workspace, written and run."""

from pathlib import Path
from typing import Annotated

import typer

from flows.cli.console import show, working
from flows.cli.options import Verbose
from flows.cli.publishing import run_flow
from warehouse.present.terminal import plain
from warehouse.samples import DEMO_MONTHS, Sample, write_sample
from warehouse.workspace import Workspace


def demo(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write it.")] = Path("tco-demo"),
    sample: Annotated[Sample, typer.Option(help="A made-up company's year, or the paper's example.")] = "company",
    verbose: Verbose = False,
) -> None:
    """Write a sample workspace, run it, and say where to look."""
    with working():
        write_sample(sample, Workspace(folder))
    first, last = DEMO_MONTHS if sample == "company" else (None, None)
    run_flow(folder, first, last, None, verbose=verbose)
    show([plain(f"This data is made up. Edit it, then: tco solve {folder}")])
