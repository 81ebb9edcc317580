"""Airlines by whatever an export calls them."""

import csv
from importlib.resources import files

import pytest

from warehouse.reference import airline_code, find_airline
from warehouse.reference.airlines import airline_prefix

SPELLINGS = {
    "BA": "ba|BAW|125|BRITISH AIRWAYS PLC|BA - British Airways|British Airways (BA)|British  Airways",
    "DL": "Delta|DELTA AIR LINES INC.|Delta Airlines",
    "KL": "KLM|074|K.L.M. Royal Dutch Airlines",
    "LH": "Lufthansa German Airlines|Deutsche Lufthansa AG",
    "JJ": "TAM|TAM - LINHAS AEREAS|LATAM Brasil",
    "WF": "Wideroe|WIDERØE",
    "BD": "BMI|British Midland",
    "WW": "BMI BABY",
    "I2": "Iberia Express",
    None: "Air France KLM|LH - Swiss|United Airways|US Airlines|Eastern Airlines|Air|74|019|",
}


@pytest.mark.parametrize("code", SPELLINGS)
def test_spellings(code):
    assert {text: airline_code(text) for text in SPELLINGS[code].split("|")} == dict.fromkeys(
        SPELLINGS[code].split("|"), code
    )


def test_a_prefix_keeps_its_zero():
    assert [airline_prefix(code) for code in ("KL", "W6", "Alder")] == ["074", None, None]


def test_a_code_that_changed_hands_is_one_airline_at_a_time():
    assert [find_airline("AZ", year).name for year in (2019, 2026)] == ["Alitalia", "ITA Airways"]
    assert (airline_code("ITA Airways"), airline_code("Alitalia")) == ("AZ", None)


def test_every_row_of_the_table_is_found_by_all_that_it_is_called():
    with (files("warehouse.reference") / "airlines.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            year = int(row["until"] or 2100)
            for name in filter(None, (row["name"], row["icao"], *row["other_names"].split("|"))):
                assert {find_airline(name, each).name for each in (2000, 2100)} == {row["name"]}
            for code in filter(None, (row["code"], row["prefix"])):
                assert find_airline(code, year).name == row["name"]
