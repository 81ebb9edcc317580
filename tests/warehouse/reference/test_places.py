"""Places by code and by name."""

import pytest

from warehouse.reference import Place, city_of, find_place, has_position, kilometres, places_called

SPELLINGS = {
    ("airport", "LHR"): "lhr|London Heathrow|Heathrow|LONDON - LHR|LHR - London Heathrow|London Heathrow, GB",
    ("airport", "CDG"): "Paris (CDG)|Paris Charles de Gaulle",
    ("airport", "BHD"): "Belfast City",
    ("city", "BRU"): "Brussels|Bruxelles|BRUSSEL",
    ("city", "MUC"): "München|Munchen|Munich",
    ("city", "NYC"): "NYC|New York|New York, NY",
    ("city", "LON"): "London|Londres|London, United Kingdom",
    ("city", "YXU"): "London, Ontario",
    ("city", "EBB"): "entebbe/kampala",
    ("city", "DEL"): "Delhi|New Delhi",
    ("city", "CLO"): "Cali, CO",
    ("city", "GOI"): "Goa",
    ("city", "SIN"): "Singapore",
    ("station", "ZYR"): "ZYR",
    ("country", "GB"): "UK|GB|United Kingdom|U.K.",
    ("country", "US"): "USA",
    ("country", "MX"): "Mexico",
    ("continent", "Europe"): "EUROPE",
    ("region", "Non EEA"): "Non-EEA",
}


@pytest.mark.parametrize("place", SPELLINGS)
def test_spellings(place):
    texts = SPELLINGS[place].split("|")
    assert {text: find_place(text)[:2] for text in texts} == dict.fromkeys(texts, place)


def test_what_is_no_place_or_two_is_not_found():
    texts = "", "NULL", "#N/A", "N/A", "Total", "BRU-LHR", "Amsterdam - London", "Amsterdam - LHR", "San Jose"
    assert [text for text in texts if find_place(text)] == []
    assert {"SJC", "SJO"} <= {place.code for place in places_called("San Jose")}


def test_a_place_has_its_city_country_and_continent():
    assert find_place("EWR") == Place("airport", "EWR", "NYC", "US", "North America", is_open=True)
    assert not any(find_place(code).is_open for code in ("TXL", "SXF", "THF", "DSA", "PLH"))


def test_a_city_of_several_airports_has_its_code_and_a_lone_airport_its_own():
    cities = {"LHR": "LON", "Gatwick": "LON", "BWI": "WAS", "FCO": "ROM", "IAH": "HOU", "CRL": "BRU", "ESB": "ANK"}
    cities |= {code: code for code in ("OTP", "DTW", "YUL", "BSL", "Plant 7", "UK", "Paris - FRA")}
    assert {place: city_of(place) for place in cities} == cities


def test_distances():
    assert 340 < kilometres("BRU", "LHR") < 360
    assert [has_position(code) for code in ("LON", "TXL", "QQQQ")] == [True, True, False]
