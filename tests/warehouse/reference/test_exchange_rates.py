"""Against the monthly means that the European Central Bank publishes."""

from datetime import date
from decimal import Decimal

from warehouse.reference import monthly_rate

MARCH = date(2020, 3, 1)


def test_a_months_rate_is_the_mean_of_its_days():
    assert round(monthly_rate("EUR", "USD", MARCH), 4) == Decimal("1.1063")
    assert round(1 / monthly_rate("usd", "EUR", MARCH), 4) == Decimal("1.1063")


def test_a_peg_holds_from_its_start():
    assert monthly_rate("USD", "AED", MARCH) == Decimal("3.6725")
    assert monthly_rate("USD", "QAR", date(2000, 1, 1)) is None


def test_there_is_no_rate_outside_the_data():
    asked = ("TWD", MARCH), ("Date", MARCH), ("RUB", date(2024, 1, 1)), ("USD", date(2999, 1, 1))
    assert [monthly_rate(code, "EUR", month) for code, month in asked] == [None] * 4
