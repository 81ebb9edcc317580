"""Shorthand for what comes of files of tickets. All of them are made up."""

import polars as pl
from openpyxl import Workbook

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


def whole_warehouse(workspace):
    tables = in_warehouse(workspace, "select table_name from duckdb_tables()")
    return str([in_warehouse(workspace, f"from {table}") for (table,) in tables])
