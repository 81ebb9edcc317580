"""Shorthand for what comes of files of tickets. All of them are made up."""

import polars as pl
import pytest
from openpyxl import Workbook

from flows.cli.check import checked
from schemas.problems import FOR_INFORMATION, BadInputError
from tests.workspaces import in_warehouse, write
from warehouse.validate import validate

HEADER = "Ticket Number,Issue Date,Transaction Type,Carrier,Origin,Destination,Base Fare\n"


def export(workspace, *rows, name="export.csv", header=HEADER):
    return write(workspace, f"bsp/{name}", header + "".join(f"{row}\n" for row in rows))


def save_workbook(workspace, *rows, **further_sheets):
    book = Workbook(write_only=True)
    for name, its in {"Report": rows, **further_sheets}.items():
        sheet = book.create_sheet(name)
        for row in its:
            sheet.append(row)
    workspace.bsp.mkdir(parents=True)
    book.save(workspace.bsp / "export.xlsx")


def bought(workspace, *columns):
    """Tickets and amounts, by airline and destination unless other columns are named."""
    sums = validate(workspace).ledger.bought.group_by(columns or ("airline", "destination"))
    return {tuple(row[:-2]): tuple(row[-2:]) for row in sums.agg(pl.sum("tickets", "amount")).rows()}


def outcomes(workspace):
    sums = validate(workspace).ledger.reconciliation.group_by("outcome").agg(pl.sum("rows", "amount"))
    return {outcome: (rows, amount) for outcome, rows, amount in sums.rows()}


def warnings(workspace):
    inputs = validate(workspace)
    return {each.kind: str(each) for each in (*inputs.warnings, *(warning for _, warning in inputs.ledger.warnings))}


def doubts(workspace):
    """All that `tco check` warns of, but for what any workspace of a few tickets has."""
    return trips_and_doubts(workspace)[1]


def trips_and_doubts(workspace):
    found = checked(workspace)
    sums = found.inputs.ledger.bought.group_by("airline", "origin", "destination", "trip").agg(
        pl.sum("tickets", "amount")
    )
    trips = {f"{a} {o}-{d}{' ow' * (trip == 'one_way')}": (*its,) for a, o, d, trip, *its in sums.rows() if any(its)}
    usual = (*FOR_INFORMATION, "missing_month", "total_with_taxes")
    return trips, {each.kind: str(each) for each in found.warnings if each.kind not in usual}


def question(workspace):
    with pytest.raises(BadInputError) as stopped:
        validate(workspace)
    [problem] = stopped.value.problems
    return problem


def trips(workspace):
    """Like {"KL BRU-JFK": (1, 800)}, with "ow" for one way. What nets to nothing is left out."""
    return trips_and_doubts(workspace)[0]


def whole_warehouse(workspace):
    tables = in_warehouse(workspace, "select table_name from duckdb_tables()")
    return str([in_warehouse(workspace, f"from {table}") for (table,) in tables])
