"""The `tco` command."""

from importlib.metadata import version
from typing import Annotated

import typer

from flows.cli.backfill import backfill
from flows.cli.check import check
from flows.cli.compare import compare
from flows.cli.demo import demo
from flows.cli.forget import forget
from flows.cli.init import init
from flows.cli.negotiate import negotiate
from flows.cli.price import price
from flows.cli.report import report
from flows.cli.risk import risk
from flows.cli.run import run
from flows.cli.schedule import schedule
from flows.cli.solve import solve

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for command in (demo, init, check, forget, solve, price, compare, negotiate, risk, run, backfill, report, schedule):
    app.command()(command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"airline-tco {version('airline-tco')}")
        raise typer.Exit


@app.callback()
def tco(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Split a company's air travel between airlines at the lowest total cost of ownership."""
