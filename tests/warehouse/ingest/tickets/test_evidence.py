"""What an export says beside the columns that it is known by. It is read where plain, and else asked about."""

from datetime import date
from decimal import Decimal

import pytest
from openpyxl import Workbook
from openpyxl.styles import Font

from schemas.inputs import FARE_DETAILS
from tests.warehouse.ingest.spreadsheets import as_xlsx
from tests.warehouse.ledger.ledgers import (
    bought,
    doubts,
    export,
    outcomes,
    question,
    save_workbook,
    trips,
    trips_and_doubts,
)
from tests.warehouse.store.test_formats import restore
from tests.workspaces import append, write
from warehouse.samples import set_in
from warehouse.validate import validate

PLAIN = "Invoice date,Airline,Routing,Base fare"
NUMBERED = f"Ticket No,{PLAIN}"
AMS, LHR = "2026-01-15,KL,BRU/AMS/BRU", "2026-01-16,SN,BRU/LHR/BRU"
ONE, TWO = "0741234567801", "0741234567802"
ONLY_SN, BOTH = {"SN BRU-LHR": (1, 300)}, {"KL BRU-AMS": (1, 200), "SN BRU-LHR": (1, 300)}
FLIGHTS = "BRU,AMS,2026-02-02", "AMS,JFK,2026-02-02", "JFK,AMS,2026-02-09", "AMS,BRU,2026-02-10"


def file(workspace, *lines, name="export.csv"):
    export(workspace, *lines, header="", name=name)


def cases(**named):
    return [pytest.param(*case, id=name) for name, case in named.items()]


def marked(title, sale, mark):
    """KL's ticket is sold, and a second row takes it back."""
    return [f"{PLAIN},{title}", f"{AMS},200,{sale}", f"{LHR},300,{sale}", f"{AMS},200,{mark}"], ONLY_SN


def undone(title, sale, mark):
    """KL's only row says that its ticket does not count."""
    return [f"{PLAIN},{title}", f"{AMS},200,{mark}", f"{LHR},300,{sale}"], ONLY_SN


def harmless(title, one, other):
    return [f"{PLAIN},{title}", f"{AMS},200,{one}", f"{LHR},300,{other}"], BOTH


READ = cases(
    debit_and_credit=marked("D/C", "D", "C"),
    dr_and_cr=marked("Indicator", "DR", "CR"),
    soll_und_haben=marked("S/H", "S", "H"),
    a_sign=marked("Sign", "+", "-"),
    a_refund_flag=marked("Refund Indicator", "N", "Y"),
    kinds_under_any_title=marked("Movement", "Sale", "Refund"),
    a_status=undone("Ticket status", "Issued", "Voided"),
    a_refunded_status=undone("Status", "Flown", "Refunded"),
    a_void_flag=undone("Voided?", "", "X"),
    a_void_date=undone("Cancelled on", "", "2026-01-17"),
    a_bare_mark=undone("Misc", "", "VOID"),
    not_valid=undone("Valid", "Y", "N"),
    a_category=undone("Spend category", "Air", "Hotel"),
    a_whole_refund_beside_its_sale=undone("Refund amount", "0", "230"),
    booking_classes=harmless("Booking class", "D", "C"),
    means_of_payment=harmless("Payment method", "Debit", "Credit"),
    refundable=harmless("Refundable", "Y", "N"),
    fare_conditions=harmless("Fare type", "Non-refundable", "Refund allowed"),
    frequent_flyers=harmless("Traveller status", "Gold", "Silver"),
    statuses_in_force=harmless("Status", "Confirmed", "Flown"),
    names_under_pax=harmless("Pax", "DOE/JO MR", "ROE/AL MS"),
    a_place_in_the_booking=harmless("Passenger No", "1", "2"),
    hubs_that_spell_currencies=harmless("Hub", "MAD", "MAD"),
    extras=harmless("Extras", "Bag", "Seat"),
    miles_in_thousands=(["Distance in thousands of km", PLAIN, f"{AMS},200", f"{LHR},300"], BOTH),
    a_summary_above=(["Refunds: 0", "Voided tickets,2", PLAIN, f"{AMS},200", f"{LHR},300"], BOTH),
    a_dated_heading=([PLAIN, f"{AMS},200", f"{LHR},300", "Refunds January 2026", f"{AMS},200"], ONLY_SN),
    a_department_called_rail=([PLAIN, f"{LHR},300", "Rail", f"{AMS},200"], BOTH),
    ground_transport=harmless("Ground transport", "Rail", "Taxi"),
    a_deadline=harmless("Refund deadline", "2026-03-01", "2026-03-02"),
    a_local_fare=harmless("Local fare,Local currency", "220,USD", "260,GBP"),
    a_credit_note_flag=marked("Credit note", "N", "Y"),
    who_voided_it=undone("Voided by", "", "AG12"),
    a_fee_included=harmless("Type", "Ticket", "Air ticket (fee included)"),
    a_flag_below_a_group=(
        [
            "Ticket details,,,Amounts",
            "Void,Invoice date,Airline,Base fare,Routing",
            "Yes,2026-01-15,KL,200,BRU/AMS/BRU",
            "No,2026-01-16,SN,300,BRU/LHR/BRU",
        ],
        ONLY_SN,
    ),
    a_department=harmless("Cost centre", "Credit", "Sales"),
    a_team=harmless("Misc", "Exchange", "Sales"),
    a_country=harmless("Country", "CR", "DR"),
    a_terminal=harmless("Gate", "C", "D"),
    the_status_of_a_visa=harmless("Visa status", "Rejected", "Granted"),
    departments_that_spell_currencies=harmless("Group", "CAD", "PHP"),
    seat_numbers=harmless("Seats", "12", "14"),
    a_department_as_a_heading=([PLAIN, "Legal", f"{AMS},200", "Credit", f"{LHR},300"], BOTH),
    a_remark_about_fees=(["Service fees are billed in USD", PLAIN, f"{AMS},200", f"{LHR},300"], BOTH),
    af_bij=marked("Af Bij", "Af", "Bij"),
    debit_in_french=marked("Sens", "Débit", "Crédit"),
    a_factor=marked("Factor", "1", "-1"),
    credit_notes_by_their_numbers=marked("Invoice number", "INV-1001", "CN-0031"),
    a_refund_flag_of_digits=marked("Refund", "0", "1"),
    a_refund_as_a_status=undone("Coupon status", "USED", "RFND"),
    a_refund_in_german=undone("Erstattung", "0", "200"),
    a_fee_by_its_description=undone("Description", "Flight", "Booking fee"),
    void_in_the_number=([NUMBERED, f"{ONE} VOID,{AMS},200", f"{TWO},{LHR},300"], ONLY_SN),
    adults_and_children=([f"{PLAIN},Adults,Children", f"{AMS},600,2,1"], {"KL BRU-AMS": (3, 600)}),
    an_amount_per_flight=([PLAIN, f"{LHR},120||180"], ONLY_SN),
    out_and_back_at_two_fares=(
        [PLAIN, "2026-01-15,U2,BRU/LHR,100", "2026-01-15,U2,LHR/BRU,120"],
        {"U2 BRU-LHR ow": (1, 100), "U2 LHR-BRU ow": (1, 120)},
    ),
    a_split_without_a_number=([f"{PLAIN},Share %", f"{LHR},180,60", f"{LHR},120,40", f"{AMS},200,100"], BOTH),
    a_void_within_its_booking=(
        [f"{PLAIN},PNR,Type", f"{AMS},200,A,Sale", f"{AMS},200,A,Void", f"{LHR},300,B,Sale"],
        ONLY_SN,
    ),
    continuation_rows_of_routings=([NUMBERED, f"{ONE},2026-01-16,SN,BRU/LHR,300", ",,,LHR/BRU,"], ONLY_SN),
    a_column_for_each_stop=(["Date,Airline,Stop 1,Stop 2,Stop 3,Fare", "2026-01-16,SN,BRU,LHR,BRU,300"], ONLY_SN),
    signed_and_marked=([f"{PLAIN},Sale/Refund", f"{AMS},200,Sale", f"{LHR},300,Sale", f"{AMS},-200,Refund"], ONLY_SN),
    a_status_beside_its_refund=(
        [f"{NUMBERED},Status", f"{ONE},{AMS},200,Refunded", f"{TWO},{LHR},300,Issued", f"{ONE},{AMS},-200,Refunded"],
        ONLY_SN,
    ),
    a_void_beside_its_sale=(
        [f"{NUMBERED},Status", f"{ONE},{AMS},200,Issued", f"{ONE},{AMS},200,Void", f"{TWO},{LHR},300,Issued"],
        ONLY_SN,
    ),
    debit_and_credit_columns=(
        ["Date,Airline,Routing,Debit,Credit", f"{AMS},200,", f"{LHR},300,", f"{AMS},,200"],
        ONLY_SN,
    ),
    a_refund_in_the_total_only=(
        [f"{PLAIN},Total paid", f"{AMS},200,250", f"{LHR},300,350", f"{AMS},200,-250"],
        ONLY_SN,
    ),
    a_part_refunded=([f"{PLAIN},Amount refunded", f"{AMS},500,300", f"{LHR},300,"], BOTH),
    a_heading=([PLAIN, "Sales", f"{AMS},200", f"{LHR},300", "Total,,,500", "Refunds", f"{AMS},200"], ONLY_SN),
    a_heading_of_trains=([PLAIN, f"{LHR},300", "Rail", "2026-01-15,Lijn,BRU/AMS/BRU,200"], ONLY_SN),
    headings_within_offices=(
        [PLAIN, "Paris", f"{AMS},200", "Credit notes", f"{AMS},200", "Rome", f"{LHR},300"],
        ONLY_SN,
    ),
    a_title_of_both_kinds=(["Sales and refunds", PLAIN, f"{AMS},200", f"{LHR},300"], BOTH),
    sales_with_a_minus=(
        [f"{PLAIN},Type", f"{AMS},-200,Sale", f"{LHR},-300,Sale", f"{AMS},200,Refund"],
        ONLY_SN,
    ),
    types_that_mention_fees=(
        [
            f"{PLAIN},Type",
            f"{AMS},200,Ticket",
            (f"{LHR},300,Ticket incl. bag"),
            f"{AMS},-150,Refund less fee",
            f"{LHR},9,Ticket fee",
        ],
        ONLY_SN | {"KL BRU-AMS": (0, 50)},
    ),
    passengers=([f"{PLAIN},Pax", f"{AMS},600,3", f"{LHR},300,1"], ONLY_SN | {"KL BRU-AMS": (3, 600)}),
    a_fare_per_person=(["Date,Airline,Routing,Fare per person,No. of pax", f"{AMS},200,3"], {"KL BRU-AMS": (3, 600)}),
    a_party_on_each_ticket=([f"{NUMBERED},Pax", f"{ONE},{AMS},200,2", f"{TWO},{AMS},200,2"], {"KL BRU-AMS": (2, 400)}),
    thousands=(["Amounts in thousands", PLAIN, f"{AMS},0.2", f"{LHR},0.3"], BOTH),
    an_even_exchange=(
        [
            (f"{NUMBERED},Total paid,Type,Original ticket"),
            f"{ONE},{LHR},300,390,Sale,",
            f"{TWO},{LHR},300,0,Exchange,{ONE}",
        ],
        ONLY_SN,
    ),
    an_exchange_at_its_new_fare=(
        [f"{NUMBERED},Total paid,Exchanged for", f"{ONE},{LHR},250,340,", f"{TWO},{LHR},300,120,{ONE}"],
        ONLY_SN,
    ),
    an_additional_collection=(
        [f"{NUMBERED},Add collect,Prev. ticket", f"{ONE},{LHR},250,,", f"{TWO},{LHR},300,50,{ONE}"],
        ONLY_SN,
    ),
    an_uneven_split=([f"{NUMBERED},Dept,Split %", f"{ONE},{LHR},180,A,60", f"{ONE},{LHR},120,B,40"], ONLY_SN),
    a_split_that_repeats_the_fare=(
        [f"{NUMBERED},Dept,Split %", f"{ONE},{LHR},300,A,60", f"{ONE},{LHR},300,B,40"],
        ONLY_SN,
    ),
    continuation_rows=(
        [
            ("Invoice date,Ticket No,Carrier,From,To,Departure date,Base fare"),
            f"2026-01-15,{ONE},KL,{FLIGHTS[0]},800",
            *(f",,,{each}," for each in FLIGHTS[1:]),
        ],
        {"KL BRU-JFK": (1, 800)},
    ),
    continuation_rows_of_nothing=(
        [
            ("Invoice date,Carrier,From,To,Departure date,Base fare"),
            *(f"2026-01-15,KL,{each},{0 if n else 800}" for n, each in enumerate(FLIGHTS)),
        ],
        {"KL BRU-JFK": (1, 800)},
    ),
    out_and_back_as_routings=(
        [NUMBERED, f"{ONE},2026-01-15,G3,FOR/BSB,500", f"{ONE},2026-01-15,G3,BSB/FOR,600"],
        {"G3 FOR-BSB": (1, 1100)},
    ),
    a_true_destination=(
        ["Date,Carrier,Origin,Destination,True destination,Base fare", "2026-01-15,KL,BRU,BRU,JFK,900"],
        {"KL BRU-JFK": (1, 900)},
    ),
    titles_known_by_their_words=(
        ["Booked on,Cia,Origin Name,Destination Name,Valor", "2026-01-15,KL,Amsterdam,London,900"],
        {"KL Amsterdam-London": (1, 900)},
    ),
    a_period_under_from_and_to=(
        ["From,To,Date,Airline,Departure,Arrival,Fare", "2026-01-01,2026-01-31,2026-01-15,KL,BRU,JFK,900"],
        {"KL BRU-JFK": (1, 900)},
    ),
    a_routing_under_destination=(["Date,Airline,Destination,Fare", f"{LHR},300"], ONLY_SN),
    a_fare_basis_under_fare=(["Date,Airline,Routing,Fare,Price", f"{LHR},YOW7BE,300"], ONLY_SN),
    the_agency_under_supplier=(
        [("Date,Supplier,Routing,Fare,Flown with carrier"), "2026-01-16,Acme Travel,BRU/LHR/BRU,300,SN"],
        ONLY_SN,
    ),
    a_value_per_flight=(
        ["Date,Airline,From,To,Fare", "2026-01-15,DL||DL,ATL||JFK,JFK||BOS,200", "2026-01-15,DL/DL,ATL,BOS,200"],
        {"DL ATL-BOS ow": (1, 200), "DL ATL-BOS": (1, 200)},
    ),
    a_row_for_each_ticket_of_a_month=(["Month,Airline,Routing,Paid fare", "2026-01,SN,BRU/LHR/BRU,300"], ONLY_SN),
    a_sum_above_its_rows=([PLAIN, "2026-01-15,Total January,BRU/LHR/BRU,500", f"{AMS},200", f"{LHR},300"], BOTH),
)


@pytest.mark.parametrize(("lines", "expected"), READ)
def test_what_is_plain_is_read_without_a_doubt(bare, lines, expected):
    file(bare, *lines)
    assert trips_and_doubts(bare) == (expected, {})


ASKED = cases(
    purchases_with_a_minus=([PLAIN, f"{AMS},-200", f"{LHR},-300"], 'purchases = "negative"', BOTH),
    letters_without_a_title=(marked("Key", "D", "C")[0], 'status = "Key"', ONLY_SN),
    cost_centres=(
        [f"{NUMBERED},Cost centre", f"{ONE},{LHR},150,A", f"{ONE},{LHR},150,B"],
        'split_amounts = "add"',
        ONLY_SN,
    ),
    a_flag_on_the_new_ticket=([f"{PLAIN},Reissued", f"{LHR},250,N", f"{LHR},50,Y"], 'status = "Reissued"', ONLY_SN),
    a_mark_on_twins=(marked("Posting key", "40", "50")[0], 'status = "Posting key"', ONLY_SN),
    a_cancellation_after_its_like=(marked("Status", "Booked", "Cancelled")[0], 'Cancelled = "refund"', ONLY_SN),
    out_and_back_at_one_fare=(
        [f"{PLAIN},PNR", "2026-01-16,SN,BRU/LHR,300,A", "2026-01-16,SN,LHR/BRU,300,A"],
        'flight_amounts = "repeat"',
        ONLY_SN,
    ),
    an_unknown_status=(
        [f"{PLAIN},Status", f"{LHR},100,A", f"{LHR},200,A", f"{AMS},200,V"],
        'V = "void"',
        {"SN BRU-LHR": (2, 300)},
    ),
    a_count_beside_a_number=([f"{NUMBERED},Pax", f"{ONE},{AMS},600,3"], 'tickets = "Pax"', {"KL BRU-AMS": (3, 600)}),
    a_link=([f"{NUMBERED},Ref", f"{ONE},{LHR},250,", f"{TWO},{LHR},50,{ONE}"], 'original_document = "Ref"', ONLY_SN),
    flights_of_a_booking=(
        [
            ("Invoice date,Record locator,Carrier,From,To,Departure date,Base fare"),
            *(f"2026-01-15,QX7P2M,KL,{each},800" for each in FLIGHTS for _ in "ab"),
        ],
        'flight_amounts = "repeat"',
        {"KL BRU-JFK": (2, 1600)},
    ),
    flights_in_a_row=(
        [
            ("Invoice date,Carrier,From,To,Departure date,Base fare"),
            *(f"2026-01-15,KL,{each},800" for each in FLIGHTS * 2),
        ],
        'flight_amounts = "repeat"',
        {"KL BRU-JFK": (2, 1600)},
    ),
    a_months_sums=(
        ["Month,Airline,Routing,Spend,N", "2026-01,SN,BRU/LHR/BRU,900,3"],
        'tickets = "N"',
        {"SN BRU-LHR": (3, 900)},
    ),
    two_unknown_amounts=(
        [("Date,Airline,Routing,Net cost,Billed value"), f"{LHR},300,350"],
        'amount = "Net cost"',
        ONLY_SN,
    ),
    tickets_of_long_ago=([PLAIN, f"{LHR.replace('2026', '2023')},300"], 'year_start = "2023-01"', ONLY_SN),
)


@pytest.mark.parametrize(("lines", "setting", "expected"), ASKED)
def test_what_is_not_stops_with_the_setting_that_answers_it(bare, lines, setting, expected):
    file(bare, *lines)
    asked = question(bare)
    assert setting in str(asked)
    assert str(asked.choices[0]).startswith(setting)
    set_in(bare, asked.choices[0])
    assert trips_and_doubts(bare) == (expected, {})


WARNED = cases(
    an_even_split=(
        [(f"{NUMBERED},Cost centre,Allocation %"), f"{ONE},{LHR},150,A,50", f"{ONE},{LHR},150,B,50"],
        "split_ticket",
        300,
    ),
    rows_that_differ_unread=([f"{NUMBERED},Line", f"{ONE},{LHR},300,1", f"{ONE},{LHR},300,2"], "split_ticket", 300),
    a_status_that_is_not_known=([f"{PLAIN},Status", f"{LHR},100,Confirmed", f"{LHR},200,Held"], "unread_column", 300),
    a_payment_declined=([f"{PLAIN},Payment status", f"{LHR},300,Declined"], "unread_column", 300),
    a_refund_of_some_kind=([f"{PLAIN},Refund due", f"{LHR},300,120"], "unread_column", 300),
    an_even_reissue=([f"{PLAIN},Reissue", f"{LHR},150,N", f"{LHR},150,Y"], "exchange_in_full", 300),
    people_in_words=([f"{PLAIN},Travellers", f"{LHR},300,3 adults"], "unread_column", 300),
    a_remark=([f"{PLAIN},Remarks", f"{LHR},300,Ticket was refunded in full"], "unread_column", 300),
    another_airline=([f"{PLAIN},Plated on carrier", f"{LHR},300,LH"], "unread_column", 300),
    a_fare_that_was_not_paid=(
        [f"{PLAIN},Total", f"{LHR},100,130", f"{LHR},100,130", f"{LHR},100,0"],
        "unpaid_fare",
        300,
    ),
    an_exchange_in_full=(
        [f"{NUMBERED},Original ticket", f"{ONE},{LHR},150,", f"{TWO},{LHR},150,{ONE}"],
        "exchange_in_full",
        300,
    ),
    a_dear_fee=([f"{PLAIN},Type", f"{LHR},300,Ticket", f"{LHR},300,Hand baggage fare"], "large_fee", 300),
    one_airport=([PLAIN, f"{LHR},300", "2026-01-15,G3,BSB/BSB,500"], "no_route", 300),
    several_airlines=([PLAIN, "2026-01-15,SN||LH,BRU/LHR/BRU,300"], "several_airlines", 300),
)


@pytest.mark.parametrize(("lines", "kind", "amount"), WARNED)
def test_what_is_most_likely_right_is_said(bare, lines, kind, amount):
    file(bare, *lines)
    sums, warnings = trips_and_doubts(bare)
    assert (sum(spend for _, spend in sums.values()), warnings.keys()) == (amount, {kind})


class TestCurrencies:
    @pytest.fixture(autouse=True)
    def _rates(self, bare):
        write(bare, "rates.csv", "month,currency,rate\n2026-01,USD,0.9\n2026-01,QAR,0.25\n")

    @pytest.mark.parametrize(
        ("lines", "amount"),
        [
            (["All amounts in USD", "", PLAIN, f"{LHR},300"], 270),
            (["Currency:,US dollars", PLAIN, f"{LHR},300"], 270),
            ([PLAIN, f"{LHR},300", "", "Fares are shown in USD."], 270),
            ([PLAIN, "EUR", f"{LHR},100", "USD", f"{LHR},100", f"{LHR},QAR 400"], 290),
            ([PLAIN, f"{LHR},300", "Total USD,,,300"], 270),
            ([f"{PLAIN},Ccy code", f"{LHR},100,978", f"{LHR},200,840"], 280),
            ([f"{PLAIN},Moneda", f"{LHR},100,Euro", f"{LHR},200,US Dollar"], 280),
            (["Date,Airline,Routing,Fare EUR,Fare USD", f"{LHR},100,", f"{LHR},,200"], 280),
            (["All figures in US$", PLAIN, f"{LHR},300"], 270),
            (["TRY Travel Ltd, all offices", PLAIN, f"{LHR},300"], 300),
            (["USD amounts converted to EUR", PLAIN, f"{LHR},300"], 300),
            (["All amounts in USD", f"{PLAIN},Currency", f"{LHR},300,EUR"], 300),
            ([f"{PLAIN},Fare currency", f"{LHR},200,USD", f"{LHR},300,EUR", f"{LHR},4000,QAR"], 1480),
        ],
    )
    def test_the_currency_is_taken_from_wherever_it_stands(self, bare, lines, amount):
        file(bare, *lines)
        assert trips(bare)["SN BRU-LHR"][1] == amount

    def test_totals_in_its_column_do_not_hide_it(self, bare):
        file(bare, f"Paid in,{PLAIN}", f"USD,{LHR},300", "Total January,,,,300", "Grand total,,,,300")
        assert question(bare).choices[0].value == "Paid in"

    def test_one_rare_code_far_down_is_seen(self, bare):
        file(bare, f"{PLAIN},Paid in", *[f"{LHR},300,EUR"] * 6000, f"{LHR},4000,QAR")
        assert (question(bare).row, question(bare).choices[0].value) == (6002, "Paid in")


@pytest.mark.parametrize(
    "lines",
    [
        ["Departure_2026,Airline,Routing,Fare", "March,SN,BRU/LHR/BRU,300"],
        ["Year,Month,Airline,Routing,Fare", "2026,Mar,SN,BRU/LHR/BRU,300"],
        ["Flights in 2026", "Printed 5 January 2027", "Date,Airline,Routing,Fare", "03MAR,SN,BRU/LHR/BRU,300"],
    ],
)
def test_the_year_may_stand_elsewhere(bare, lines):
    file(bare, *lines)
    assert bought(bare, "month") == {(date(2026, 3, 1),): (1, 300)}


def test_the_name_of_a_sheet_or_file_may_say_that_it_holds_refunds(bare):
    rows = [line.split(",") for line in (PLAIN, f"{AMS},200", f"{AMS},200", f"{LHR},300")]
    save_workbook(bare, *rows, Refunds=[rows[0], ["2026-01-20", "KL", "BRU/AMS/BRU", "200"]])
    file(bare, PLAIN, "2026-01-25,KL,BRU/AMS/BRU,200", name="refunds_jan.csv")
    assert trips(bare) == ONLY_SN


def test_a_sale_marked_refunded_nets_to_nothing_beside_a_later_refund(bare):
    file(bare, f"{NUMBERED},Status", f"{ONE},{AMS},200,Refunded", f"{TWO},{LHR},300,Flown")
    file(bare, NUMBERED, f"{ONE},2026-02-01,KL,BRU/AMS/BRU,-200", name="february.csv")
    assert trips(bare) == ONLY_SN
    assert sum(rows for rows, _ in outcomes(bare).values()) == 3


def test_what_an_up_front_discount_depends_on_is_kept(bare):
    titles = "Departure date,RBD,Fare basis,POS,Tour code,Published fare,YQ,YR,Penalty"
    file(bare, f"{PLAIN},{titles}", f"{LHR},300,2026-02-03,D,DA7NX0MC,BE,STAR77,350,40,2.50,n/a")
    [stored] = validate(bare).extracts[0].rows.select("issue_date", "travel_date", *FARE_DETAILS).rows()
    assert stored == (date(2026, 1, 16), date(2026, 2, 3), "D", "DA7NX0MC", "BE", "STAR77", 350, Decimal("42.5"), None)
    assert "Penalty: cannot be read in 1 row" in doubts(bare)["unread_column"]


class TestAWorkspaceOfAnEarlierRelease:
    @pytest.fixture(autouse=True)
    def _upgraded(self, bare):
        restore(bare, 2)

    def test_runs_on_with_a_warning_where_a_new_one_would_ask(self, bare):
        file(bare, *harmless("Status", "A", "V")[0])
        assert trips(bare).items() >= BOTH.items()
        assert "question" in {warning.kind for warning in validate(bare).warnings}

    def test_keeps_its_markets_until_it_names_a_column_that_was_not_read(self, bare):
        file(bare, "Date,Airline,Origin Name,Destination,Fare", "2026-01-15,EI,Dublin,LHR,100")
        assert "EI None-LHR" in trips(bare)
        assert 'origin = "Origin Name"' in validate(bare).warnings[0].message
        append(bare, "tco.toml", 'columns = { origin = "Origin Name" }')
        assert "EI Dublin-LHR" in trips(bare)


def test_a_sheet_without_dates_takes_the_month_of_its_name(bare):
    rows = [["Airline", "Routing", "Fare"], ["SN", "BRU/LHR/BRU", 300]]
    write(bare, "bsp/export.xlsx", as_xlsx({"Jan 2026": rows, "February 2026": [*rows, ["SN", "BRU/MAD/BRU", 50]]}))
    assert bought(bare, "month") == {(date(2026, 1, 1),): (1, 300), (date(2026, 2, 1),): (2, 350)}


def test_a_row_that_is_struck_through_is_pointed_out(bare):
    book = Workbook()
    for line in (PLAIN, f"{AMS},200", f"{LHR},300"):
        book.active.append(line.split(","))
    for cell in book.active[2]:
        cell.font = Font(strike=True)
    book.save(write(bare, "bsp/export.xlsx", b""))
    assert "row 2: is struck through" in doubts(bare)["cell_format"]


def test_a_longer_name_that_speaks_of_refunds_is_pointed_out_until_a_line_says_so(bare):
    file(bare, PLAIN, f"{AMS},200", f"{LHR},300")
    file(bare, PLAIN, "2026-01-25,KL,BRU/AMS/BRU,200", name="London refunds.csv")
    assert 'put a line "Refunds" above' in doubts(bare)["unread_remark"]
    file(bare, "Refunds", PLAIN, "2026-01-25,KL,BRU/AMS/BRU,200", name="London refunds.csv")
    assert trips_and_doubts(bare) == (ONLY_SN, {})
