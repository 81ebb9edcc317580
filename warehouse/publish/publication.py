"""Publishes runs, so that every table is of the same ones however the process ends.

The commit decides. Before it, the Parquet drafts are rubbish; after it, they only have to be moved into place.
"""

import shutil
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from uuid import uuid4

from schemas.published import ANALYSES, PUBLISHED
from warehouse import store
from warehouse.publish.analysis import Analysis, record_analysis
from warehouse.publish.parquet import draft, sync
from warehouse.publish.runs import Run, audit, record
from warehouse.store import Connection, StorageError, WarehouseError
from warehouse.validate import Inputs
from warehouse.workspace import Workspace


@contextmanager
def sole_writer(workspace: Workspace) -> Iterator[None]:
    """Takes the lock, and first clears up after any writer that was interrupted."""
    with workspace.writing():
        _finish_or_discard(workspace)
        yield


def publish(workspace: Workspace, inputs: Inputs, runs: Sequence[Run]) -> list[Path]:
    """Stores the files and the runs, all or none. Without runs, it writes the tables again as they stand."""

    def write(db: Connection) -> None:
        store.load_files(db, inputs.files)
        for run in runs:
            record(db, run)
            store.store_proposals(db, run.run_id, run.job.inputs.proposals)
            audit(db, run)

    return _publish(workspace, write, PUBLISHED)


def publish_analysis(workspace: Workspace, analysis: Analysis) -> list[Path]:
    """Stores an analysis, and leaves the runs' tables as they are. The caller is the `sole_writer`."""
    return _publish(workspace, partial(record_analysis, analysis=analysis), ANALYSES)


def _publish(workspace: Workspace, write: Callable[[Connection], None], tables: Iterable[str]) -> list[Path]:
    drafts = workspace.drafts / uuid4().hex
    try:
        drafts.mkdir(parents=True)
        with store.transaction(workspace.database) as db:
            write(db)
            store.run_script(db, "staging/newest_runs")
            files = [draft(db, name, drafts) for name in tables]
            for folder in (drafts, workspace.drafts):
                sync(folder)
            db.execute("insert into publications values ($id)", {"id": drafts.name})
        _move_into_place(drafts, workspace)
    except BaseException as error:
        with suppress(Exception):  # what cannot be cleared up now is left to the next writer
            _finish_or_discard(workspace)
        if isinstance(error, OSError | StorageError):
            raise WarehouseError(
                f"Publishing stopped: {error}. Check that the disk has room and that no program holds the files, "
                "then run the command again. Nothing is lost."
            ) from error
        raise
    return [workspace.published / file.name for file in files]


def _finish_or_discard(workspace: Workspace) -> None:
    for drafts in list(workspace.drafts.glob("*")):
        with store.reading(workspace.database) as db:
            committed = db and store.frame(db, "from publications where publication_id = $id", id=drafts.name).height
        if committed:
            _move_into_place(drafts, workspace)
        else:
            shutil.rmtree(drafts)


def _move_into_place(drafts: Path, workspace: Workspace) -> None:
    """A rename shows a reader the old file or the new one, and never a part."""
    workspace.published.mkdir(exist_ok=True)
    for file in sorted(drafts.iterdir()):
        file.replace(workspace.published / file.name)
    sync(workspace.published)
    drafts.rmdir()
