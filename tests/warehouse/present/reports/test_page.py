"""The page in a real browser."""

import shutil
from decimal import ROUND_HALF_UP, Decimal

import polars as pl
import pytest

from tests.workspaces import published


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    if not (chromium := shutil.which("chromium")):
        pytest.skip("there is no chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--host-resolver-rules=MAP * ~NOTFOUND"])


@pytest.fixture
def page(browser, reported):
    """Whatever a test does with it, the page must log nothing and ask for nothing."""
    address, events = (reported.reports / "tco-2000-02.html").as_uri(), []
    with browser.new_context(viewport={"width": 1280, "height": 720}) as context:
        page = context.new_page()
        page.on("request", lambda request: events.append(request.url))
        page.on("console", lambda message: events.append(message.text))
        page.on("pageerror", lambda error: events.append(error.message))
        page.goto(address)
        yield page
    assert events == [address]


def rows(page, table, which="tr"):
    found = page.locator(f"table[aria-label='{table}'] tbody {which}")
    return [tuple(row) for row in found.evaluate_all("rows => rows.map(r => [...r.cells].map(c => c.textContent))")]


def shown(value, unit="1"):
    return f"{Decimal(value).quantize(Decimal(unit), ROUND_HALF_UP):,}".replace("-", "−")


def test_the_figures_and_the_names_equal_the_tables(page, reported, awkward):
    [total], [savings] = (published(reported, table).filter("is_current").to_dicts() for table in ("tco", "savings"))
    headlines = [f"BEF {shown(amount)}" for amount in (total["tco"], savings["realised"], savings["still_open"])]
    assert page.locator(".figure").all_inner_texts() == headlines
    assert page.locator("header").bounding_box()["height"] < 720
    assert rows(page, "Costs")[-1] == ("Total cost of ownership", shown(total["tco"], "0.01"), "100.0%")
    drawn = page.locator("#cost svg text").all_text_contents()
    assert {shown(total["gross"]), shown(-total["share_discount"]), shown(total["tco"])} <= {*drawn}

    plan = published(reported, "plan").filter("is_current").to_dicts()
    assert sorted(rows(page, "Markets")) == sorted(
        (
            *(line[name] for name in ("destination", "airline")),
            *(shown(line[name]) for name in ("flown_tickets", "planned_tickets")),
            f"{shown(line['share_pct'], '0.1')}%",
            *map(shown, (line["gross"], line["gross"] - line["paid"], line["paid"])),
        )
        for line in plan
    )
    assert {*awkward.values()} <= {cell for row in rows(page, "Markets") for cell in row}
    assert (page.locator("script").count(), page.locator("img, td *").count()) == (1, 0)

    at_risk = published(reported, "tiers").filter("is_current", "at_risk")["ladder"]
    assert sorted(page.locator(".ladders .alert b").all_inner_texts()) == sorted(at_risk) != []


def test_the_savings_rebates_and_airlines_equal_the_tables(page, reported):
    savings = published(reported, "savings").sort("as_of")
    amounts = savings.select("baseline", "optimum", "realised", "still_open", "missed", "potential").rows()
    assert [row[1:7] for row in rows(page, "Savings")] == [tuple(map(shown, month)) for month in amounts]

    tiers = published(reported, "tiers").filter("is_current", pl.col("volume") != 0)
    ladders, rebates = (page.locator(f".ladders {part}").all_text_contents() for part in ("b", ".rebate"))
    assert dict(zip(ladders, rebates, strict=True)) == {
        ladder: f"BEF\N{NO-BREAK SPACE}{shown(rebate)}" for ladder, rebate in tiers["ladder", "rebate_expected"].rows()
    }

    for title, party in (("Airlines", "airline"), ("Alliances", "alliance")):
        used = published(reported, title.lower()).filter("is_current", pl.col("gross") > 0)
        assert {row[0]: row[-1] for row in rows(page, title)} == {
            name: shown(paid) for name, paid in used[party, "paid"].rows()
        }
    totals = published(reported, "tco").filter(as_of=savings["as_of"][-1])["scenario", "tco"].rows()
    assert {row[:2] for row in rows(page, "Scenarios")} == {(name, shown(tco)) for name, tco in totals}


def test_the_plan_can_be_searched(page, awkward):
    everything, search = rows(page, "Booking policy", "tr:visible"), page.get_by_label("Find a market or airline")
    for typed, market in (("=1+1", awkward["AMS"]), ("</SCRIPT> kl", awkward["AUS"]), ("sao", awkward["RIO"])):
        search.fill(typed)
        for table in ("Booking policy", "Markets"):
            assert {row[0] for row in rows(page, table, "tr:visible")} == {market}
    search.fill("nowhere")
    assert page.locator("#plan [role=status]").all_inner_texts() == ["Nothing found"] * 2
    search.fill("")
    assert rows(page, "Booking policy", "tr:visible") == everything


def test_the_page_fits_a_phone_and_prints_without_its_controls(page):
    page.set_viewport_size({"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.emulate_media(media="print")
    assert page.locator("nav:visible, input:visible, button:visible").count() == 0
    assert page.pdf().startswith(b"%PDF")
