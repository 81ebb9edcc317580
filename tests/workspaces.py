"""Shorthand for editing a workspace and looking at what comes of it."""

import json
from datetime import datetime
from uuid import uuid4

import polars as pl
import pytest
from typer.testing import CliRunner

from flows.cli import app
from schemas.months import parse_month
from schemas.problems import BadInputError
from tco_model import solve
from warehouse.results.publish import Run, publish
from warehouse.results.rows import Answer
from warehouse.store.ingest import ingest, rehearse, validate

BSP = "month,airline,destination,tickets,amount\n"


def write(workspace, name, text):
    path = workspace.root / name if name.endswith(".toml") else workspace.input / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def read(workspace, name):
    return (workspace.root / name if name.endswith(".toml") else workspace.input / name).read_text(encoding="utf-8")


def append(workspace, name, text):
    write(workspace, name, f"{read(workspace, name)}{text}\n")


def swap(workspace, name, old, new):
    text = read(workspace, name)
    assert old in text
    write(workspace, name, text.replace(old, new, 1))


def years(workspace, as_of=None, scenario="base"):
    return rehearse(validate(workspace), as_of and parse_month(as_of), scenario)


def case_of(workspace, as_of=None, scenario="base"):
    return years(workspace, as_of, scenario)[-1].case


def problems(workspace, as_of=None):
    with pytest.raises(BadInputError) as error:
        years(workspace, as_of)
    return [str(problem) for problem in error.value.problems]


def run_without_prefect(workspace, as_of=None):
    """The flow's steps, without the second that a Prefect server adds to each run."""
    with workspace.writing():
        inputs = validate(workspace)
        answers = []
        for year in ingest(workspace, inputs, as_of and parse_month(as_of)):
            solution = solve(year.case, inputs.settings.solver)
            answers.append(Answer(year, solution.priced, solution))
        return publish(workspace, Run(run_id=str(uuid4()), started_at=datetime.now(), inputs=inputs, answers=answers))


def published(workspace, table):
    return pl.read_parquet(workspace.published / f"{table}.parquet")


def snapshot(workspace):
    return {path: path.is_file() and path.read_bytes() for path in workspace.root.rglob("*")}


def tco(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


def tco_json(*arguments):
    result = tco(*arguments, "--json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)
