"""Input files in the warehouse."""

from collections.abc import Collection

import polars as pl

from schemas.inputs import as_tickets, no_rows
from warehouse.ingest import TableFile
from warehouse.ledger import Held
from warehouse.store.database import Connection, frame, insert, reading, transaction
from warehouse.workspace import Workspace


def held_extracts(workspace: Workspace) -> Held:
    def read(names: Collection[str]) -> list[TableFile]:
        with reading(workspace.database) as db:
            assert db is not None
            return read_back(db, frame(db, "from files where list_contains($names, file)", names=list(names)))

    with reading(workspace.database) as db:
        return Held(
            dict(db.sql("select file, digest from files where table_name = 'bsp'").fetchall() if db else ()), read
        )


def load_files(db: Connection, files: list[TableFile]) -> None:
    """Makes these the files in force. Known files are written again, as a setting may change how they read."""
    db.execute("delete from files")
    insert(db, "files", listing(files))
    for table in dict.fromkeys(file.table for file in files):
        its = (
            file.rows.with_columns(digest=pl.lit(file.digest, pl.Categorical)) for file in files if file.table == table
        )
        db.execute(f"delete from {table} where digest in (select digest from files where table_name = '{table}')")
        insert(db, table, pl.concat(its, rechunk=False))


def listing(files: list[TableFile]) -> pl.DataFrame:
    names = [(file.file, file.table, file.digest) for file in files]
    return pl.DataFrame(names, schema=["file", "table_name", "digest"], orient="row")


def forget_extract(workspace: Workspace, name: str) -> None:
    """Takes an extract out of force, with all its sheets. Its rows stay, for the runs that read them."""
    with transaction(workspace.database) as db:
        db.execute("delete from files where file = $file or starts_with(file, $file || ' [')", {"file": name})


def read_back(db: Connection, files: pl.DataFrame) -> list[TableFile]:
    read = []
    for file, table, digest in files.select("file", "table_name", "digest").rows():
        stored = frame(
            db, f'select * exclude (digest) from {table} where digest = $digest order by "row"', digest=digest
        )
        named = stored.with_columns(file=pl.lit(file))
        rows = as_tickets(named) if table == "bsp" else pl.concat([no_rows(table), named], how="diagonal")
        read.append(TableFile(file, table, digest, rows))
    return read
