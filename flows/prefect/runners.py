"""Where solves run: in threads of this process, or on Dask."""

import logging
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from prefect import get_client
from prefect.settings import PREFECT_API_URL, temporary_settings
from prefect.task_runners import TaskRunner, ThreadPoolTaskRunner

from flows.errors import ServiceError
from flows.prefect.server import LOOPBACK
from schemas.settings import LOCAL_CLUSTER, RunSettings

# Solvers use several cores each, and their time limit runs on the clock.
SOLVES_AT_ONCE = min(4, os.cpu_count() or 1)


@contextmanager
def task_runner(settings: RunSettings) -> Iterator[TaskRunner[Any]]:
    with ExitStack() as stack:
        if settings.dask:
            yield stack.enter_context(_dask(settings.dask))
            return
        try:
            yield stack.enter_context(ThreadPoolTaskRunner(max_workers=SOLVES_AT_ONCE))
        except KeyboardInterrupt:
            stack.pop_all()  # closing the pool would wait for its solves to end
            raise


@contextmanager
def _dask(address: str) -> Iterator[TaskRunner[Any]]:
    try:
        from distributed import KilledWorker
        from distributed.comm.inproc import global_manager
        from prefect_dask.task_runners import DaskTaskRunner
    except ImportError:
        raise ServiceError('run.dask needs an extra. In the project\'s folder, install ".[dask]".') from None

    # Dask would otherwise learn its own address by opening a socket towards a public one.
    global_manager._ip = LOOPBACK
    cluster = {
        "n_workers": SOLVES_AT_ONCE,
        "threads_per_worker": 1,
        "host": LOOPBACK,
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": f"{LOOPBACK}:0"},
        "silence_logs": logging.CRITICAL,
    }
    runner = DaskTaskRunner(cluster_kwargs=cluster) if address == LOCAL_CLUSTER else DaskTaskRunner(address=address)
    # A worker that is told of no Prefect server starts a temporary one of its own.
    with get_client(sync_client=True) as client, temporary_settings({PREFECT_API_URL: str(client.api_url)}), runner:
        try:
            runner.client  # noqa: B018 - connects
        except OSError as error:
            raise ServiceError(f"The Dask scheduler in run.dask does not answer ({error}). Start it.") from None
        try:
            yield runner
        except KilledWorker:
            raise ServiceError("Several Dask workers died on one solve. Check their memory, and run again.") from None
