"""A published table, from its mart to a file."""

import os
from io import BytesIO
from pathlib import Path

import polars as pl

from schemas.published import ANALYSES, PUBLISHED
from schemas.settings import BASE
from warehouse.store import SQL, Connection, frame, query, run_script


def draft(db: Connection, name: str, folder: Path) -> Path:
    from pyarrow.parquet import write_table  # type: ignore[import-untyped]  # only publishing needs it

    path, rows = folder / f"{name}.parquet", _mart(db, name)
    if "scenario" in rows:
        rows = rows.with_columns(pl.col("is_current") & (pl.col("scenario") == BASE))
    table, content = PUBLISHED[name].checked(rows).to_arrow(), BytesIO()
    # The plainest Parquet there is, which every BI tool reads.
    write_table(table, content, version="1.0", compression="snappy", store_schema=False, store_decimal_as_integer=True)
    path.write_bytes(content.getbuffer())  # pyarrow might take a folder's name for an address
    sync(path)
    return path


def _mart(db: Connection, name: str) -> pl.DataFrame:
    if name in ANALYSES:  # their rows stay in the order that they were given
        run_script(db, "staging/judged_analyses")
        joined = f"from analysis_{name} its join judged_analyses using (run_id)"
        return frame(db, f"{joined} order by as_of, sequence, its.rowid")
    if (SQL / "marts" / f"{name}.sql").exists():
        return query(db, f"marts/{name}")
    return query(db, "marts/newest", table=f"run_{name}").sort(PUBLISHED[name].order, nulls_last=True)


def sync(path: Path) -> None:
    """So that a power cut cannot keep the commit and lose the drafts. Windows cannot open a folder."""
    if path.is_file() or os.name == "posix":
        descriptor = os.open(path, os.O_RDWR if path.is_file() else os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
