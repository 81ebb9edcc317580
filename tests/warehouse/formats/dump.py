"""Writes the fixture of today's format: python -m tests.warehouse.formats.dump"""

import tempfile
from pathlib import Path

import duckdb

from tests.workspaces import buy, run_without_prefect, write_small
from warehouse.workspace import Workspace


def literal(value):
    return "null" if value is None else "'" + str(value).replace("'", "''") + "'"


with tempfile.TemporaryDirectory() as folder:
    workspace = write_small(Workspace(Path(folder)))
    buy(workspace, "2000-01", KL=10)
    run_without_prefect(workspace)
    with duckdb.connect(workspace.database) as db:
        lines = ["-- Made-up data, written by dump.py."]
        for table, definition in db.sql("select table_name, sql from duckdb_tables() order by 1").fetchall():
            rows = db.sql(f"select columns(*)::varchar from {table}").fetchall()
            lines += [definition, *(f"INSERT INTO {table} VALUES ({', '.join(map(literal, row))});" for row in rows)]
        [(version,)] = db.sql("select max(version) from migrations").fetchall()
Path(__file__).with_name(f"{version}.sql").write_text("\n".join(lines) + "\n", encoding="utf-8")
