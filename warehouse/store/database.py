"""Opens DuckDB, brings its tables up to date, and runs the files in `sql/`."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import metadata
from pathlib import Path
from time import monotonic, sleep

import duckdb
import polars as pl

from schemas.rows import Row
from warehouse.workspace import BusyError

# Found by its path and never imported: other packages own the module name `sql`.
SQL = Path(__file__).parents[2] / "sql"
Connection = duckdb.DuckDBPyConnection
StorageError = duckdb.OperationalError

_CONFIG: dict[str, str | bool] = {
    "autoinstall_known_extensions": False,
    "storage_compatibility_version": "v1.4.0",  # so that older DuckDB clients can open the file
}
SECONDS_TO_WAIT_FOR_LOCK = 3.0


class WarehouseError(Exception):
    """The warehouse cannot be used, or what it holds does not add up."""


@contextmanager
def transaction(path: Path) -> Iterator[Connection]:
    """The migrated warehouse. If the block fails, nothing is changed."""
    if is_new := not path.exists():
        _create(path)
    with _connect(path, read_only=False) as db:
        try:
            db.begin()
            _migrate(db, path)
            yield db
            db.commit()
        except BaseException:
            db.close()
            if is_new:
                _remove(path)
            raise


@contextmanager
def reading(path: Path) -> Iterator[Connection | None]:
    """The warehouse in today's format, or None if there is nothing in it yet. An older one is migrated in memory."""
    if not path.exists():
        yield None
        return
    with _connect(path, read_only=True) as db:
        version = _version(db, path)
        if version in (0, max(_migrations())):
            yield db if version else None
            return
    with _connect(None, read_only=False) as db:
        quoted = str(path.absolute()).replace("'", "''")
        db.execute(f"attach '{quoted}' as older (read_only); copy from database older to memory; detach older")
        _migrate(db, path)
        yield db


def query(db: Connection, name: str, **parameters: object) -> pl.DataFrame:
    return frame(db, (SQL / f"{name}.sql").read_text(encoding="utf-8"), **parameters)


def run_script(db: Connection, name: str) -> None:
    db.execute((SQL / f"{name}.sql").read_text(encoding="utf-8"))


def frame(db: Connection, statement: str, **parameters: object) -> pl.DataFrame:
    return pl.DataFrame(db.sql(statement, params=parameters or None))


def insert(db: Connection, table: str, rows: pl.DataFrame) -> None:
    if rows.height:
        db.register("new_rows", rows.__arrow_c_stream__())
        db.execute(f"insert into {table} by name select * from new_rows")
        db.unregister("new_rows")


def insert_rows(db: Connection, table: str, rows: list[Row]) -> None:
    insert(db, table, pl.DataFrame(rows, schema=frame(db, f"from {table} limit 0").schema))


def _create(path: Path) -> None:
    """DuckDB cannot open a file that it was stopped from finishing, so a new one takes its name only when whole."""
    unfinished = path.with_name(f".{path.name}.new")
    _remove(unfinished)
    _remove(path)
    _connect(unfinished, read_only=False).close()
    unfinished.replace(path)


def _remove(path: Path) -> None:
    for file in (path.with_name(f"{path.name}.wal"), path):
        file.unlink(missing_ok=True)


def _connect(path: Path | None, *, read_only: bool) -> Connection:
    """DuckDB lets in one writer or any readers. Ours are brief, so a locked file is worth a short wait."""
    give_up = monotonic() + SECONDS_TO_WAIT_FOR_LOCK
    while True:
        try:
            return duckdb.connect(
                str(path.absolute()) if path else ":memory:", read_only=read_only, config=dict(_CONFIG)
            )
        except duckdb.Error as error:
            if not any(sign in str(error) for sign in ("set lock", "another process", "different configuration")):
                raise WarehouseError(f"{path} cannot be opened: {error}") from None
            if monotonic() > give_up:
                raise BusyError(f"{path} is open in another program. Close it there, and try again.") from None
            sleep(0.1)


def _migrations() -> dict[int, str]:
    return {int(path.name[:3]): path.stem for path in sorted((SQL / "migrations").glob("[0-9][0-9][0-9]_*.sql"))}


def _version(db: Connection, path: Path) -> int:
    """The number of the last migration applied."""
    if not db.sql("select 1 from duckdb_tables() where table_name = 'migrations'").fetchall():
        return 0
    [(version,)] = db.sql("select coalesce(max(version), 0) from migrations").fetchall()
    if version > (newest := max(_migrations())):
        raise WarehouseError(
            f"{path} has format {version}, but airline-tco {metadata.version('airline-tco')} reads formats up to "
            f"{newest}. Upgrade airline-tco."
        )
    return int(version)


def _migrate(db: Connection, path: Path) -> None:
    applied = _version(db, path)
    db.execute("create table if not exists migrations (version integer not null, name varchar not null)")
    for version, name in _migrations().items():
        if version > applied:
            try:
                run_script(db, f"migrations/{name}")
            except duckdb.Error as error:
                raise WarehouseError(f"{path} is unchanged, as it cannot move to format {version}: {error}") from None
            db.execute(f"insert into migrations values ({version}, '{name}')")
