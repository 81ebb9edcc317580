"""The Prefect server that a command reports to: the user's if one is configured, else one on loopback."""

import logging
import os
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from time import monotonic, sleep

from flows.errors import ServiceError

log = logging.getLogger(__name__)

LOOPBACK, USUAL_PORT = "127.0.0.1", 4200
SECONDS_TO_START, SECONDS_TO_STOP = 180, 15


def connect() -> None:
    """For one flow run, where Prefect's own temporary server will do."""
    if not _reach_users_server():
        log.info("Starting a temporary Prefect server; this takes about 20 seconds")


@contextmanager
def scheduling_server(log_file: Path) -> Iterator[None]:
    """The temporary server runs no schedules, so this starts a full one, and stops it afterwards."""
    from prefect.settings import PREFECT_API_URL, temporary_settings

    if _reach_users_server():
        yield
        return
    log.info("Starting a Prefect server; this takes about 20 seconds")
    port = _free_port()
    address = f"http://{LOOPBACK}:{port}"
    command = [sys.executable, "-m", "prefect", "server", "start", "--host", LOOPBACK, "--port", str(port)]
    log_file.parent.mkdir(exist_ok=True)
    with log_file.open("wb") as output:
        # In a session of its own, so that Ctrl-C stops the schedule first and the server after it.
        server = subprocess.Popen(
            command,
            env=os.environ | {"PREFECT_API_URL": f"{address}/api"},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
    try:
        with temporary_settings({PREFECT_API_URL: f"{address}/api"}):
            _wait_for(server, port, log_file)
            log.info("Prefect is at %s", address)
            yield
    finally:
        server.terminate()
        try:
            server.wait(SECONDS_TO_STOP)
        except subprocess.TimeoutExpired:
            server.kill()


def _reach_users_server() -> bool:
    from prefect import get_client
    from prefect.settings import get_current_settings

    if not get_current_settings().api.url:
        return False
    log.info("Connecting to your Prefect server")
    with get_client(sync_client=True) as client:
        if error := client.api_healthcheck():
            raise ServiceError(
                f"The Prefect server in PREFECT_API_URL does not answer ({error}). "
                "Start it, or unset PREFECT_API_URL to use a local one."
            )
    return True


def _free_port() -> int:
    with socket.socket() as probe:
        try:
            probe.bind((LOOPBACK, USUAL_PORT))
        except OSError:
            probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])


def _wait_for(server: subprocess.Popen[bytes], port: int, log_file: Path) -> None:
    """The server listens only once its database is ready."""
    give_up = monotonic() + SECONDS_TO_START
    while server.poll() is None and monotonic() < give_up:
        with socket.socket() as probe:
            if probe.connect_ex((LOOPBACK, port)) == 0:
                return
        sleep(0.2)
    raise ServiceError(f"The Prefect server did not start. See {log_file}.")
