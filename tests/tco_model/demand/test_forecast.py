from fractions import Fraction

import pytest

from tco_model import Demand, Market
from tco_model.demand import budget_notes, forecast, with_forecast_demand
from tests.by_eye import LON, NYC, case, fare, flown

# Ten a month, but for a busy last quarter.
LAST_YEAR = {month: {LON: 10 if month < 9 else 30} for month in range(12)}


def test_last_years_months_are_scaled_by_this_years_pace():
    assert forecast(LAST_YEAR, {0: {LON: 5}, 1: {LON: 5}}, months_gone=2) == {LON: 80}


def test_a_new_year_repeats_the_last():
    assert forecast(LAST_YEAR, {}, months_gone=0) == {LON: 180}


def test_without_last_year_it_is_the_run_rate():
    assert forecast({}, {0: {LON: 4}, 1: {LON: 8}}, months_gone=2) == {LON: 60}
    assert forecast(LAST_YEAR, {0: {LON: 10, NYC: 2}}, months_gone=1) == {LON: 204 * Fraction(5, 6), NYC: 22}
    assert forecast({}, {}, months_gone=0) == {}


def test_a_missing_month_is_unknown_and_not_a_month_without_travel():
    assert forecast(LAST_YEAR, {0: {LON: 10}}, months_gone=3) == {LON: 150}
    without_december = {month: LAST_YEAR[month] for month in range(11)}
    assert forecast(without_december, {0: {LON: 20}}, months_gone=10) == {LON: 60 + 20}


def test_a_quiet_market_follows_the_companys_pace():
    last_year = {month: {LON: 99, NYC: 1} for month in range(12)}
    assert forecast(last_year, {0: {LON: 97, NYC: 3}}, months_gone=1) == {LON: 97 * 11, NYC: 11}


def test_refunds_forecast_no_negative_tickets():
    assert forecast({}, {0: {LON: -2}}, months_gone=1) == {LON: 0}


def test_demand_keeps_its_rules_and_rounding_keeps_the_total():
    markets = [Market(name) for name in "ABCD"]
    year = case(*(fare("KL", 1, each) for each in markets), demand=[Demand(market=markets[0], tickets=9, region="far")])
    planned = with_forecast_demand(year, dict.fromkeys(markets, Fraction(2, 5)) | {NYC: 50})
    assert (sum(planned.tickets_left.values()), planned.demand[0].region) == (2, "far")


@pytest.mark.parametrize(
    ("expected", "months", "warned"), [(130, 2, False), (129, 2, True), (231, 2, True), (0, 1, False)]
)
def test_a_budget_more_than_a_quarter_off_the_pace_is_a_warning(expected, months, warned):
    year = case(fare("KL", 1), tickets=200, flown=[flown("KL", 20, 20)])
    assert [note.subject for note in budget_notes(year, {LON: expected}, months)] == [LON] * warned
