"""Input files in the warehouse."""

from pathlib import Path, PurePath

import polars as pl

from schemas.problems import BadInputError, Problem, suggest
from schemas.tables import no_rows
from warehouse.reading.folder import list_inputs
from warehouse.reading.table_file import TableFile, digest_of
from warehouse.reading.text import read_bytes
from warehouse.store.database import Connection, frame, insert, reading, transaction
from warehouse.workspace import Workspace


def held_extracts(workspace: Workspace) -> list[TableFile]:
    with reading(workspace.database) as db:
        return _read_back(db, frame(db, "from files where table_name = 'bsp'")) if db else []


def terms_of_run(db: Connection, run_id: str) -> list[TableFile]:
    return _read_back(db, frame(db, "from run_files where run_id = $run_id and table_name <> 'bsp'", run_id=run_id))


def load_files(db: Connection, files: list[TableFile]) -> None:
    """Makes these the files in force. Known files are written again, as a setting may change how they read."""
    db.execute("delete from files")
    insert(db, "files", listing(files))
    for table in dict.fromkeys(file.table for file in files):
        its = (file.rows.with_columns(digest=pl.lit(file.digest)) for file in files if file.table == table)
        db.execute(f"delete from {table} where digest in (select digest from files where table_name = '{table}')")
        insert(db, table, pl.concat(its))


def listing(files: list[TableFile]) -> pl.DataFrame:
    names = [(file.file, file.table, file.digest) for file in files]
    return pl.DataFrame(names, schema=["file", "table_name", "digest"], orient="row")


def forget_extract(workspace: Workspace, name: Path) -> str:
    """Takes an extract out of force and returns its name. Its rows stay, for the runs that read them."""
    extract = _held_as(workspace, name)
    for _, path, present in list_inputs(workspace).tables:
        if present == extract.file or digest_of(read_bytes(path, present)) == extract.digest:
            message = "is still in the folder, so the next run would load it again. Move it out first."
            raise BadInputError([Problem(file=present, message=message)])
    with transaction(workspace.database) as db:
        db.execute("delete from files where file = $file", {"file": extract.file})
    return extract.file


def _held_as(workspace: Workspace, name: Path) -> TableFile:
    """By its path, or by as much of its end as is unique."""
    held = {file.file: file for file in held_extracts(workspace)}
    matches = [file for file in held if (workspace.root / file).resolve() == name.resolve()] or [
        file for file in held if name.parts and PurePath(file).parts[-len(name.parts) :] == name.parts
    ]
    if len(matches) == 1:
        return held[matches[0]]
    message = (
        f"could be {' or '.join(matches)}. Give the whole name."
        if matches
        else f"is not an extract in the warehouse. {suggest(f'input/bsp/{name.name}', held, 'Check its name.')}"
    )
    raise BadInputError([Problem(value=str(name), message=message)])


def _read_back(db: Connection, files: pl.DataFrame) -> list[TableFile]:
    read = []
    for (table,), its in files.partition_by("table_name", as_dict=True).items():
        statement = f'from {table} where list_contains($digests, digest) order by "row"'
        stored = pl.concat([no_rows(table), frame(db, statement, digests=its["digest"].to_list())], how="diagonal")
        rows = stored.partition_by("digest", as_dict=True, include_key=False)
        for file, digest in its.select("file", "digest").rows():
            named = rows.get((digest,), no_rows(table)).with_columns(file=pl.lit(file))
            read.append(TableFile(file, table, digest, named))
    return read
