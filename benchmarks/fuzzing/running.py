"""Tries the inputs in another process, which is ended if one takes too long."""

import os
import shutil
import sys
import traceback
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from multiprocessing import get_context
from multiprocessing.connection import Connection
from pathlib import Path
from random import Random
from tempfile import mkdtemp

from benchmarks.fuzzing import hot, tables
from schemas.problems import BadInputError
from warehouse.validate import validate
from warehouse.workspace import Workspace

SECONDS_AN_INPUT = 20
READ, REFUSED, TRACEBACK, HANG = "Read", "Refused with a message", "Tracebacks", "Hangs"
_SETTINGS = b'currency = "EUR"\nyear_start = "2026-01"\n[estimates]\nfrom_history = true\n[input]\n'

PARSERS: dict[str, Callable[[Random], dict[str, bytes]]] = {
    "HOT, bytes": hot.damaged_bytes,
    "HOT, records": hot.damaged_records,
    **{f"Export, {form}": partial(tables.export, form) for form in tables.FORMATS},
    "Contract tables": tables.terms,
}


def fuzzing() -> Iterator[tuple[str, ...]]:
    """Damaged files through all that `tco check` reads, from seeds that FUZZ_SEED and FUZZ_INPUTS can change"""
    seed, inputs = os.environ.get("FUZZ_SEED", "0"), int(os.environ.get("FUZZ_INPUTS", "60"))
    folder, worker, failures = Path(mkdtemp(prefix="tco-fuzzing-")), Worker(), []
    yield "Parser", "Inputs", READ, REFUSED, TRACEBACK, HANG
    for index, (name, make) in enumerate(PARSERS.items()):
        outcomes: Counter[str] = Counter()
        for number in range(inputs):
            root = write_workspace(folder / f"{index}-{number}", make(Random(f"{seed} {name} {number}")))
            outcome, cause = worker.outcome_of(root)
            outcomes[outcome] += 1
            if cause:
                failures.append(f"python -m benchmarks.fuzzing {root}  # {name}: {cause}")
            else:
                shutil.rmtree(root)
        yield name, f"{inputs:,}", *(f"{outcomes[each]:,}" for each in (READ, REFUSED, TRACEBACK, HANG))
    worker.stop()
    if failures:
        sys.exit("\n".join(["These inputs failed, and are kept. To replay one:", *failures]))
    folder.rmdir()


def write_workspace(root: Path, files: dict[str, bytes]) -> Path:
    """What `files` has for tco.toml goes under [input]."""
    workspace = Workspace(root)
    workspace.bsp.mkdir(parents=True)
    workspace.settings.write_bytes(_SETTINGS + files.pop("tco.toml", b""))
    for name, data in files.items():
        (workspace.input / name).write_bytes(data)
    return root


def outcome_of(root: Path) -> str:
    try:
        inputs = validate(Workspace(root))
    except BadInputError as error:
        if not str(error):
            raise
        return REFUSED
    for stored, reconciled in (("row_count", "rows"), ("amount", "amount")):
        read = sum(file.rows[stored].sum() for file in inputs.extracts)
        assert read == inputs.ledger.reconciliation[reconciled].sum(), f"the {reconciled} do not reconcile"
    return READ


class Worker:
    """Native code can hang or crash where Python cannot step in."""

    def __init__(self) -> None:
        self._start()

    def outcome_of(self, root: Path) -> tuple[str, str]:
        """With its cause, if it is a failure."""
        self._pipe.send(root)
        try:
            if self._pipe.poll(SECONDS_AN_INPUT):
                outcome, cause = self._pipe.recv()
                return outcome, cause
            failure = HANG, f"took over {SECONDS_AN_INPUT} seconds"
        except (EOFError, ConnectionError):
            failure = TRACEBACK, "ended the process"
        self.stop()
        self._start()
        return failure

    def stop(self) -> None:
        self._process.kill()
        self._process.join()

    def _start(self) -> None:
        context = get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs,), daemon=True)
        self._process.start()
        theirs.close()
        self._pipe.recv()  # its imports do not count towards the first input's time


def _serve(pipe: Connection) -> None:
    pipe.send("ready")
    while root := pipe.recv():
        try:
            pipe.send((outcome_of(root), ""))
        except BaseException as error:  # a panic in Rust is no Exception
            ours = [each for each in traceback.extract_tb(error.__traceback__) if "site-packages" not in each.filename]
            pipe.send((TRACEBACK, f"{error!r:.100} in {Path(ours[-1].filename).name}, line {ours[-1].lineno}"))
