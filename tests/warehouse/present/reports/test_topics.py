"""What the reports say, on a workspace whose answers can be seen by eye."""

from decimal import Decimal

import polars as pl
import pytest

from tests.workspaces import BSP, append, buy, run_without_prefect, swap, write
from warehouse.present.reports import Style, read_published, reports_in
from warehouse.present.reports.contents import Contents
from warehouse.present.reports.figures import Figure
from warehouse.present.reports.topics.costs import Step
from warehouse.present.reports.waterfall import bars


def contents_of(workspace):
    return [Contents(report) for report in reports_in(read_published(workspace), pl.lit(True))]


def told(answer):
    return " ".join([answer.question, answer.caption, *answer.sentences]).replace("\N{NO-BREAK SPACE}", " ")


def picked(listing, *names):
    return [tuple(row.get(name) for name in names) for row in listing.rows]


def test_bookings_that_stray_from_the_plan_are_counted_and_priced(small):
    """The plan wants KL, at 90 after its rebate. Six tickets went to SN, at 95."""
    run_without_prefect(small, "2000-01")
    buy(small, "2000-01", KL=4, SN=6)
    run_without_prefect(small)
    january, february = contents_of(small)

    assert (january.off_plan.rows, january.answers[1].amount) == ([], None)
    assert picked(february.off_plan, "tickets", "off_plan", "too_many", "too_few", "extra") == [(10, 6, "SN", "KL", 30)]
    assert (
        "EUR\N{NO-BREAK SPACE}30 more than the best plan in hindsight. All of that is cash." in february.off_plan.lead
    )
    assert "booked in January 2000" in february.off_plan.note
    cost, _, next_step = map(told, february.answers)
    assert (
        "EUR 10,830 for 120 tickets, 10 of them bought so far. The total is EUR 30 more than forecast in January"
        in cost
    )
    assert "from SN (−66) to KL (+66). Watch 1 tier at risk: KL volume would pay EUR 1,140 less" in next_step
    assert picked(february.tiers, "status", "reached_at") == [("At risk", 9000)]


def test_the_booking_policy_splits_the_tickets_left_and_says_what_changed(small):
    append(small, "demand.csv", "PAR,10\nROM,10\nOSL,4")
    append(small, "fares.csv", "KL,PAR,100\nSN,PAR,50\nSN,ROM,10\nSN,OSL,10")
    append(small, "tco.toml", "[policy]\nmin_carriers = 2\nmin_share_pct = 20")
    run_without_prefect(small, "2000-01")
    write(small, "bsp/a.csv", f"{BSP}2000-01,SN,OSL,4,40\n2000-01,SN,LON,20,1900\n")
    swap(small, "fares.csv", "SN,PAR,50", "SN,PAR,500")
    swap(small, "demand.csv", "ROM", "Rom")
    swap(small, "discounts.csv", "9000", "8000")
    run_without_prefect(small)
    january, february = contents_of(small)

    assert "first plan" in january.policy.note
    assert picked(february.policy, "market", "first", "first_pct", "second", "second_pct", "tickets", "change") == [
        ("PAR", "KL", 80, "SN", 20, 10, "New first airline; was SN 80%, KL 20%"),
        ("LON", "KL", 80, "SN", 20, 100, None),
        ("Rom", "SN", 100, None, None, 10, None),
        ("OSL", None, None, None, None, 0, "Nothing left to buy; was SN 100%"),
    ]
    assert "the first airline changes in 1 market." in told(february.answers[2])


def test_a_contract_is_told_in_its_own_terms_and_co2_is_part_of_the_cost(small):
    write(small, "fares.csv", "airline,destination,price,fair_share_pct,co2_kg\nKL,LON,100,40,200\nSN,LON,99,60,200\n")
    append(small, "tco.toml", "[costs]\nco2_price = 50")
    columns = "airline,ladder_name,from_amount,from_tickets,from_share_gap_pts,"
    columns += "discount_pct,bonus_amount,incremental,cap_amount"
    write(small, "discounts.csv", f"{columns}\nKL,a,9000,,,10,,yes,\nKL,b,,100,,0,250,,\nKL,c,,,15,5,,,200\n")
    run_without_prefect(small)
    [contents] = contents_of(small)

    assert [row["story"].replace("\N{NO-BREAK SPACE}", " ") for row in contents.tiers.rows] == [
        "Tier 1 pays 10% on the spend beyond EUR 9,000, with EUR 3,000 to spare. Its chance under the plan is >99%.",
        "Tier 1 holds from 100 tickets, with 20 tickets to spare. Its chance under the plan is 94%. "
        "Bonuses come to EUR 250.",
        "Tier 1 pays 5% from 15 points above the fair share, with 54 tickets to spare. "
        "Its chance under the plan is 100%. The rebate is at its cap.",
    ]
    assert [step.amount for step in contents.waterfall] == [12000, -750, 11250, 1200, 12450]
    assert "CO2 adds EUR 1,200. The flights emit 24 tonnes" in told(contents.answers[0])


@pytest.mark.parametrize(("threshold", "status"), [("11880", "Planned"), ("11881", "Narrow")])
def test_a_tier_with_under_one_percent_to_spare_is_on_the_first_screen(small, threshold, status):
    """The plan buys 12,000 of KL."""
    swap(small, "discounts.csv", "9000", threshold)
    run_without_prefect(small)
    [contents] = contents_of(small)
    assert picked(contents.tiers, "status") == [(status,)]
    assert ("to spare: KL volume is worth EUR 1,200" in told(contents.answers[2])) == (status == "Narrow")


def test_a_year_that_is_its_own_baseline_tells_what_it_could_have_saved(small):
    buy(small, "2000-12", SN=120)
    run_without_prefect(small)
    answer = contents_of(small)[0].answers[1]
    assert (answer.question, answer.amount, "5.3% less" in told(answer)) == ("What could we have saved?", 600, True)


@pytest.mark.parametrize(("with_kl", "change"), [(4, "New first airline; was booked SN 56%, KL 44%"), (5, None)])
def test_a_first_plan_says_where_it_breaks_with_past_bookings(small, with_kl, change):
    buy(small, "2000-01", KL=with_kl, SN=5)
    run_without_prefect(small)
    assert picked(contents_of(small)[0].policy, "first", "change") == [("KL", change)]


def test_estimates_are_marked_and_weighed(small):
    """KL's fare to PAR is estimated from last year's two tickets."""
    append(small, "tco.toml", "[estimates]\nfrom_history = true")
    append(small, "demand.csv", "PAR,10")
    write(small, "bsp/1999.csv", f"{BSP}1999-12,KL,PAR,2,600\n")
    run_without_prefect(small, "2000-01")
    contents = contents_of(small)[-1]

    fares = picked(contents.estimated_fares, "market", "airline", "tickets_seen", "evidence", "price", "spend")
    assert fares == [("PAR", "KL", 2, "Thin", 300, 3000)]
    [(what, count, thin, consequence)] = picked(contents.estimates, "what", "count", "thin", "consequence")
    assert (what, count, thin, "3,000 (20%) of the year's gross fares" in consequence) == ("Fares", 1, 1, True)
    assert contents.answers[0].caption.startswith("estimated total cost")
    assert "1 estimated fare:" in contents.cautions[0]


def test_the_files_reconcile_to_each_years_spend(small):
    append(small, "tco.toml", '[input.leave_out]\nairline = ["XX"]')
    write(small, "bsp/a.csv", f"{BSP}2000-12,KL,LON,3,300\n2001-01,SN,LON,2,190\n2001-01,XX,LON,1,7.5\n")
    for month in ("2001-01", "2001-02"):
        run_without_prefect(small, month)
    settled, _, february = (contents.reconciliation for contents in contents_of(small))

    columns = ("outcome", "rows", "amount", "counted_amount", "year_amount")
    assert picked(settled, *columns) == [("Kept", 1, 300, 300, 300)]
    assert picked(february, *columns) == [("Kept", 2, 490, 490, 190), ("Left out: filtered", 1, 7.5, 0, 0)]
    assert february.note == "3 rows read from 1 file of tickets, of which 1 left out."


def test_scenarios_stand_beside_the_base_case_and_noise_is_no_finding(small):
    append(
        small, "tco.toml", '[scenarios.no_kl]\nexclude = ["KL"]\n[scenarios.none]\nmax_airlines = 1\nmin_carriers = 2'
    )
    run_without_prefect(small)
    [contents] = contents_of(small)
    assert picked(contents.scenarios, "scenario", "tco", "difference") == [("base", 10800, None), ("no_kl", 11400, 600)]
    assert picked(contents.scenario_markets, "market", "before", "now") == [("LON", "KL 100%", "SN 100%")]
    assert "No plan exists for 1 scenario" in contents.scenarios.note

    tables = contents.report.tables
    tables["tco"] = tables["tco"].with_columns(pl.col("bound") - 700)
    [_, (difference, remark)] = picked(Contents(contents.report).scenarios, "difference", "remark")
    assert (difference, remark.startswith("No clear difference")) == (None, True)


def test_a_run_that_settles_a_year_tells_both_years(small):
    """The baseline is all KL, for 10,800. The year flew SN instead, for 11,400."""
    write(small, "baseline.csv", "airline,destination,share_pct\nKL,LON,100\n")
    buy(small, "2000-12", SN=120)
    run_without_prefect(small)
    settled, opened = contents_of(small)

    assert (settled.report.name, opened.report.name) == ("tco-2001-01-settled", "tco-2001-01")
    assert [answer.amount for answer in settled.answers] == [11400, -600, None]
    assert told(settled.answers[0]).startswith("What did 2000 cost?")
    assert "the bookings cost more than the baseline" in told(settled.answers[1])
    assert "from SN (−120) to KL (+120)" in told(settled.answers[2])
    assert opened.other_year.replace("\N{NO-BREAK SPACE}", " ") == (
        "2000 is settled, and cost EUR 11,400: EUR 600 more than its baseline."
    )
    assert (opened.answers[0].amount, settled.policy.rows, len(opened.savings.rows)) == (10800, [], 1)


@pytest.mark.parametrize(
    ("value", "style", "text"),
    [("2.5", Style.MONEY, "3"), ("-0.4", Style.MONEY, "0"), ("-1234.565", Style.CENTS, "−1,234.57")],
)
def test_figures_round_half_away_from_zero(value, style, text):
    assert str(Figure(Decimal(value), style)) == text


def test_a_waterfalls_changes_join_its_totals():
    steps = [Step("A", 1000, True), Step("B", -100), Step("C", 50), Step("D", 950, True)]
    assert [(bar.start, bar.end) for bar in bars(steps)] == [(800, 1000), (1000, 900), (900, 950), (800, 950)]
