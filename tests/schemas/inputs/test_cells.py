"""Numbers, currencies and dates as people write them: the right value, or a question that names its setting."""

from datetime import date
from decimal import Decimal

import polars as pl
import pytest

from schemas.inputs import NUMBER
from schemas.inputs.cells import NO_YEAR, Locale, as_shown, cast_cells, unit_in_title, with_currency_column
from schemas.problems import ERROR, QUESTION
from schemas.settings import InputSettings
from tests.warehouse.ingest.spreadsheets import read


def cast(dtype, currency="EUR", separator=None, settings=None, **columns):
    """The first column's values, the currencies, and the problems."""
    locale = Locale(file="t", currency=currency, separator=separator, settings=InputSettings(**settings or {}))
    text = pl.DataFrame(columns, schema=dict.fromkeys(columns, pl.Categorical)).with_row_index("row", 2)
    text, problems = with_currency_column(text, "amount", locale) if "amount" in columns else (text, [])
    rows, more = cast_cells(text, dict.fromkeys(columns, dtype), locale)
    return rows[:, 1].to_list(), text["currency"].to_list() if "amount" in columns else [], problems + more


def days(texts, column="issue_date", order=None):
    values, _, problems = cast(pl.Date(), settings={"date_order": order}, **{column: texts})
    return values, problems


def kinds(problems):
    return [problem.kind for problem in problems]


@pytest.mark.parametrize(
    ("text", "amount", "currency"),
    [
        ("1,23,456.00", 123456, None),
        ("₹12,34,56,789", 123456789, "INR"),
        *((text, -200, None) for text in ("200.00 CR", "CR 200", "200CR", "200 Cr.", "\u2013200")),
        *((text, 200, None) for text in ("200.00 DR", "Dr 200", "200:-")),
        ("USD 200 CR", -200, "USD"),
        ("CRC 200", 200, "CRC"),
        ("IDR200", 200, "IDR"),
        *((text, 0, None) for text in ("-", "\u2013", "\u2014")),
        ("€ -", 0, "EUR"),
        ("- zł", 0, "PLN"),
        ("1 200,50 Kč", Decimal("1200.5"), "CZK"),
        ("200 Ft", 200, "HUF"),
        ("Fr. 120.-", 120, "CHF"),
        ("R200", 200, "ZAR"),
        ("R$ 200", 200, "BRL"),
        ("₩200", 200, "KRW"),
        ("(₺200)", -200, "TRY"),
        ("200 qar", 200, "QAR"),
        (as_shown(2000, "#,##0.00\\ [$kr-41D]"), 2000, "SEK"),
        (as_shown(2000, "[$kr.-406] #,##0.00"), 2000, "DKK"),
        (as_shown(-20, '#,##0.00 "Kč";-#,##0.00 "Kč"'), -20, "CZK"),
        (as_shown(20, '_-* #,##0.00\\ \\z\\ł_-;\\-* #,##0.00\\ \\z\\ł_-;_-* "-"??_-'), 20, "PLN"),
        (as_shown(20, '"CHF" 0.00'), 20, "CHF"),
        (as_shown(20, '"Fr." 0".-"'), 20, "CHF"),
        (as_shown(20, "[$-409]#,##0.00"), 20, None),
        (as_shown(20, '0.00" Cr"'), -20, None),
        *((as_shown(-20, style), -20, None) for style in ("0;[Red]0", "0_);(0)", "0;0-", '0 "DR";0 "CR"')),
        (as_shown(-20, "[>=100000]##\\,##\\,##0;##,##0"), -20, None),
    ],
)
def test_an_amount_is_read_with_its_sign_and_currency(text, amount, currency):
    assert cast(NUMBER, amount=[text]) == ([amount], [currency], [])


@pytest.mark.parametrize("text", ["-200 CR", "(200) DR", "12,34.00", "CR", "200 all", "€200 $"])
def test_a_muddled_amount_is_refused(text):
    assert kinds(cast(NUMBER, amount=[text])[2]) == [ERROR]


@pytest.mark.parametrize("text", ["200 kr", "kr. 200", as_shown(200, '0 "kr"')])
def test_a_shared_sign_takes_the_rows_currency_then_the_settings_then_the_workspaces(text):
    named = {"currencies": {"kr": "SEK"}}
    locale = Locale(file="t", currency="NOK", settings=InputSettings(**named))
    stated, _ = with_currency_column(pl.DataFrame({"row": 2, "amount": text, "currency": "dkk"}), "amount", locale)
    assert stated["currency"].item() == "DKK"
    assert cast(NUMBER, "NOK", settings=named, amount=[text]) == ([200], ["SEK"], [])
    assert cast(NUMBER, "NOK", amount=[text]) == ([200], ["NOK"], [])
    [problem] = cast(NUMBER, amount=[text])[2]
    assert (problem.kind, problem.choices[0].value) == (ERROR, "SEK")
    assert 'kr = "SEK" under [input.currencies]' in problem.message


@pytest.mark.parametrize(
    ("value", "style", "kind"),
    [
        (200, '0 "Lek"', QUESTION),
        (200, '0 "paid by Jane Doe"', QUESTION),
        (200, "[$$-409]0", QUESTION),
        (-200, "0;0", QUESTION),
        (200, "-0;0", QUESTION),
        (200, '0 "CR";0 "DR"', QUESTION),
        (250_000, '#,##0,"k"', "cell_format"),
    ],
)
def test_a_doubtful_format_is_not_ignored(value, style, kind):
    amounts, currencies, problems = cast(NUMBER, "CAD", amount=[as_shown(value, style)])
    assert (amounts, currencies, kinds(problems)) == ([value], [None], [kind])
    assert "Doe" not in repr(problems)
    for choice in problems[0].choices:
        settings = {"currencies": {choice.key: choice.value}}
        assert cast(NUMBER, "CAD", settings=settings, amount=[as_shown(value, style)])[1:] == ([choice.value], [])


def test_a_threshold_shown_in_another_currency_is_a_question():
    assert kinds(cast(NUMBER, from_amount=[as_shown(9, "[$USD] 0"), as_shown(9, "0 €")])[2]) == [QUESTION]


@pytest.mark.parametrize(
    ("title", "unit"),
    [
        *(("Fare (QAR)", "QAR"), ("fare_kwd", "KWD"), ("Fare in MAD", "MAD"), ("Pris, kr", "kr"), ("Fare US$", "US$")),
        *((title, None) for title in ("ALL fares", "Top fare", "NET", "Fare ex VAT", "SVC FEE", "CUP FINAL", "From")),
    ],
)
def test_a_title_names_a_currency_but_a_word_does_not(title, unit):
    assert unit_in_title(title) == unit


def test_a_dash_for_a_term_is_blank_and_not_zero(tmp_path):
    file = read(tmp_path, "airline,discount_pct,cap_amount\nKL,-,€ -\n", table="discounts")
    assert (file.errors, file.rows.select("discount_pct", "cap_amount").rows()) == ((), [(0, None)])
    assert read(tmp_path, "airline,destination,price\nKL,AMS,-\n", table="fares").rows["price"].item() is None


@pytest.mark.parametrize(
    ("column", "texts", "currency", "asked"),
    [
        ("from_amount", ["250.000"], "EUR", True),
        ("tickets", ["2.000"], "KWD", True),
        ("amount", ["250.000"], "KWD", False),
        ("amount", ["KWD 250.000"], "EUR", False),
        ("amount", ["250.000", "99.50"], "EUR", False),
        ("amount", ["1234.567"], "EUR", False),
        ("amount", ["250,000"], "EUR", False),
        ("rate", ["1.085"], "EUR", False),
    ],
)
def test_three_decimals_of_money_are_a_question(column, texts, currency, asked):
    assert kinds(cast(NUMBER, currency, ",", **{column: texts})[2]) == [QUESTION] * asked


def test_either_answer_settles_three_decimals():
    values, _, [problem] = cast(NUMBER, separator=",", from_amount=["250.000"])
    answered = [cast(NUMBER, "EUR", ",", {it.key: it.value}, from_amount=["250.000"]) for it in problem.choices]
    assert (values, problem.samples, answered) == ([250], ("250.000",), [([250_000], [], []), ([250], [], [])])


@pytest.mark.parametrize(
    ("texts", "first"),
    [
        (["260105", "260112", "260119", "260126"], date(2026, 1, 5)),
        (["26/01/05", "26/01/12", "26/01/19", "26/01/26"], date(2026, 1, 5)),
        (["50126", "120126", "190126", "260126"], date(2026, 1, 5)),
        (["200105", "200112", "200119", "200126"], date(2020, 1, 5)),
        (["202601", "202602"], date(2026, 1, 1)),
        (["15/01/26"], date(2026, 1, 15)),
        (["5012026", "20012026"], date(2026, 1, 5)),
        (["20260105"], date(2026, 1, 5)),
        (["5 de março de 2026"], date(2026, 3, 5)),
        (["5. maj 2026", "5 des. 2026", "5 augusti 2026", "5. tammikuuta 2026"], date(2026, 5, 5)),
        (["janv.", "January", "Jan"], date(NO_YEAR, 1, 1)),
    ],
)
def test_a_column_shows_how_its_dates_are_written(texts, first):
    for column, expected in (("issue_date", first), ("month", first.replace(day=1))):
        values, problems = days(texts, column)
        assert (values[0], problems) == (expected, [])


def test_six_digits_that_could_be_either_are_not_guessed():
    [problem] = days(["260115"])[1]
    assert (problem.kind, problem.choices[0].value) == (ERROR, "year_first")
    assert days(["260115"], order="year_first") == ([date(2026, 1, 15)], [])
    assert days(["15/01/26"], order="year_first") == ([date(2026, 1, 15)], [])


def test_neither_many_years_nor_a_slip_put_the_year_first():
    firsts = [date(year, 1, 1) for year in range(2012, 2027)]
    assert days([f"{day:%d/%m/%y}" for day in firsts]) == (firsts, [])
    assert days(["15/01/26", "31/02/26"])[0] == [date(2026, 1, 15), None]


def test_a_rate_needs_its_year(tmp_path):
    [problem] = read(tmp_path, "month,currency,rate\nMay,USD,0.9\n", table="rates").errors
    assert "has no year" in problem.message


def half_converted(true_days, real, text):
    return [f"{date(day.year, day.day, day.month):{real}}" if day.day <= 12 else f"{day:{text}}" for day in true_days]


JANUARY = [date(2026, 1, day) for day in range(1, 29)]
YEAR = [date(2026, month, day) for month in range(1, 13) for day in (2, 5, 9, 17, 25)]


@pytest.mark.parametrize("text", ["%m/%d/%Y", "%d/%m/%Y"])
@pytest.mark.parametrize("real", ["%Y-%m-%d", "%d-%b-%y"])
def test_half_converted_dates_are_swapped_back(real, text):
    values, problems = days(half_converted(JANUARY, real, text))
    assert (values, kinds(problems)) == (JANUARY, ["swapped_dates"])


@pytest.mark.parametrize(
    ("true_days", "real"),
    [
        (JANUARY, "%m/%d/%Y"),
        (YEAR, "%Y-%m-%d"),
        (JANUARY[4::10], "%Y-%m-%d"),
    ],
)
def test_dates_that_may_be_swapped_are_a_question(true_days, real):
    texts = half_converted(true_days, real, "%m/%d/%Y")
    values, [problem] = days(texts)
    assert (problem.kind, values != true_days) == (QUESTION, True)
    assert days(texts, order=problem.choices[0].value)[0] == true_days
    assert days(texts, order=problem.choices[1].value) == (values, [])


@pytest.mark.parametrize(
    "texts",
    [
        [f"2026-{month:02}-01" for month in range(1, 13)],
        ["2026-01-05", "2026-01-09", "01/20/2026", "01/22/2026", "01/25/2026"],
        ["2026-02-01", "2026-03-01", "2026-04-14", "01/20/2026"],
        [f"{day:%d/%m/%Y}" for day in YEAR],
    ],
)
def test_honest_dates_raise_nothing(texts):
    assert days(texts)[1] == []


def test_one_day_of_every_month_may_be_honest_and_is_only_pointed_out():
    true_days = [date(2026, 3, day) for day in range(1, 13)]
    texts = half_converted(true_days, "%Y-%m-%d", "%m/%d/%Y")
    assert kinds(days(texts)[1]) == ["swapped_dates"]
    assert days(texts, order="swapped")[0] == true_days
