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
from warehouse.present.terminal import one_line_a_cause, plain
from warehouse.store import StorageError, WarehouseError
from warehouse.workspace import BusyError

out, err = Console(), Console(stderr=True)
STOPPED = 130


EXIT_CODES: dict[type[Exception], int] = {NoPlanError: 3, BusyError: 4}
EXIT_CODES |= dict.fromkeys((SolverError, WarehouseError, ServiceError, StorageError, OSError), 1)


def show(parts: Iterable[RenderableType]) -> None:
    for part in parts:
        # Lines of text stay whole, so that paths can be copied and messages searched for.
        out.print(part, soft_wrap=hasattr(part, "plain"))


def say(message: object, style: str = "") -> None:
    err.print(plain(message, style), soft_wrap=True)


@contextmanager
def working(*, spinner: bool = True, brief: bool = False, otherwise: str = "Nothing was changed.") -> Iterator[None]:
    """Shows progress while the block runs, and turns a failure that the user can act on into a message.

    Before a `brief` summary, progress leaves no lines on a terminal, and the summary says which solver ran.
    `otherwise` ends a list of problems.
    """
    columns = SpinnerColumn(), TextColumn("{task.description}", markup=False), TimeElapsedColumn()
    progress = Progress(*columns, console=err, transient=True, redirect_stdout=False)
    progress.disable = not (spinner and err.is_terminal)
    progress.add_task("Working")
    handler = _Say(progress, brief=brief)
    for name in ("flows", "tco_model"):
        logger = logging.getLogger(name)
        logger.handlers, logger.propagate = [handler], False
        logger.setLevel(logging.INFO)
    try:
        with progress:
            yield
    except BadInputError as error:
        for line in one_line_a_cause(error.problems):
            say(line, "red")
        say(f"{counted(len(error.problems), 'problem')}. {otherwise}", "bold")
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
    """Gives each warning once, however many solves have it. The model's only one is that it fell back to HiGHS."""

    def __init__(self, progress: Progress, *, brief: bool) -> None:
        super().__init__()
        self._progress, self._brief, self._warned = progress, brief, set[str]()

    def emit(self, record: logging.LogRecord) -> None:
        message, of_model = record.getMessage(), record.name.startswith("tco_model")
        if record.levelno >= logging.WARNING:
            if message not in self._warned and not (of_model and self._brief):
                say(message, "dim" if of_model else "yellow")
            self._warned.add(message)
        elif self._brief and not self._progress.disable:
            self._progress.update(self._progress.task_ids[0], description=message)
        else:
            say(message, "dim")
