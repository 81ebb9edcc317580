"""Results that cannot be meant. The real files show that clean ones raise none of these."""

import pytest

from tests.warehouse.ledger.ledgers import doubts, export, outcomes, trips
from tests.workspaces import BSP, append, case_of, problems, read, tco, tco_json, write, years
from warehouse.workspace import Workspace

PLAIN = "Issue date,Airline,Origin,Destination,Base fare\n"


def kinds(workspace):
    return {warning.kind: warning for warning in years(workspace)[-1].warnings}


@pytest.mark.parametrize(
    ("route", "kind"),
    [
        ("UK,UK", "unknown_place"),
        ("LHR,Non EEA", "unknown_place"),
        ("LHR,#N/A", "unknown_place"),
        ("BRU,BRU", "no_route"),
    ],
)
def test_a_market_that_is_no_route_shows_no_saving(bare, route, kind):
    fares = {"TK": 400, "QF": 1600}
    export(bare, *[f"2026-01-15,{airline},{route},{fare}" for airline, fare in fares.items()] * 12, header=PLAIN)
    assert doubts(bare).keys() == {kind}
    assert kinds(bare)[kind].at_stake == 24_000
    assert {fare.price for fare in case_of(bare).fares} == {1000}


def test_an_export_without_an_origin_is_pointed_out_until_the_user_says_that_it_has_none(bare):
    export(bare, "2026-01-15,KL,LHR,100", header="Date,Airline,To,Fare\n")
    assert doubts(bare).keys() == {"no_origin"}
    append(bare, "tco.toml", 'columns = { origin = "" }')
    assert not doubts(bare)


@pytest.mark.parametrize("name", ["KL1234", "KL/DL"])
def test_a_flight_or_a_list_is_no_airline(bare, name):
    export(bare, f"2026-01-15,{name},BRU,JFK,100", header=PLAIN)
    assert doubts(bare).keys() == {"several_airlines"}


class TestPrices:
    USUAL = tuple(f"2026-01-15,KL,BRU,AMS,{200 + number}" for number in range(8))

    def test_a_ticket_far_from_its_markets_usual_price_is_found_among_its_like(self, bare):
        export(bare, *self.USUAL[:4], "2026-01-15,KL,BRU,AMS,20400", *self.USUAL[4:], header=PLAIN)
        warning = kinds(bare)["odd_price"]
        assert (warning.row, warning.at_stake) == (6, 20_196)

    def test_so_is_one_in_a_market_of_its_own(self, bare):
        export(bare, self.USUAL[0], "2026-01-15,JL,HND,BRU,160000", header=PLAIN)
        assert "row 3: has a ticket at EUR 160,000, where 200 is usual" in doubts(bare)["odd_price"]

    def test_first_class_is_no_fault(self, bare):
        rows = *(f"{row},Economy" for row in self.USUAL), "2026-01-15,KL,BRU,AMS,5000,First"
        export(bare, *rows, header=PLAIN.replace("\n", ",Cabin\n"))
        assert not doubts(bare)

    @pytest.mark.parametrize("fare", ["1.25", "45000"])
    def test_a_file_may_be_wrong_throughout(self, bare, fare):
        export(bare, *[f"2026-01-15,KL,BRU,JFK,{fare}"] * 4, header=PLAIN)
        assert "has tickets that usually cost EUR" in doubts(bare)["odd_price"]


@pytest.mark.parametrize(
    ("name", "currency", "true_of_it"),
    [
        # The first has the place NULL and trips that end where they start, and the second codes of no airport.
        ("dft-flights-2011.csv", "GBP", {"unknown_place", "no_route"}),
        ("senate-2020-2021.csv", "BRL", {"unknown_place"}),
        ("expedia-quotes-2022.csv", "USD", {"several_airlines"}),
    ],
)
def test_a_real_file_starts_a_workspace_as_it_is_and_raises_no_false_alarm(
    shared, tmp_path, name, currency, true_of_it
):
    assert tco("init", tmp_path, "--from", shared / "data" / name, "--currency", currency).exit_code == 0
    assert doubts(Workspace(tmp_path)).keys() - {"thin_month"} == true_of_it


class TestRowsThatAreSums:
    ROWS = "2026-01,KL,AMS,10,2000", "2026-01,SN,AMS,5,1000"

    @pytest.mark.parametrize("label", ["Total AMS", "AMS total", "All airlines", "Total"])
    def test_one_that_says_so_is_left_out_with_a_trace(self, bare, label):
        export(bare, *self.ROWS, f"2026-01,{label},AMS,15,3000", header=BSP)
        assert outcomes(bare) == {"kept": (2, 3000), "total or note": (1, 0)}

    @pytest.mark.parametrize("row", ["Star and others,AMS,15,3000", "Total AMS,AMS,16,3100"])
    def test_the_arithmetic_or_the_word_alone_is_a_warning(self, bare, row):
        export(bare, *self.ROWS, f"2026-01,{row}", header=BSP)
        assert "row 4" in doubts(bare)["sum_of_rows"]

    @pytest.mark.parametrize("airline", ["LH", "All Nippon Airways"])
    def test_an_airline_may_match_the_others_by_chance(self, bare, airline):
        export(bare, *self.ROWS, f"2026-01,{airline},AMS,15,3000", header=BSP)
        assert (len(trips(bare)), doubts(bare)) == (3, {})


class TestTerms:
    def test_percentages_that_look_like_fractions(self, small):
        write(small, "discounts.csv", "airline,destination,from_share_pct,discount_pct\nKL,LON,0.6,10\n")
        assert "If it means 60%, write 60." in str(kinds(small)["percent_as_fraction"])

    def test_a_contract_whose_airline_has_neither_tickets_nor_fares(self, small):
        append(small, "airlines.csv", "BA")
        append(small, "discounts.csv", "BA,0,10")
        assert str(kinds(small)["idle_contract"]).startswith('input/discounts.csv, row 3, airline: "BA" has a contract')

    def test_a_tier_on_the_total_is_no_total_row(self, small):
        write(small, "discounts.csv", "airline,from_amount,discount_pct,applies_to\nKL,100,2,total\n,9000,10,total\n")
        [problem] = problems(small)
        assert "row 3, airline: is blank" in problem

    def test_a_total_row_leaves_a_trace(self, small):
        append(small, "demand.csv", "Total,120")
        assert kinds(small)["total_row"].row == 3
        assert tco_json("solve", small.root)["tco"] == 10_800


def test_a_line_above_a_typed_table_sets_the_currency_of_fares_and_is_pointed_out_for_contracts(small):
    write(small, "rates.csv", "month,currency,rate\n2000-01,USD,0.9\n")
    for name in ("fares.csv", "discounts.csv"):
        write(small, name, f"All amounts in USD\n{read(small, name)}")
    assert [fare.price for fare in case_of(small).fares] == [90, 85.5]
    assert kinds(small)["unread_remark"].file == "input/discounts.csv"


@pytest.mark.parametrize(("price", "stops"), [("96.311", False), ("1.250", True)])
def test_three_decimals_stop_a_run_where_thousands_make_sense(small, price, stops):
    write(small, "fares.csv", f"airline,destination,price\nKL,LON,{price}\n")
    assert "three decimals" in (problems(small)[0] if stops else str(kinds(small)["three_decimals"]))
