from zipfile import ZipFile

import openpyxl
import polars as pl
import pytest

from tests.workspaces import published


@pytest.fixture(scope="module")
def book(reported):
    return openpyxl.load_workbook(reported.reports / "tco-2000-02.xlsx")


def filtered(sheet, *titles):
    """These columns of the rows that the sheet's filter covers."""
    header, *rows = ([cell.value for cell in row] for row in sheet[sheet.auto_filter.ref])
    return [tuple(row[header.index(title)] for title in titles) for row in rows]


def as_cells(table, *columns):
    """A percentage is a fraction in a cell."""
    return [
        tuple(
            value if value is None or isinstance(value, str) else round(float(value) / (100 if "pct" in name else 1), 6)
            for name, value in row.items()
        )
        for row in table.select(columns).to_dicts()
    ]


BILL = {"Tickets flown": "flown_tickets", "Tickets to buy": "planned_tickets", "Paid": "paid"}
PARTY = BILL | {"Turnover": "gross", "Airline discount": "airline_discount", "Alliance discount": "alliance_discount"}
MARKETS = BILL | {"Market": "destination", "Airline": "airline", "Share of market": "share_pct", "Gross fares": "gross"}
TIERS = {"Contract": "ladder", "Tier planned": "tier", "Rate": "discount_pct", "Rebate": "rebate_expected"}
SAVINGS = {"Baseline": "baseline", "Realised": "realised", "Still open": "still_open", "Missed": "missed"}
IN_USE = pl.col("is_current") & (pl.col("gross") > 0)


@pytest.mark.parametrize(
    ("sheet", "table", "shown", "columns"),
    [
        ("Airlines", "airlines", IN_USE, PARTY | {"Airline": "airline", "Share discount": "share_discount"}),
        ("Alliances", "alliances", IN_USE, PARTY | {"Alliance": "alliance", "Managers' time": "alliance_cost"}),
        ("Markets", "plan", "is_current", MARKETS),
        ("Tiers", "tiers", "is_current", TIERS | {"Headroom": "headroom", "Missing for it": "to_next_tier"}),
        ("Savings", "savings", True, SAVINGS | {"Share of baseline": "potential_pct"}),
        (
            "Scenarios",
            "tco",
            pl.col("as_of").dt.month() == 2,
            {"Scenario": "scenario", "Total cost of ownership": "tco"},
        ),
        ("Reconciliation", "reconciliation", "is_current", {"File": "file", "Rows": "rows", "Amount read": "amount"}),
        ("Data quality", "quality", "is_current", {"What was found": "message", "File": "file", "Row": "row"}),
    ],
)
def test_a_sheet_equals_its_table(reported, book, sheet, table, shown, columns):
    expected = as_cells(published(reported, table).filter(shown), *columns.values())
    found = [
        tuple(round(cell, 6) if isinstance(cell, float) else cell for cell in row)
        for row in filtered(book[sheet], *columns)
    ]
    assert len(found) == len(expected) > 0
    assert set(found) == set(expected)
    assert book[sheet].freeze_panes == "B4"


def test_the_costs_add_up_to_the_published_total_by_level(reported, book):
    [total] = published(reported, "tco").filter("is_current").to_dicts()
    rows = filtered(book["Costs"], "Cost", "Level", "Amount")
    amounts = {cost: amount for cost, _, amount in rows}
    assert (amounts["Paid to airlines"], amounts["Total cost of ownership"]) == (
        float(total["paid"]),
        float(total["tco"]),
    )
    by_level = dict(filtered(book["Cost levels"], "Level", "Amount"))
    assert by_level["Ticket"] == pytest.approx(sum(amount for _, level, amount in rows if level == "Ticket"), abs=0.001)
    assert (by_level["Airline"], by_level["Alliance"]) == (total["airline_cost"], total["alliance_cost"])
    assert sum(by_level.values()) == pytest.approx(float(total["tco"]), abs=0.001)


def test_the_booking_policy_gives_the_plans_shares_and_no_price(reported, book):
    plan = published(reported, "plan").filter("is_current", pl.col("planned_tickets") > 0)
    share = pl.col("planned_tickets") / pl.sum("planned_tickets").over("destination")
    sheet = book["Booking policy"]
    given = filtered(sheet, "Market", "First airline", "Target share")
    given += filtered(sheet, "Market", "Second airline", "Its target share")
    assert {(market, airline): share for market, airline, share in given if airline} == pytest.approx(
        {(market, airline): share for market, airline, share in plan.select("destination", "airline", share).rows()}
    )
    assert not [cell for row in sheet.iter_rows() for cell in row if "BEF" in f"{cell.value} {cell.number_format}"]


def test_the_summary_holds_numbers_and_charts_of_excels_own(reported, book):
    [savings] = published(reported, "savings").filter("is_current").to_dicts()
    cells = [book["Summary"][place] for place in ("A4", "C4", "E4")]
    assert [cell.value for cell in cells] == [float(savings[name]) for name in ("optimum", "realised", "still_open")]
    assert all("BEF" in cell.number_format for cell in cells)
    assert book["Booking policy"]["D4"].number_format.endswith("%")
    with ZipFile(reported.reports / "tco-2000-02.xlsx") as parts:
        assert sum(name.startswith("xl/charts/chart") for name in parts.namelist()) == 4


def test_users_text_stays_text(book, awkward):
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]
    assert {*awkward.values()} <= {cell.value for cell in cells}
    assert not [cell.value for cell in cells if cell.data_type == "f" or cell.hyperlink]
    assert all(cell.quotePrefix for cell in cells if cell.value == "=1+1")
