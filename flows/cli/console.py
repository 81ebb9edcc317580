"""What every command shares: results on standard output, progress and errors on standard error, and exit codes."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import typer
from rich.console import Console, RenderableType
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

from flows.errors import ServiceError
from schemas.problems import BadInputError
from schemas.words import counted
from tco_model import NoPlanError, SolverError
from warehouse.present.terminal import plain
from warehouse.store import StorageError, WarehouseError
from warehouse.workspace import BusyError

out, err = Console(), Console(stderr=True)
STOPPED = 130


EXIT_CODES: dict[type[Exception], int] = {
    NoPlanError: 3,
    BusyError: 4,
    SolverError: 1,
    WarehouseError: 1,
    ServiceError: 1,
    StorageError: 1,
    OSError: 1,
}


def show(parts: Iterable[RenderableType]) -> None:
    for part in parts:
        # Lines of text stay whole, so that paths can be copied and messages searched for.
        out.print(part, soft_wrap=hasattr(part, "plain"))


def say(message: object, style: str = "") -> None:
    err.print(plain(message, style), soft_wrap=True)


@contextmanager
def working(*, spinner: bool = True) -> Iterator[None]:
    """Shows progress while the block runs, and turns a failure that the user can act on into a message."""
    columns = SpinnerColumn(), TextColumn("Working"), TimeElapsedColumn()
    handler = _Say()
    for name in ("flows", "tco_model"):
        logger = logging.getLogger(name)
        logger.handlers, logger.propagate = [handler], False
        logger.setLevel(logging.INFO)
    try:
        shown = spinner and err.is_terminal
        with Progress(*columns, console=err, transient=True, redirect_stdout=False, disable=not shown) as progress:
            progress.add_task("")
            yield
    except BadInputError as error:
        for problem in error.problems:
            say(problem, "red")
        say(f"{counted(len(error.problems), 'problem')}. Nothing was changed.", "bold")
        raise typer.Exit(2) from None
    except BrokenPipeError:
        raise
    except tuple(EXIT_CODES) as error:
        say(error, "red")
        raise typer.Exit(next(code for kind, code in EXIT_CODES.items() if isinstance(error, kind))) from None
    except KeyboardInterrupt:
        say("Stopped.")
        raise typer.Exit(STOPPED) from None


class _Say(logging.Handler):
    """Gives each warning once, however many solves have it."""

    def __init__(self) -> None:
        super().__init__()
        self._warned: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno < logging.WARNING:
            say(record.getMessage(), "dim")
        elif record.getMessage() not in self._warned:
            self._warned.add(record.getMessage())
            say(record.getMessage(), "yellow")
