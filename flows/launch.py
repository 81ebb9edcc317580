"""Starts a flow from the command line: on the user's Prefect server if one is configured, else on a temporary one."""

import logging
import os
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from flows.terminal import PrefectUnreachableError
from tco_model.solvers import Backend

if TYPE_CHECKING:
    from flows.monthly import RunSummary

log = logging.getLogger(__name__)


def launch(folder: Path, as_of: date | None, solver: Backend | None) -> "RunSummary":
    # The command reports failures itself, and the temporary server logs a harmless traceback as it stops.
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
    os.environ.setdefault("PREFECT_SERVER_LOGGING_LEVEL", "CRITICAL")
    _connect()

    from flows.monthly import monthly_run

    return monthly_run(folder.absolute(), f"{as_of:%Y-%m}" if as_of else None, solver)


def _connect() -> None:
    from prefect import get_client
    from prefect.settings import get_current_settings

    if not get_current_settings().api.url:
        log.info("Starting a temporary Prefect server; this takes about 20 seconds")
        return
    log.info("Connecting to your Prefect server")
    with get_client(sync_client=True) as client:
        if error := client.api_healthcheck():
            raise PrefectUnreachableError(
                f"The Prefect server in PREFECT_API_URL does not answer ({error}). "
                "Start it, or unset PREFECT_API_URL to use a temporary one."
            )
