"""Titles over two rows are joined, and a report's title is not."""

import pytest

from schemas.settings import InputSettings
from tests.warehouse.ingest.spreadsheets import read
from warehouse.ingest.formats import find_header
from warehouse.ingest.tickets.columns import sought_columns

PLAIN = "Date,Airline,Destination,Fare"


@pytest.mark.parametrize(
    ("lines", "row", "titles"),
    [
        (
            ["Date,Airline,Origin,,Destination,,Fare", ",,Name,Code,Name,Code,"],
            2,
            "Date,Airline,Origin Name,Origin Code,Destination Name,Destination Code,Fare",
        ),
        (
            [",,Origin,,Destination,,", "Date,Airline,Code,Name,Code,Name,Fare"],
            2,
            "Date,Airline,Origin Code,Origin Name,Destination Code,Destination Name,Fare",
        ),
        (
            ["Report", "Invoice,Ticket,Validating,True,Base", "Date,Number,Carrier,Destination,Fare"],
            3,
            "Invoice Date,Ticket Number,Validating Carrier,True Destination,Base Fare",
        ),
        ([PLAIN, "dd/mm/yyyy,,,(CHF)"], 2, f"{PLAIN} (CHF)"),
        ([PLAIN, "Date,Airline,Destination,CHF"], 2, f"{PLAIN} (CHF)"),
        (["Ticket report", f"Number,{PLAIN}"], 2, f"Number,{PLAIN}"),
        (["Ticket,Period: May", f"Number,{PLAIN}"], 2, f"Number,{PLAIN}"),
        ([",Air spend,,,,Confidential", PLAIN], 2, PLAIN),
        ([PLAIN, "Refunds"], 1, PLAIN),
    ],
)
def test_titles_are_joined_where_that_says_more(lines, row, titles):
    records = enumerate((line.split(",") for line in [*lines, "2026-01-15,KL,AMS,200"]), 1)
    header = find_header(records, sought_columns(InputSettings()))
    assert (header.row, ",".join(header.titles)) == (row, titles)


def test_a_row_of_units_gives_the_currency(tmp_path):
    [file] = read(tmp_path, f"{PLAIN}\n,,,CHF\n2026-01-15,KL,AMS,200\n")
    assert file.rows.select("amount", "currency").rows() == [(200, "CHF")]


def test_excels_first_line_names_the_separator(tmp_path):
    assert read(tmp_path, "sep=~\ndestination~tickets\nAMS~2\n", table="demand").rows["tickets"].item() == 2
