"""The files that scenarios propose in place of a party's discounts or fares. They are read like those tables."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from schemas.inputs import VALIDITY
from schemas.inputs.checks import check_tables
from schemas.problems import BadInputError, Problem
from schemas.rows import Tables
from schemas.settings import ScenarioSettings
from warehouse.ingest import TableFile, read_table
from warehouse.ingest.formats import READABLE
from warehouse.validate.inputs import Inputs


def read_proposals(
    folder: Path, scenarios: Iterable[ScenarioSettings], inputs: Inputs
) -> tuple[tuple[TableFile, ...], list[Problem]]:
    """The files that can be read, and the problems of all. Each is checked as if it were the whole of its table."""
    files, problems = [], []
    for table, name in dict.fromkeys(each for scenario in scenarios for each in scenario.proposals):
        try:
            files.append(file := _read(folder / name, name, table, inputs))
        except BadInputError as unreadable:
            problems += unreadable.problems
            continue
        found = check_tables(inputs.to_check | {table: file.rows}, inputs.settings, unread=(), known=list(file.errors))
        problems += [problem for problem in found if problem.file == name]
    return tuple(files), problems


def with_proposed(tables: Tables, files: Sequence[TableFile]) -> Tables:
    """Every row that a scenario may name."""
    return {
        name: pl.concat([rows, *(file.rows for file in files if file.table == name)]) for name, rows in tables.items()
    }


def _read(path: Path, name: str, table: str, inputs: Inputs) -> TableFile:
    if not path.is_file():
        message = f"is named in proposed_{table}, but {path.absolute()} is no file. Correct the path."
        raise BadInputError([Problem(file=name, message=message)])
    if path.suffix.lower() not in READABLE:
        raise BadInputError([Problem(file=name, message="is not a CSV, xlsx or Parquet file. Save it as one.")])
    file = read_table(path, name, table, inputs.settings)
    if not file.rows.height:
        raise BadInputError(file.errors or [Problem(file=name, message="has no rows. Add them below the header.")])
    # An offer for next year is valued on this year's demand, so it counts whatever its dates.
    undated = file.rows.with_columns(pl.lit(None, pl.Date).alias(column) for column in VALIDITY)
    return replace(file, rows=inputs.spelling.unify(undated))
