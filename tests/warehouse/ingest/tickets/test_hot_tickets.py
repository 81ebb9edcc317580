"""What one transaction of a HOT file says: its trip, its fare and its details."""

from dataclasses import replace
from datetime import date

import pytest

from schemas.inputs.cells import Locale
from schemas.problems import QUESTION, BadInputError
from schemas.settings import InputSettings
from tests.warehouse.ingest.tickets.hot_files import flight, hot_file, refunding, replacing, transaction
from warehouse.ingest.tickets.hot import read_hot

NUMBER = "0741000000001"
RETURN = flight("BRU", "JFK", "10FEB26", cabin="3"), flight("JFK", "BRU", "17FEB26", cabin="3")
SALE = transaction("TKTT", NUMBER, 1000_00, *RETURN)


def read(text, *, upgraded=False, **settings):
    locale = Locale(file="hot", currency="EUR", settings=InputSettings(**settings))
    return read_hot(text.encode(), replace(locale, upgraded=upgraded))


def ticket(*flights, **details):
    return read(hot_file(transaction("TKTT", NUMBER, 3000_00, *flights, **details))).rows.row(0, named=True)


def routing(points, days=""):
    """A connection has an x before it. `days` are those of February, with a dash for an open flight."""
    points = points.split()
    days = [f"{day}FEB26" if day != "-" else "" for day in days.split()] or [""] * len(points)
    legs = zip(points, points[1:], days, strict=False)
    return [flight(here[-3:], there[-3:], day, stop="X" if there[0] == "x" else "O") for here, there, day in legs]


def kinds(found):
    return [each.kind for each in found.warnings]


@pytest.mark.parametrize(
    ("code", "booked", "cabin", "warnings"),
    [
        ("1", "Y", "first", []),
        ("2", "Y", "business", []),
        ("4", "Y", "premium economy", []),
        *((code, "J", "economy", []) for code in "356Y"),
        *((code, "J", "business", ["cabin_guessed"]) for code in "7Q "),
    ],
)
def test_a_stated_cabin_comes_before_the_booking_class_if_it_is_known(code, booked, cabin, warnings):
    found = read(hot_file(transaction("TKTT", NUMBER, 1, flight("BRU", "JFK", "", booked, code))))
    assert (found.rows["cabin"].item(), kinds(found)) == (cabin, warnings)


@pytest.mark.parametrize(
    ("points", "days", "destination", "trip"),
    [
        ("BRU xMUC STR xFRA BRU", "10 10 10 10", "STR", "return"),
        ("BRU xIST SOF xVIE BRU", "10 10 - -", "SOF", "return"),
        ("BRU xIST TBS xIST BRU", "10 11 11 11", "TBS", "return"),
        ("BRU xDOH ATH SOF BRU", "10 14 15 17", "SOF", "return"),
        ("BRU xDOH ATH SOF BRU", "", "ATH", "return"),
        ("BRU xJFK xBOS BRU", "10 10 11", "BOS", "return"),
        ("BRU xFRA AUS", "10 12", "AUS", "one_way"),
        ("BRU xIST DUS", "10 10", "DUS", "one_way"),
    ],
)
def test_stopover_codes_come_before_dates_and_distance(points, days, destination, trip):
    row = ticket(*routing(points, days))
    assert (row["destination"], row["trip"]) == (destination, trip)


@pytest.mark.parametrize(
    ("points", "turnaround", "destination"),
    [
        ("BRU JFK BRU", "NYC", "JFK"),
        ("BRU EWR BRU", "NYC", "EWR"),
        ("BRU LHR JFK BRU", "LON", "LHR"),
        ("BRU LHR JFK BRU", "LHR", "LHR"),
        ("LHR JFK LGW", "LON", "JFK"),
        ("BRU JFK BRU", "QQZ", "JFK"),
    ],
)
def test_a_turnaround_is_an_airport_of_the_routing(points, turnaround, destination):
    assert ticket(*routing(points), turnaround=turnaround)["destination"] == destination


def test_a_city_that_an_earlier_release_published_stays_unless_it_splits_a_market():
    stated = transaction("TKTT", "0741000000002", 1, *RETURN, turnaround="NYC")
    found = read(hot_file(stated), upgraded=True)
    assert (found.rows["destination"].item(), kinds(found)) == ("NYC", ["turnaround_city"])
    assert set(read(hot_file(SALE, stated), upgraded=True).rows["destination"]) == {"JFK"}


def test_the_details_are_those_of_the_longest_flight_in_the_highest_cabin():
    row = ticket(
        flight("BRU", "AMS", "10FEB26", "C", basis="CSHORT"),
        flight("AMS", "JFK", "10FEB26", "D", basis="DLONG/CORP"),
        flight("JFK", "SYD", "12FEB26", "Y", basis="YLONGER"),
        taxes=[("YQ", 100_00), ("BE", 30_00), ("YRI", 15_00), ("US", 5_00), ("YQF", 20_00)],
        tour="ACME01",
    )
    assert (row["issue_date"], row["travel_date"]) == (date(2026, 1, 15), date(2026, 2, 10))
    assert (row["booking_class"], row["fare_basis"]) == ("D", "DLONG")
    assert (row["point_of_sale"], row["tour_code"]) == ("BE", "ACME01")
    assert (row["amount"], row["surcharge"], row["published_fare"], row["penalty"]) == (3000, 135, None, None)


@pytest.mark.parametrize(
    ("net", "paid", "amount"),
    [
        (2100_00, 2400_00, 2100),
        (2100_00, 0, 2100),
        (2100_00, 2100_00, 2100),
        (2100_00, 2800_00, 2500),
        (0, 2400_00, 2100),
    ],
    ids=["net", "not stated", "stated without taxes", "marked up", "only the amount paid"],
)
@pytest.mark.parametrize(
    ("code", "sign", "more"),
    [("TKTT", 1, RETURN), ("TKTT", 1, (replacing("0741000000000"), *RETURN)), ("RFND", -1, (refunding(NUMBER),))],
    ids=["sale", "exchange", "refund"],
)
def test_a_net_fare_counts_at_what_the_company_paid(code, sign, more, net, paid, amount):
    found = read(hot_file(transaction(code, NUMBER, sign * 3000_00, *more, net=sign * net, paid=sign * paid)))
    assert found.rows.select("amount", "published_fare").row(0) == (sign * amount, sign * 3000)
    assert [(each.kind, each.at_stake) for each in found.warnings] == [("net_fare", 3000 - amount)]


def test_a_net_fare_that_is_not_given_is_not_guessed():
    found = read(hot_file(transaction("TKTT", NUMBER, 3000_00, *RETURN, net=0)))
    assert (found.rows["amount"].item(), kinds(found)) == (3000, ["net_fare_missing"])


def test_an_unknown_code_is_a_question_that_a_setting_answers():
    text = hot_file(transaction("TKTX", NUMBER, 1000_00, *RETURN), transaction("ADMA", "0746000000001", 5_00))
    [question] = read(text).errors
    assert (question.kind, question.value) == (QUESTION, "TKTX")
    assert 'TKTX = "fee" under [input.transactions]' in question.message
    for word, tickets in (("sale", 1), ("fee", 0)):
        found = read(text, transactions={"TKTX": word})
        assert (found.rows["tickets"].sum(), found.errors) == (tickets, [])


@pytest.mark.parametrize("revision", ["231", "239"])
def test_every_release_of_revision_23_is_read(revision):
    assert read(hot_file(SALE, revision=revision)).rows.height == 1


class TestSeveralFilesInOneTransmission:
    FIRST = hot_file(SALE)
    SECOND = hot_file(transaction("TKTT", "0741000000002", 500_00, *RETURN, currency="USD2"), country="US", mode="TEST")

    @pytest.mark.parametrize("between", ["", "\n", "\x1a", "\ufeff", hot_file()])
    def test_each_has_its_own_header(self, between):
        found = read(self.FIRST + between + self.SECOND)
        assert found.rows.select("currency", "point_of_sale").rows() == [("EUR", "BE"), ("USD", "US")]
        assert kinds(found) == ["test_file"]

    def test_each_must_be_whole(self):
        cut = "".join(self.FIRST.splitlines(keepends=True)[:-1])
        for text in (cut + self.SECOND, self.SECOND + cut):
            with pytest.raises(BadInputError, match="not the file's totals"):
                read(text)

    def test_one_total_does_not_make_up_for_another(self):
        full, empty = self.FIRST.splitlines(keepends=True), hot_file().splitlines(keepends=True)
        full[-1], empty[-1] = full[-1][:13] + empty[-1][13:], empty[-1][:13] + full[-1][13:]
        with pytest.raises(BadInputError, match="gives a total of EUR 0"):
            read("".join(full + empty))

    def test_each_must_be_of_revision_23(self):
        with pytest.raises(BadInputError, match=r"revision 22\.0"):
            read(self.FIRST + hot_file(revision="220"))
