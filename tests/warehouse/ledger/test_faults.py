"""Faults that other readers of agency exports are known for, a class for each."""

from datetime import date
from decimal import Decimal

import pytest

from tests.warehouse.ledger.ledgers import HEADER, bought, doubts, export, outcomes, warnings
from tests.workspaces import append, problems, write

SALE = "0741234567890,2026-01-15,Sale,KL,BRU,AUS,900"
JANUARY, FEBRUARY = date(2026, 1, 1), date(2026, 2, 1)


class TestARefundOrVoidInALaterFile:
    @pytest.mark.parametrize(
        "reversal",
        [
            "Refund,KL,BRU,AUS,-900",
            "Refund,KL,BRU,AUS,900",
            "RFND,,,,-900",
            ",KL,BRU,AUS,-900",
            "Void,,,,",
            "CANX,,,,900",
        ],
    )
    def test_both_are_kept_and_net_to_nothing(self, bare, reversal):
        export(bare, SALE, name="january.csv")
        export(bare, f"074-1234567890,2026-02-03,{reversal}", name="february.csv")
        assert bought(bare, "month", "destination") == {(JANUARY, "AUS"): (1, 900), (FEBRUARY, "AUS"): (-1, -900)}
        assert outcomes(bare).keys() == {"kept"}

    def test_a_second_refund_takes_back_money_but_no_second_ticket(self, bare):
        export(bare, SALE, "0741234567890,2026-02-03,Refund,,,,-500", "0741234567890,2026-03-03,Refund,,,,-100")
        assert bought(bare) == {("KL", "AUS"): (0, 300)}

    def test_a_void_of_a_sale_that_was_never_listed_takes_nothing_away(self, bare):
        export(bare, SALE, "0749999999991,2026-01-16,Void,KL,BRU,AUS,700")
        assert outcomes(bare) == {"kept": (1, 900), "void": (1, 700)}

    def test_a_refund_with_no_market_and_no_sale_is_left_out_aloud(self, bare):
        export(bare, SALE, "0749999999991,2026-01-16,Refund,,,,-700")
        assert outcomes(bare) == {"kept": (1, 900), "sale unknown": (1, -700)}
        assert "row 3: follows a sale that no file holds" in warnings(bare)["sale_unknown"]


class TestAnExchange:
    def test_is_one_trip_with_the_amounts_added(self, bare):
        export(bare, SALE, "0741234567891,2026-01-20,Exchange,KL,BRU,AUS,120")
        assert bought(bare) == {("KL", "AUS"): (1, 1020)}

    def test_follows_the_ticket_that_it_names_however_often_it_is_exchanged(self, bare):
        rows = f"{SALE},", "0741234567891,2026-01-20,,KL,AUS,BRU,120,0741234567890"
        again = "0741234567892,2026-01-21,Reissue,,,,30,0741234567891"
        export(bare, *rows, again, header=HEADER.replace("\n", ",Original Ticket\n"))
        assert bought(bare) == {("KL", "AUS"): (1, 1050)}


def test_fees_and_rail_are_no_trips_and_are_reconciled(bare):
    fees = "0748000000001,2026-01-15,EMD,KL,BRU,AUS,45", "9540000000001,2026-01-15,TASF,,,,25"
    rail = "1,2026-01-15,Rail,SNCB,BRU,ANR,15", "2,2026-01-16,Sale,Eurostar,BRU,LON,110"
    export(bare, SALE, *fees, *rail, "Total,,,,,,1095")
    assert bought(bare) == {("KL", "AUS"): (1, 900)}
    assert outcomes(bare) == {"kept": (1, 900), "fee": (2, 70), "not a flight": (2, 125), "total or note": (1, 0)}


def test_what_looks_like_a_number_or_a_blank_stays_text(bare):
    export(bare, *(f",2026-01-15,Sale,{airline},BRU,NAN,100" for airline in ("NA", "019", "6E123")))
    assert bought(bare).keys() == {("NA", "NAN"), ("019", "NAN"), ("6E123", "NAN")}


@pytest.mark.parametrize("number", ["1.25E+12", '"1,25E+12"', "1250000000000"])
def test_rounded_ticket_numbers_never_drop_a_ticket(bare, number):
    export(bare, *[SALE.replace("0741234567890", number)] * 3)
    assert bought(bare) == {("KL", "AUS"): (3, 2700)}
    assert "row 2, Ticket Number" in warnings(bare)["rounded_document"]


def test_a_closed_airport_or_an_unknown_place_is_a_market_and_is_listed(bare):
    export(bare, *(f",2026-01-15,Sale,SN,BRU,{place},100" for place in ("TXL", "BER", "QQZ")))
    assert bought(bare, "destination").keys() == {("TXL",), ("BER",), ("QQZ",)}
    assert "known as QQZ, TXL." in doubts(bare)["unknown_place"]
    append(bare, "tco.toml", 'places = { TXL = "BER" }')
    assert bought(bare, "destination")["BER",] == (2, 200)


class TestDates:
    def test_a_flight_without_a_year_is_the_first_after_its_issue(self, bare):
        append(bare, "tco.toml", 'month_of = "travel"')
        header = "Issue Date,Flight Date,Carrier,Destination,Fare\n"
        export(bare, "2026-12-20,30DEC,KL,AUS,1", "2026-12-20,04JAN,KL,AUS,2", header=header)
        assert bought(bare, "month") == {(date(2026, 12, 1),): (1, 1), (date(2027, 1, 1),): (1, 2)}

    @pytest.mark.parametrize(
        ("day", "cause", "setting", "month"),
        [
            ("30DEC", "has no year", "year = 2026", 12),
            ("03/04/2026", "the day or the month first", 'date_order = "day_first"', 4),
            ("03/04/2026", "the day or the month first", 'date_order = "month_first"', 3),
        ],
    )
    def test_a_doubt_names_its_cause_and_the_setting_that_settles_it(self, bare, day, cause, setting, month):
        export(bare, SALE.replace("2026-01-15", day))
        [problem] = problems(bare)
        assert cause in problem
        assert f"{setting.split()[0]} = " in problem
        append(bare, "tco.toml", setting)
        assert bought(bare, "month").keys() == {(date(2026, month, 1),)}

    def test_one_date_settles_the_order_for_its_file(self, bare):
        export(bare, ",03/04/2026,Sale,KL,BRU,AUS,1", ",03/24/2026,Sale,KL,BRU,AUS,1")
        assert bought(bare, "month") == {(date(2026, 3, 1),): (2, 2)}


@pytest.mark.parametrize(
    ("encoding", "separator", "amount", "setting"),
    [
        ("utf-8", ",", "1234.50", ""),
        ("cp1252", ";", "1.234,50 €", ""),
        ("utf-16", "\t", "1\u202f234,50", ""),
        ("cp1250", "|", "1 234,50", 'encoding = "cp1250"'),
    ],
)
def test_another_locale_gives_the_same_result(bare, encoding, separator, amount, setting):
    place = "Łódź" if setting else "Zürich"
    text = f"{HEADER},15.01.2026,Sale,LX,BRU,{place},".replace(",", separator) + amount
    write(bare, "bsp/export.csv", text.encode(encoding))
    append(bare, "tco.toml", setting)
    assert bought(bare, "month", "destination") == {(JANUARY, place): (1, Decimal("1234.50"))}
