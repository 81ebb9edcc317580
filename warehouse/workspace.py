"""Where things live in a workspace, and who may write to it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from schemas.settings import SETTINGS_FILE


class BusyError(Exception):
    """Another process is using the workspace."""


class Workspace:
    def __init__(self, root: Path) -> None:
        self.root, self.settings, self.database = root, root / SETTINGS_FILE, root / "warehouse.duckdb"
        self.input, self.bsp = root / "input", root / "input" / "bsp"
        self.published, self.reports = root / "published", root / "reports"
        self.scratch, self.drafts = root / ".tco", root / ".tco" / "drafts"

    def last_written(self) -> int | None:
        return self.database.stat().st_mtime_ns if self.database.exists() else None

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    @contextmanager
    def writing(self) -> Iterator[None]:
        """One writer at a time. The operating system holds the lock, so a process that dies lets go of it."""
        self.scratch.mkdir(exist_ok=True)
        lock = FileLock(self.scratch / "lock")
        try:
            lock.acquire(blocking=False)
        except Timeout:
            raise BusyError(f"Another run is writing to {self.root}. Try again when it has finished.") from None
        try:
            yield
        finally:
            lock.release()
