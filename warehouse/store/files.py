"""Input files in the warehouse."""

import polars as pl

from schemas.tables import no_rows
from warehouse.reading.table_file import TableFile
from warehouse.store.database import Connection, frame, insert, reading
from warehouse.workspace import Workspace


def held_extracts(workspace: Workspace) -> list[TableFile]:
    with reading(workspace.database) as db:
        if db is None:
            return []
        files = db.sql("select file, digest from files where table_name = 'bsp'").fetchall()
        statement = """select file, bsp.* exclude (digest) from bsp join files using (digest)
            where table_name = 'bsp' order by file, "row" """
        rows = pl.concat([no_rows("bsp"), frame(db, statement)], how="diagonal").partition_by("file", as_dict=True)
    return [TableFile(file, "bsp", digest, rows.get((file,), no_rows("bsp"))) for file, digest in files]


def load_files(db: Connection, files: list[TableFile]) -> None:
    """Makes these the files in force. Known files are written again, as a setting may change how they read."""
    db.execute("delete from files")
    names = [(file.file, file.table, file.digest) for file in files]
    insert(db, "files", pl.DataFrame(names, schema=["file", "table_name", "digest"], orient="row"))
    for table in dict.fromkeys(file.table for file in files):
        its = (file.rows.drop("file").with_columns(digest=pl.lit(file.digest)) for file in files if file.table == table)
        db.execute(f"delete from {table} where digest in (select digest from files where table_name = '{table}')")
        insert(db, table, pl.concat(its))
