"""Files that a hasty reader would turn into a wrong figure without a word."""

import pytest

from tests.warehouse.ingest.tickets.hot_files import CARD, NAME, flight, hot_file, transaction
from tests.warehouse.ledger.ledgers import HEADER, bought, export, save_workbook, warnings
from tests.workspaces import append, case_of, problems, write

PLAIN = "Issue Date,Airline,Origin,Destination,{}\n".format
TRIP = "2026-01-15,KL,BRU,JFK"


def row(number, kind, fare, day=15, route="BRU,JFK", airline="KL"):
    return f"07412345678{number:02},2026-01-{day},{kind},{airline},{route},{fare}"


SALE = row(90, "Sale", 500)


@pytest.mark.parametrize(
    ("titles", "cells", "amount"),
    [
        ("Base Fare,Invoice Currency", "75000,JPY", 450),
        ("Currency,Local Fare,Fare EUR", "JPY,75000,460", 460),
        ("Base Fare,Taxes,Amount", "400,100,500", 400),
    ],
)
def test_the_fare_is_found_among_other_amounts(bare, titles, cells, amount):
    write(bare, "rates.csv", "month,currency,rate\n2026-01,JPY,0.006\n")
    export(bare, f"{TRIP},{cells}", header=PLAIN(titles))
    assert bought(bare) == {("KL", "JFK"): (1, amount)}


@pytest.mark.parametrize(
    ("title", "cells", "remedy"),
    [
        ("Paid In", "EUR JPY", 'currency = "Paid In"'),
        ("Product", "Air Limousine", 'Product = ["Air"]'),
        ("Trip Type", "International", 'trip = ""'),
        ("Type", "Credit_Card", 'transaction_type = ""'),
    ],
)
def test_a_doubtful_column_stops_the_run_with_the_line_that_settles_it(bare, title, cells, remedy):
    export(bare, *(f"{TRIP},500,{cell}" for cell in cells.split()), header=PLAIN(f"Fare,{title}"))
    [problem] = problems(bare)
    assert remedy in problem
    append(bare, "tco.toml", f"[input.{'keep' if '[' in remedy else 'columns'}]\n{remedy}")
    write(bare, "rates.csv", "month,currency,rate\n2026-01,JPY,0.006\n")
    assert bought(bare).keys() == {("KL", "JFK")}


@pytest.mark.parametrize("header", ["month,airline,destination,tickets,amount\n", "Period,Carrier,To,Qty,Fare\n"])
def test_a_pivot_tables_subtotals_do_not_count(bare, header):
    export(bare, "2026-01,KL,JFK,10,5000", "2026-01,Total,JFK,10,5000", "2026-01,KL,Total,10,5000", header=header)
    assert bought(bare) == {("KL", "JFK"): (10, 5000)}


@pytest.mark.parametrize("number", ["", "1234567890", "0741234567890-3", "741234567890"])
def test_a_ticket_that_two_files_write_differently_counts_once(bare, number):
    export(bare, SALE, name="b.csv")
    export(bare, SALE.replace("0741234567890", number), name="a.csv")
    assert bought(bare) == {("KL", "JFK"): (1, 500)}


def test_a_hot_file_and_an_export_without_types_tell_of_the_same_events(bare):
    write(bare, "airlines.csv", "airline,prefix\nKL,074\n")
    to_new_york = flight("BRU", "JFK", "01FEB26")
    events = (
        transaction("TKTT", "0741234567890", 500_00, to_new_york),
        transaction("TKTT", "0741234567891", 80_00, ("BKS46", {41: "0741234567890"}), to_new_york),
        transaction("TKTT", "0741234567892", 700_00, to_new_york),
        transaction("CANX", "0741234567892", 0),
    )
    write(bare, "bsp/hot.txt", hot_file(*events))
    export(bare, row(90, "", 500), row(91, "", 80), row(92, "", 700), row(92, "", -700))
    assert bought(bare) == {("KL", "JFK"): (1, 580)}


@pytest.mark.parametrize(
    ("later", "left"),
    [
        ([row(90, "Credit", -500, 20), row(90, "Sale", 500, 21)], (1, 500)),
        ([row(90, "Credit Memo", -500)], (0, 0)),
        ([row(90, "Partial Refund", -30)], (1, 470)),
        ([row(90, "Refund", -200, route="JFK,BRU")], (1, 300)),
        ([row(91, "Refunded", 700)], (1, 500)),
        ([row(90, "Refunded", 500)], (0, 0)),
        ([row(90, "Refund", -500), row(91, "Sale", 580) + ",0741234567890"], (1, 580)),
    ],
)
def test_what_a_reversal_leaves(bare, later, left):
    export(bare, SALE, *later, header=HEADER.replace("\n", ",Original Ticket\n"))
    assert bought(bare) == {("KL", "JFK"): left}


@pytest.mark.parametrize(
    ("later", "kind"),
    [
        ([row(55, "Cancellation", 500)], "sale_unknown"),
        ([row(90, "Credit", -500), SALE], "document_differs"),
        ([row(91, "Sale", 500).replace("2026", "2062")], "stray_date"),
    ],
)
def test_what_cannot_be_settled_is_said(bare, later, kind):
    export(bare, SALE, *later)
    assert warnings(bare).keys() == {kind}


def test_refunds_in_a_flag_are_read_and_those_on_a_sheet_without_markets_pointed_out(bare):
    refunds = [("Ticket Number", "Airline", "Refund Amount"), (741234567890, "KL", 500)]
    sales = [line.split(",") for line in (PLAIN("Fare,Refund Indicator").strip(), f"{TRIP},500,N", f"{TRIP},500,Y")]
    save_workbook(bare, *sales, Refunds=refunds)
    assert warnings(bare).keys() == {"ignored_file", "inferred"}
    assert bought(bare) == {("KL", "JFK"): (0, 0)}


def test_a_trip_may_run_on_under_the_next_number_and_name_its_taxes_once(bare):
    points = ["BRU", "AMS", "SIN", "SYD", "SIN", "AMS", "BRU"]
    flights = (row(90 + n // 4, "Sale", 3000, route=",".join(points[n : n + 2])) for n in range(6))
    header = HEADER.replace("Base Fare", "Total Fare,Taxes")
    export(bare, f"{next(flights)},400", *flights, header=header)
    append(bare, "tco.toml", 'flight_amounts = "repeat"')
    assert bought(bare, "destination", "trip") == {("SYD", "return"): (1, 2600)}


@pytest.mark.parametrize(
    ("title", "cells"), [("Ticket No", ["9999999999"] * 2), ("Card", [CARD] * 2), ("Segment", "24")]
)
def test_separate_trips_are_not_taken_for_one_tickets_flights(bare, title, cells):
    header = PLAIN(f"Fare,{title}".replace("Card", "Ticket No"))
    export(bare, f"{TRIP},500,{cells[0]}", f"2026-01-16,KL,BRU,SIN,900,{cells[1]}", header=header)
    assert bought(bare) == {("KL", "JFK"): (1, 500), ("KL", "SIN"): (1, 900)}


def test_a_return_is_told_by_its_date_or_by_a_word(bare):
    routings = "BRU-JFK,2026-02-20", "BRU-JFK RT,", "BRU-JFK (RTN),", "BRU/JFK/ARNK/BOS/BRU,", "BRU-JFK,"
    export(
        bare, *(f"2026-01-15,KL,100,{each}" for each in routings), header="Date,Airline,Fare,City Pair,Return Date\n"
    )
    assert bought(bare, "destination", "trip") == {("JFK", "return"): (4, 400), ("JFK", "one_way"): (1, 100)}


def test_a_name_in_a_places_column_is_refused_and_not_shown(bare):
    export(bare, row(90, "Sale", 500, route=f"BRU,{NAME}"))
    [problem] = problems(bare)
    assert "row 2, Destination: looks like a traveller's name" in problem


def test_only_paid_sales_are_evidence_of_a_price(bare):
    noise = (
        row(10, "Refund", -30),
        row(20, "Sale", 0),
        row(21, "Sale", 9000),
        row(21, "Void", ""),
        row(22, "Exchange", 80),
    )
    export(bare, *(row(number, "Sale", 500) for number in range(10, 14)), *noise)
    assert [fare.price for fare in case_of(bare).fares] == [500]
