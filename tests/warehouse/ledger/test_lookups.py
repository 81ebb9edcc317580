"""What the lookups do to tickets, and what they leave alone. All files are made up."""

from datetime import date
from decimal import Decimal

import pytest

from tco_model.data import add_months
from tests.warehouse.ledger.ledgers import bought, export
from tests.workspaces import BSP, append, case_of, problems, run_without_prefect, write, years
from warehouse.ledger import PublishedNames
from warehouse.reference import last_rate_day, monthly_rate
from warehouse.store import published_names
from warehouse.validate import suggested_settings, validate


def fly(workspace, airlines="KL", places="AUS"):
    """A ticket of 100 for each name, in this order."""
    pairs = ((airline, place) for airline in airlines.split("|") for place in places.split("|"))
    write(workspace, "bsp/a.csv", BSP + "".join(f'2026-01,{airline},"{place}",1,100\n' for airline, place in pairs))


def tickets(workspace, column):
    return {name: count for (name,), (count, _) in bought(workspace, column).items()}


def said(workspace, kind, as_of=None):
    return [warning for warning in years(workspace, as_of)[-1].warnings if warning.kind == kind]


@pytest.fixture
def publish(monkeypatch):
    def as_published(**names):
        published = PublishedNames(**{field: frozenset(its.split("|")) for field, its in names.items()})
        monkeypatch.setattr("warehouse.validate.reading.published_names", lambda _: published)

    return as_published


class TestAirlines:
    @pytest.mark.parametrize(
        ("table", "flown", "expected"),
        [
            ("BA,,", "British Airways|125|BAW", {"BA": 3}),
            ("British Airways,,", "BA|125", {"British Airways": 2}),
            ("Main,Lufthansa,", "LH", {"Main": 1}),
            ("Main,,220", "Lufthansa", {"Main": 1}),
            ("KL,,", "74|Air France|KLM Cityhopper", {"KL": 1, "Air France": 1, "KLM Cityhopper": 1}),
            ("AA,Alder Air,", "AA|001|American Airlines", {"AA": 1, "001": 2}),
            ("AA,,019", "AA|American Airlines", {"AA": 1, "American Airlines": 1}),
            ("BA,,\nBritish Airways,,", "BA|British Airways|BAW", {"BA": 1, "British Airways": 1, "BAW": 1}),
            ("Alder,,", "Delta|DL|074|KLM|Swiss", {"Delta": 2, "KL": 2, "Swiss": 1}),
            ("AZ,,", "ITA Airways|Alitalia", {"AZ": 1, "Alitalia": 1}),
        ],
    )
    def test_the_table_comes_first_and_then_the_earliest_spelling(self, bare, table, flown, expected):
        write(bare, "airlines.csv", f"airline,name,prefix\n{table}\n")
        fly(bare, flown)
        assert tickets(bare, "airline") == expected

    def test_a_contract_finds_its_tickets_and_the_run_says_so(self, bare):
        write(bare, "discounts.csv", "airline,from_amount,discount_pct\nBA,0,10\n")
        fly(bare, "British Airways|KL")
        assert {row.airline for row in case_of(bare).flown} == {"BA", "KL"}
        [warning] = said(bare, "looked_up")
        assert ('"British Airways" as BA' in warning.message, warning.at_stake) == (True, 100)

    def test_an_alias_wins_and_one_to_itself_stops_the_lookup(self, bare):
        write(bare, "airlines.csv", "airline\nBA\nLH\n")
        append(bare, "tco.toml", 'airlines = { Swiss = "LH", "British Airways" = "British Airways" }')
        fly(bare, "Swiss|LX|British Airways")
        assert tickets(bare, "airline") == {"LH": 2, "British Airways": 1}

    def test_published_names_stay_until_a_table_has_the_airline(self, bare, publish):
        publish(airlines="BA|British Airways|074")
        fly(bare, "BAW|BA|British Airways|KLM|074")
        assert tickets(bare, "airline") == {"BA": 2, "British Airways": 1, "074": 2}
        assert '"British Airways" = "BA"' in suggested_settings(validate(bare))
        write(bare, "airlines.csv", "airline\nBA\nKL\n")
        assert tickets(bare, "airline") == {"BA": 3, "KL": 2}

    @pytest.mark.parametrize(("number", "airline"), [("1251234567890", ""), ("0821234567890", "British Airways")])
    def test_a_number_without_its_prefix_finds_its_refund(self, bare, number, airline):
        export(bare, "1234567890,2026-01-15,Sale,BA,BRU,AUS,100", f"{number},2026-01-16,Refund,{airline},,,-100")
        assert bought(bare) == {("BA", "AUS"): (0, 0)}


class TestPlaces:
    @pytest.mark.parametrize(
        ("cities", "demand", "flown", "expected"),
        [
            (False, "AMS", "Amsterdam|Amsterdam Schiphol", {"AMS": 2}),
            (False, "Amsterdam", "AMS", {"Amsterdam": 1}),
            (False, "OTP", "Bucharest", {"OTP": 1}),
            (False, "LON", "London|LONDON - LHR|LHR", {"LON": 1, "LONDON - LHR": 2}),
            (False, "HOU|LHR", "Houston|London", {"Houston": 1, "London": 1}),
            (False, "BHX|BHM|SYD", "Birmingham|Sydney", {"Birmingham": 1, "SYD": 1}),
            (False, "GB|SA", "UK|Saudi Arabia", {"GB": 1, "Saudi Arabia": 1}),
            (True, "", "Heathrow|London|LGW|EWR|Amsterdam|AMS|OTP", {"LON": 3, "NYC": 1, "Amsterdam": 2, "OTP": 1}),
            (True, "London|NYC|EWR", "LHR|LON|JFK|EWR|Newark", {"London": 2, "NYC": 1, "EWR": 2}),
        ],
    )
    def test_a_name_joins_that_very_place_or_its_city_if_asked(self, bare, cities, demand, flown, expected):
        append(bare, "tco.toml", f"cities = {str(cities).lower()}")
        if demand:
            write(bare, "demand.csv", "destination,tickets\n" + demand.replace("|", ",9\n") + ",9\n")
        fly(bare, places=flown)
        assert tickets(bare, "destination") == expected

    def test_an_airport_stays_apart_only_if_it_was_published_so_with_cities_on(self, bare, publish):
        append(bare, "tco.toml", "cities = true")
        fly(bare, places="EWR|Newark|JFK")
        publish(cities="EWR")
        assert tickets(bare, "destination") == {"EWR": 2, "NYC": 1}
        publish(places="EWR|JFK")
        assert tickets(bare, "destination") == {"NYC": 3}

    def test_an_alias_may_name_a_city(self, bare):
        append(bare, "tco.toml", 'cities = true\nplaces = { LON = "Head office", STN = "Plant" }')
        fly(bare, places="LHR|London|STN")
        assert tickets(bare, "destination") == {"Head office": 2, "Plant": 1}


def test_names_and_warnings_of_a_run_outlast_later_files(bare):
    append(bare, "tco.toml", "cities = true")
    fly(bare, "Delta|DL", "Amsterdam|AMS|LHR")
    names, warnings = bought(bare).keys(), said(bare, "looked_up")
    run_without_prefect(bare)
    assert published_names(bare) == PublishedNames({"Delta"}, set(), {"Amsterdam", "LON"})
    write(bare, "bsp/later.csv", f"{BSP}2026-02,DAL,Gatwick,1,100\n")
    assert said(bare, "looked_up", "2026-02") == warnings
    write(bare, "bsp/earlier.csv", f"{BSP}2025-12,DL,AMS,1,100\n")
    assert bought(bare).keys() == names


def test_a_workspace_that_needs_no_lookup_loads_nothing(paper, monkeypatch):
    for module, name in ("airline_names", "find_airline"), ("place_names", "find_place"), ("rates", "monthly_rate"):
        monkeypatch.delattr(f"warehouse.ledger.{module}.{name}")
    assert said(paper, "looked_up") == []


class TestRates:
    def buy(self, workspace, month, price, rate=None):
        write(workspace, "bsp/a.csv", f"{BSP}{month},KL,AUS,1,{price}\n")
        if rate:
            write(workspace, "rates.csv", f"month,currency,rate\n{month},{price[:3]},{rate}\n")

    def test_a_missing_rate_is_the_banks(self, bare):
        self.buy(bare, "2025-03", "USD 1000")
        assert round(bought(bare)["KL", "AUS"][1]) == 925
        [warning] = said(bare, "looked_up")
        assert ("USD 0.925" in warning.message, round(warning.at_stake)) == (True, 925)

    def test_a_fare_takes_it_too(self, small):
        write(small, "fares.csv", "airline,destination,price\nKL,LON,USD 100\n")
        assert case_of(small).fares[0].price == 100 * monthly_rate("USD", "EUR", date(2000, 1, 1))
        assert len(said(small, "looked_up")) == 1

    def test_the_last_month_of_the_data_stands_in_for_two_more(self, bare):
        last = last_rate_day().replace(day=1)
        self.buy(bare, f"{add_months(last, 2):%Y-%m}", "USD 1")
        assert bought(bare)["KL", "AUS"][1] == monthly_rate("USD", "EUR", last)
        assert f"take the rate of {last:%Y-%m}" in validate(bare).ledger.warnings_between(last, date.max)[0].message
        self.buy(bare, f"{add_months(last, 3):%Y-%m}", "USD 1")
        assert "has no rate" in problems(bare)[0]

    @pytest.mark.parametrize(
        ("price", "rate", "likely", "at_stake"),
        [
            ("JPY 160000", "160", "0.00625", 25_599_000),
            ("USD 1000", "1.08", "0.92593", 154),
            ("USD 100", "9.2", "0.925", 827),
        ],
    )
    def test_an_odd_rate_counts_and_is_warned_of(self, bare, price, rate, likely, at_stake):
        self.buy(bare, "2025-03", price, rate)
        assert bought(bare)["KL", "AUS"][1] == Decimal(price[4:]) * Decimal(rate)
        [warning] = said(bare, "odd_rate")
        assert (warning.file, warning.row, round(warning.at_stake)) == ("input/rates.csv", 2, at_stake)
        assert f"Did you mean {likely}" in warning.message

    def test_a_budget_rate_is_not_odd(self, bare):
        rates = {"USD": "0.9", "CHF": "1.1", "SEK": "0.09", "QAR": "0.25", "PLN": "0.25", "TWD": "33"}
        write(bare, "bsp/a.csv", BSP + "".join(f"2025-07,KL,AUS,1,{code} 100\n" for code in rates))
        write(bare, "rates.csv", "month,currency,rate\n" + "".join(f"2025-07,{each},{rates[each]}\n" for each in rates))
        assert said(bare, "odd_rate") == said(bare, "looked_up") == []


class TestSuggestions:
    def test_two_airlines_or_places_are_never_proposed_as_one(self, bare):
        write(bare, "airlines.csv", "airline\nBMI\nIberia\nAir Tahiti Nui\nDelta\nAir China\n")
        write(bare, "demand.csv", "destination,tickets\nAustria,9\nLondon,9\nSan Juan,9\n")
        flown = "BMI BABY|Iberia Express|Air Tahiti|Delta Connection|Air India"
        fly(bare, flown, "Australia|London - LHR|London - LGW|London, Ontario|San Jose")
        assert suggested_settings(validate(bare)) == []

    def test_a_published_airport_is_proposed_for_its_city_once_cities_merge(self, bare, publish):
        append(bare, "tco.toml", "cities = true")
        publish(cities="EWR|NYC")
        fly(bare, places="JFK|EWR|EWR")
        assert suggested_settings(validate(bare)) == ["[input.places]", 'EWR = "NYC"']

    def test_a_slip_a_remark_and_a_name_in_doubt_are_proposed(self, bare):
        write(bare, "airlines.csv", "airline\nLufthansa\neasyJet\n")
        write(bare, "demand.csv", "destination,tickets\nAmsterdam,9\nSJO,9\n")
        fly(bare, "Lufthanza|OLD - EASYJET", "Amsterdm|San Jose")
        lines = 'Lufthanza = "Lufthansa"', '"OLD - EASYJET" = "easyJet"', 'Amsterdm = "Amsterdam"', '"San Jose" = "SJO"'
        assert set(lines) <= set(suggested_settings(validate(bare)))
