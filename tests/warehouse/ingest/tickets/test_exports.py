from datetime import date, datetime
from decimal import Decimal

import pytest

from tests.warehouse.ledger.ledgers import HEADER, bought, export, outcomes, save_workbook, warnings, whole_warehouse
from tests.workspaces import append, problems, run_without_prefect, tco, write
from warehouse.ingest.formats import limits
from warehouse.ingest.tickets.journeys import journey
from warehouse.ingest.tickets.routings import points_of

MARKET = ("airline", "origin", "destination", "trip")


class TestShapes:
    def test_a_row_per_flight_below_titles_with_refunds_and_rail(self, bare):
        day = datetime(2026, 1, 15)
        header = "Ticket Number,Invoice Date,Carrier Validating,Origin City Code,Destination City Code"
        flights = [("BRU", "FRA", 100), ("FRA", "AUS", 400), ("AUS", "FRA", 400), ("FRA", "BRU", 100)]
        save_workbook(
            bare,
            *[("Air report",), (), ("Client", "Made up"), ("From", day), ()],
            [*header.split(","), "Flight Gross Amount"],
            *((2201234567890, day, "LH", *flight) for flight in flights),
            *((2201234567891, day, "LH", *flight) for flight in flights),
            *((2201234567891, day, "LH", here, there, -fare) for here, there, fare in flights),
            (821234567890, day, "SN", "BRU", "MAD", 150),
            (None, day, "Deutsche Bahn", "FRA", "CGN", 60),
        )
        assert bought(bare, *MARKET) == {
            ("LH", "BRU", "AUS", "return"): (1, 1000),
            ("SN", "BRU", "MAD", "one_way"): (1, 150),
        }
        assert outcomes(bare) == {"kept": (13, 1150), "not a flight": (1, 60)}

    def test_place_names_and_a_travel_type(self, bare):
        header = "Issue Date,Airline,Origin City Name,Destination City Name,Paid Fare,Travel Type\n"
        row = "2026-01-15,SN,brussels,entebbe/kampala,{},{}".format
        export(bare, row(800, "Air"), row(900, "Air"), row(-800, "Air"), row(70, "Hotel"), header=f"Report\n\n{header}")
        assert bought(bare) == {("SN", "entebbe/kampala"): (1, 900)}
        assert "may include taxes" in warnings(bare)["total_with_taxes"]

    def test_ten_digit_numbers_are_unique_only_within_an_airline(self, bare):
        write(bare, "airlines.csv", "airline,name,prefix\nKL,KLM,074\nSN,Brussels Airlines,082\n")
        header = "Transaction Type,Ticket Code,Transaction Date,Vendor Name,Route,Base Amount,Taxes\n"
        rows = (f"Purchase,1234567890,2026-01-15,{name},BRU-MAD-BRU,200,50" for name in ("KLM", "Brussels Airlines"))
        export(bare, *rows, header=header)
        export(bare, "0741234567890,2026-02-01,Refund,,,,-200", name="later.csv")
        assert bought(bare) == {("KL", "MAD"): (0, 0), ("SN", "MAD"): (1, 200)}

    def test_coupons_without_a_ticket_number_take_the_highest_cabin(self, bare):
        header = "Ticketing Airline,Issue Date,Transaction Type,Segment Number,Cabin,Origin,Destination,Fare\n"
        coupons = "1,Economy,BRU,LHR", "2,Business,LHR,JFK", "3,Business,JFK,BRU", "1,Economy,BRU,LHR"
        export(bare, *(f"BA,2026-01-15,I,{coupon},500" for coupon in coupons), header=header)
        [problem] = problems(bare)
        assert "flight_amounts" in problem
        append(bare, "tco.toml", 'flight_amounts = "repeat"')
        assert bought(bare, "destination", "cabin", "trip") == {
            ("JFK", "Business", "return"): (1, 500),
            ("LHR", "Economy", "one_way"): (1, 500),
        }

    def test_a_routing_in_numbered_columns(self, bare):
        header = "Ticket N°;Date;Airline;Class;Price;Routing 1;Routing 2;Routing 3;Routing 4\n"
        export(bare, "7241234567890;15.01.2026;LX;C;4'250.00;GVA;ZRH;SIN;GVA", header=header)
        assert bought(bare, *MARKET) == {("LX", "GVA", "SIN", "return"): (1, 4250)}

    def test_taxes_come_off_a_total(self, bare):
        header = "Date,Airline,Destination,Total Amount,Taxes\n"
        export(bare, "2026-01-15,KL,AUS,1000,150", "2026-01-16,KL,AUS,-500,50", header=header)
        assert bought(bare) == {("KL", "AUS"): (0, 400)}


@pytest.mark.parametrize(
    ("routing", "expected"),
    [
        ("BRU/FRA/AUS/FRA/BRU", "BRU AUS return"),
        ("BRU/FRA/AUS/BRU", "BRU AUS return"),
        ("BRU-FRA-AUS", "BRU AUS one_way"),
        ("BRU-FRA:FRA-AUS", "BRU AUS one_way"),
        ("BRU LH FRA LH BRU", "BRU FRA return"),
        ("LHR/JFK/LGW", "LHR JFK return"),
        ("BRU/IST/SOF/IST/BRU", "BRU SOF return"),
        ("BRU-JFK via LHR", "BRU JFK one_way"),
        ("BRU via LHR to JFK", "BRU JFK one_way"),
        ("BRU-JFK-BRU (via LHR, DUB)", "BRU JFK return"),
        ("Brussels to New York via London", "Brussels New York one_way"),
        ("GRU/VIA/GRU", "GRU VIA return"),
        ("BRU-JFK v.v.", "BRU JFK return"),
        ("BRU/IST/SOF vv", "BRU SOF return"),
        ("BRU-JFK via LHR v.v.", "BRU JFK return"),
        ("BRU<->JFK", "BRU JFK return"),
        ("BRU → JFK", "BRU JFK one_way"),
        ("BRU-JFK (one way)", "BRU JFK one_way"),
        ("BRU-JFK RET", "BRU JFK return"),
        ("BRU-JFK (BUS)", "BRU JFK one_way"),
        ("Zu\u0308rich - Wien", "Zürich Wien one_way"),
        ("BRULHR", "BRU LHR one_way"),
        ("BRUJFKBRU", "BRU JFK return"),
        ("BERLIN-MADRID", "BERLIN MADRID one_way"),
        ("Trip of Jo Doe BRU/JFK", "BRU JFK one_way"),
        ("Brussels - Addis Ababa - Brussels", "Brussels Addis Ababa return"),
    ],
)
def test_a_routing_gives_the_destination(routing, expected):
    assert " ".join(journey(points_of(routing))) == expected


def test_the_longest_stay_comes_before_the_farthest_point(bare):
    flights = "2026-02-01,BRU,JFK,1", "2026-02-09,JFK,LAX,2", "2026-02-10,LAX,BRU,3"
    header = "Ticket No,Airline,Flight Date,From,To,Fare\n"
    export(bare, *(f"0161234567890,UA,{flight}" for flight in flights), header=header)
    assert bought(bare) == {("UA", "JFK"): (1, 6)}


class TestSettings:
    def test_the_mapping_that_check_proposes_reads_the_file(self, bare):
        export(bare, "15/01/2026,KL,BRU/AUS/BRU,900.00", header="Wann,Wer,Wohin,Wieviel\n")
        said = " ".join(tco("check", bare.root).stderr.split())
        lines = 'issue_date = "Wann"', 'airline = "Wer"', 'routing = "Wohin"', 'amount = "Wieviel"'
        assert all(line in said for line in lines)
        append(bare, "tco.toml", "\n".join(["[input.columns]", *lines]))
        assert bought(bare) == {("KL", "AUS"): (1, 900)}

    def test_filters_sift_by_the_files_own_columns(self, bare):
        rows = "BE,Issued,1", "be ,Issued,2", "NL,Issued,4", "BE,Voided,8"
        export(bare, *(f"2026-01-15,KL,AUS,{row}" for row in rows), header="Date,Airline,To,Entity,Status,Fare\n")
        assert outcomes(bare) == {"kept": (3, 7), "void": (1, 8)}
        append(bare, "tco.toml", 'keep = { Entity = "BE" }\nleave_out = { Status = ["Voided"] }')
        assert outcomes(bare) == {"kept": (2, 3), "filtered": (2, 12)}

    def test_an_unknown_kind_of_transaction_is_not_taken_for_a_sale(self, bare):
        export(bare, ",2026-01-15,GS,KL,BRU,AUS,900")
        [problem] = problems(bare)
        assert 'row 2, Transaction Type: "GS" is not a known kind' in problem
        append(bare, "tco.toml", 'transactions = { GS = "refund" }')
        assert bought(bare) == {("KL", "AUS"): (-1, -900)}

    def test_cities_directions_and_aliases_are_proposed_and_then_merge(self, bare):
        write(bare, "airlines.csv", "airline,name\nBA,British Airways\n")
        routes = "BA,BRU,LHR", "Britsh Airways,BRU,LGW", "British Airways,LHR,BRU"
        export(bare, *(f",2026-01-15,Sale,{route},100" for route in routes))
        lines = "cities = true", "both_directions = true", "[input.airlines]", '"Britsh Airways" = "BA"'
        said = tco("check", bare.root).stdout
        assert all(line in said for line in lines)
        append(bare, "tco.toml", "\n".join(lines))
        assert bought(bare, "airline", "origin", "destination") == {("BA", "BRU", "LON"): (3, 300)}


class TestOverlaps:
    def test_a_numbered_ticket_counts_once_in_any_source(self, bare):
        rows = [f"074123456789{day},2026-01-1{day},Sale,KL,BRU,AUS,100" for day in range(3)]
        export(bare, *rows[:2], name="one/a.csv")
        export(bare, *rows[1:], name="two/b.csv")
        assert outcomes(bare) == {"kept": (3, 300), "repeated": (1, 100)}

    def test_identical_rows_are_separate_tickets_but_not_twice_over(self, bare):
        row = ",2026-01-{},Sale,KL,BRU,AUS,100".format
        export(bare, row(10), row(20), row(20), name="a.csv")
        export(bare, row(20), row(20), row(20), row(30), name="b.csv")
        assert outcomes(bare) == {"kept": (5, 500), "repeated": (2, 200)}
        (bare.bsp / "other").mkdir()
        (bare.bsp / "b.csv").rename(bare.bsp / "other" / "b.csv")
        assert outcomes(bare) == {"kept": (7, 700)}


class TestShares:
    HEADER = "month,airline,destination,share_pct,market_tickets,market_amount\n"

    def test_the_parts_add_up_to_the_markets_totals(self, bare):
        export(bare, *(f"2026-01,{airline},AUS,33.3%,10,1000" for airline in ("KL", "SN", "UA")), header=self.HEADER)
        assert sorted(tickets for tickets, _ in bought(bare).values()) == [3, 3, 4]
        assert bought(bare, "destination") == {("AUS",): (10, 1000)}
        assert "amounts_by_share" in warnings(bare)

    def test_fractions_are_not_taken_for_percentages(self, bare):
        export(bare, "2026-01,KL,AUS,0.6,10,1000", "2026-01,SN,AUS,0.4,10,1000", header=self.HEADER)
        [problem] = problems(bare)
        assert "Write 60 for 60%" in problem


class TestCurrencies:
    def test_each_month_has_its_rate_and_a_refund_its_sales(self, bare):
        sales = "1,2026-01-15,Sale,UA,BRU,AUS,KWD 100", "2,2026-02-15,Sale,UA,BRU,AUS,KWD 100"
        export(bare, *sales, "1,2026-02-16,Refund,UA,BRU,AUS,KWD -100", "3,2026-02-15,Sale,UA,BRU,AUS,€7")
        write(bare, "rates.csv", "month,currency,rate\n2026-01,KWD,0.9\n")
        [problem] = problems(bare)
        assert 'row 3, currency: "KWD" has no rate for 2026-02' in problem
        append(bare, "rates.csv", "2026-02,kwd,0.8125")
        assert bought(bare, "month") == {(date(2026, 1, 1),): (1, 90), (date(2026, 2, 1),): (1, Decimal("-1.75"))}

    def test_a_title_may_name_the_currency(self, bare):
        export(bare, "2026-01-15,LX,ZRH,100", header="Date,Airline,To,Fare (CHF)\n")
        write(bare, "rates.csv", "month,currency,rate\n2026-01,CHF,1.05\n")
        assert bought(bare) == {("LX", "ZRH"): (1, 105)}


def test_names_and_cards_are_neither_stored_nor_shown(bare):
    private = "TESTER/MADEUP MR", "4111111111111111"
    rows = (
        f"074123456789{n},2026-01-15,{kind},KL,BRU,AUS,9,{','.join(private)}" for n, kind in enumerate(("I", "EMD"))
    )
    export(bare, *rows, header=HEADER.replace("\n", ",Passenger Name,Card Number\n"))
    run_without_prefect(bare)
    stored = whole_warehouse(bare)
    assert "0741234567890" in stored
    append(bare, "bsp/export.csv", "1,{},Sale,KL,BRU,AUS,{}".format(*private))
    said = tco("check", bare.root).stderr
    assert "row 4, Issue Date" in said
    assert not any(text in stored or text in said for text in private)


@pytest.mark.parametrize(("limit", "value", "message"), [("ROWS", 2, "more than 2 rows"), ("FILE_MB", 0, "than 0 MB")])
def test_a_file_past_a_limit_is_refused(bare, monkeypatch, limit, value, message):
    export(bare, *[",2026-01-15,Sale,KL,BRU,AUS,100"] * 3)
    monkeypatch.setattr(limits, limit, value)
    assert message in problems(bare)[0]


def test_a_file_of_many_blocks_keeps_each_number_with_its_row(bare):
    sales = [f"074-{1000000000 + 7 * each},2026-01-15,Sale,KL,BRU,JFK,100" for each in range(200_000)]
    export(bare, *sales, sales[5], "0741001399993,2026-01-20,Refund,,,,-100")
    assert bought(bare) == {("KL", "JFK"): (199_999, 19_999_900)}
