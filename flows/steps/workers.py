"""Many solves at once, on this machine's cores and without Prefect."""

import logging
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from multiprocessing import active_children, get_context, parent_process
from threading import Thread
from typing import TypeVar

from tco_model import Case, SolverError

# Below this many fares the solves take less time than starting the processes. Each process holds a model of its own.
FARES_WORTH_WORKERS, MOST_WORKERS = 150, 8
Result = TypeVar("Result")


def workers_for(case: Case) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, MOST_WORKERS) if len(case.fares) >= FARES_WORTH_WORKERS else 1


def results_of(calls: Sequence[Callable[[], Result]], workers: int) -> Iterator[Result]:
    """In the order of the calls."""
    if min(workers, len(calls)) <= 1:
        yield from (call() for call in calls)
        return
    others = set(active_children())
    with ProcessPoolExecutor(min(workers, len(calls)), get_context("spawn"), _serve_the_parent) as pool:
        try:
            for future in [pool.submit(call) for call in calls]:
                yield future.result()
        except BrokenExecutor:
            raise SolverError("A worker was stopped, perhaps for lack of memory. Try fewer, with --jobs.") from None
        except BaseException:
            for worker in set(active_children()) - others:
                worker.terminate()
            raise


def _serve_the_parent() -> None:
    """It alone speaks and hears Ctrl-C, and no worker outlives it."""
    logging.disable()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_leave_with_the_parent, daemon=True).start()


def _leave_with_the_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)
