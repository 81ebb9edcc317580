"""Input files in the warehouse."""

from collections.abc import Collection
from pathlib import Path, PurePath

import polars as pl

from schemas.inputs import as_tickets, no_rows
from schemas.problems import BadInputError, Problem, suggest
from warehouse.ingest import TableFile, digest_of, list_inputs
from warehouse.ingest.formats import read_bytes
from warehouse.ledger import Held
from warehouse.store.database import Connection, frame, insert, reading, transaction
from warehouse.workspace import Workspace


def held_extracts(workspace: Workspace) -> Held:
    def read(names: Collection[str]) -> list[TableFile]:
        with reading(workspace.database) as db:
            assert db is not None
            return _read_back(db, frame(db, "from files where list_contains($names, file)", names=list(names)))

    with reading(workspace.database) as db:
        return Held(
            dict(db.sql("select file, digest from files where table_name = 'bsp'").fetchall() if db else ()), read
        )


def terms_of_run(db: Connection, run_id: str) -> list[TableFile]:
    return _read_back(db, frame(db, "from run_files where run_id = $run_id and table_name <> 'bsp'", run_id=run_id))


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


def forget_extract(workspace: Workspace, name: Path) -> str:
    """Takes an extract out of force and returns its name. Its rows stay, for the runs that read them."""
    held = held_extracts(workspace).digests
    extract = _held_as(workspace, name, held)
    for _, path, present in list_inputs(workspace).tables:
        if present == extract or digest_of(read_bytes(path, present)) == held[extract]:
            message = "is still in the folder, so the next run would load it again. Move it out first."
            raise BadInputError([Problem(file=present, message=message)])
    with transaction(workspace.database) as db:
        db.execute("delete from files where file = $file", {"file": extract})
    return extract


def _held_as(workspace: Workspace, name: Path, held: Collection[str]) -> str:
    """By its path, or by as much of its end as is unique."""
    matches = [file for file in held if (workspace.root / file).resolve() == name.resolve()] or [
        file for file in held if name.parts and PurePath(file).parts[-len(name.parts) :] == name.parts
    ]
    if len(matches) == 1:
        return matches[0]
    message = (
        f"could be {' or '.join(matches)}. Give the whole name."
        if matches
        else f"is not an extract in the warehouse. {suggest(f'input/bsp/{name.name}', held, 'Check its name.')}"
    )
    raise BadInputError([Problem(value=str(name), message=message)])


def _read_back(db: Connection, files: pl.DataFrame) -> list[TableFile]:
    read = []
    for file, table, digest in files.select("file", "table_name", "digest").rows():
        stored = frame(
            db, f'select * exclude (digest) from {table} where digest = $digest order by "row"', digest=digest
        )
        named = stored.with_columns(file=pl.lit(file))
        rows = as_tickets(named) if table == "bsp" else pl.concat([no_rows(table), named], how="diagonal")
        read.append(TableFile(file, table, digest, rows))
    return read
