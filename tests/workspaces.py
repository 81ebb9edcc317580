"""Shorthand for editing a workspace and looking at what comes of it."""

import json
import os
import subprocess
import sys
from pathlib import Path
from time import monotonic, sleep

import duckdb
import polars as pl
import pytest
from typer.testing import CliRunner

from flows.cli import app
from flows.steps import planned, solve_and_publish
from flows.steps.runs import start_run
from schemas.problems import BadInputError
from schemas.published import PUBLISHED
from tco_model.data import parse_month
from warehouse.cases import current_year, plan_runs
from warehouse.validate import validate

BSP = "month,airline,destination,tickets,amount\n"


def write(workspace, name, text):
    path = workspace.root / name if name.endswith(".toml") else workspace.input / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def write_small(workspace):
    """Made up so that answers can be seen by eye: 120 tickets to LON, where KL's 10% from 9,000 beats SN's fare."""
    write(workspace, "tco.toml", 'currency = "EUR"\nyear_start = "2000-01"\n')
    write(workspace, "airlines.csv", "airline\nKL\nSN\n")
    write(workspace, "demand.csv", "destination,tickets\nLON,120\n")
    write(workspace, "fares.csv", "airline,destination,price\nKL,LON,100\nSN,LON,95\n")
    write(workspace, "discounts.csv", "airline,from_amount,discount_pct\nKL,9000,10\n")
    return workspace


def buy(workspace, month, file=None, **tickets):
    """An extract of tickets to LON, at the fares of `write_small`."""
    fares = {"KL": 100, "SN": 95}
    rows = "".join(f"{month},{airline},LON,{count},{count * fares[airline]}\n" for airline, count in tickets.items())
    return write(workspace, f"bsp/{file or month}.csv", BSP + rows)


def read(workspace, name):
    return (workspace.root / name if name.endswith(".toml") else workspace.input / name).read_text(encoding="utf-8")


def append(workspace, name, text):
    write(workspace, name, f"{read(workspace, name)}{text}\n")


def swap(workspace, name, old, new):
    text = read(workspace, name)
    assert old in text
    write(workspace, name, text.replace(old, new, 1))


def jobs(workspace, as_of=None):
    return plan_runs(workspace, validate(workspace), [as_of and parse_month(as_of)], skip_current=False)


def years(workspace, as_of=None):
    return [job for job in jobs(workspace, as_of) if not job.corrects][-1].years


def case_of(workspace, as_of=None, scenario="base"):
    return current_year(validate(workspace), as_of and parse_month(as_of), scenario).case


def problems(workspace, as_of=None):
    with pytest.raises(BadInputError) as error:
        years(workspace, as_of)
    return [str(problem) for problem in error.value.problems]


class InTurn:
    """Takes the flow's steps one after another, without the second that a Prefect server adds to each run."""

    flow_run_id = "none"

    def start(self, name, solve):
        return solve

    def do(self, name, call):
        return call()

    def announce(self, run):
        pass


def solved(job):
    return start_run(job, InTurn())()


def run_without_prefect(workspace, as_of=None):
    with planned(workspace, [as_of and parse_month(as_of)], None, skip_current=False) as plan:
        return solve_and_publish(plan, InTurn()).files


def published(workspace, table):
    return pl.read_parquet(workspace.published / f"{table}.parquet")


def figures(workspace):
    """Every published table, but for the columns that tell one run from another."""
    own = ("run_id", "flow_run_id", "started_at")
    return {table: published(workspace, table).drop(own, strict=False).rows() for table in PUBLISHED}


def in_warehouse(workspace, statement):
    with duckdb.connect(workspace.database) as db:
        return db.sql(statement).fetchall()


def snapshot(workspace):
    return {path: path.is_file() and path.read_bytes() for path in workspace.root.rglob("*")}


def tco(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


def start_tco(*arguments, **environment):
    """The command in a process of its own, logging as it does for a user."""
    quiet = ("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "PREFECT_SERVER_LOGGING_LEVEL")
    environment |= {name: value for name, value in os.environ.items() if name not in (*quiet, *environment)}
    command = [Path(sys.executable).with_name("tco"), *arguments]
    return subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def in_own_process(*arguments, **environment):
    with start_tco(*arguments, **environment) as process:
        output = process.communicate(timeout=400)
    return subprocess.CompletedProcess(arguments, process.returncode, *output)


def wait_for(look, seconds=150):
    """The first thing that `look` finds. The limit only ends a test that would hang."""
    give_up = monotonic() + seconds
    while not (found := look()):
        assert monotonic() < give_up, "it never happened"
        sleep(0.1)
    return found


def read_until(process, words):
    """The next line of progress that holds these words."""
    seen = []
    for line in process.stderr:
        if words in line:
            return line
        seen.append(line)
    raise AssertionError(f"the command ended without saying {words!r}:\n{''.join(seen)}")


def tco_json(*arguments):
    result = tco(*arguments, "--json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)
