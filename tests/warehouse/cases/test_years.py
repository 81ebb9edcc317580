from datetime import date

import pytest

from tests.workspaces import BSP, buy, case_of, problems, run_without_prefect, swap, write, years


def flown_tickets(workspace):
    return sum(row.tickets for row in case_of(workspace, "2000-06").flown)


def test_the_as_of_month_follows_the_newest_one_bought(paper):
    assert years(paper)[0].as_of == date(2000, 1, 1)
    write(paper, "bsp/a.csv", f"{BSP}1999-05,KL,AMS,7,70\n2000-01,KL,AMS,1,10\n2000-03,KL,AMS,2,20\n")
    [year] = years(paper)
    assert (year.as_of, year.case.flown[0].tickets) == (date(2000, 4, 1), 3)
    assert [each.message[:24] for each in year.warnings if each.kind == "missing_month"] == ["No extract holds 2000-02"]
    assert case_of(paper, "2000-03").flown[0].tickets == 1


def test_a_fare_for_a_mistyped_destination_is_not_dropped_in_silence(paper):
    swap(paper, "fares.csv", "DL,AUS", "DL,AUST")
    assert [warning.text for warning in years(paper)[0].warnings] == [
        "The fares for AUST match no demand. Check their spelling."
    ]


def test_a_month_before_the_first_year_is_refused(paper):
    assert "is before year_start" in problems(paper, "1999-12")[0]


def test_the_first_month_of_a_year_settles_the_one_before(paper):
    swap(paper, "tco.toml", '"2000-01"', '"2000-04"')
    write(paper, "bsp/a.csv", f"{BSP}2001-03,KL,AMS,1,10\n")
    old, new = years(paper)
    assert (old.year_start, old.case.closed, len(old.case.flown)) == (date(2000, 4, 1), True, 1)
    assert (new.year_start, new.case.closed, len(new.case.flown)) == (date(2001, 4, 1), False, 0)
    assert len(years(paper, "2001-05")) == len(years(paper, "2002-04")) == 1


class TestDatedTerms:
    @pytest.fixture
    def dated(self, paper):
        write(paper, "demand.csv", "destination,tickets\nAMS,10\n")
        rows = "KL,AMS,100,,2000-06\nKL,AMS,110,2000-07,2000-12-31\nKL,AMS,120,2001-01,2001-06\n"
        write(paper, "fares.csv", f"airline,destination,price,valid_from,valid_to\n{rows}")
        rows = "KL,500,1,,\nKL,900,2,,\nKL,700,5,2000-07,\n"
        write(paper, "discounts.csv", f"airline,from_amount,discount_pct,valid_from,valid_to\n{rows}")
        write(paper, "bsp/a.csv", f"{BSP}2000-01,KL,AMS,1,100\n")
        return paper

    def test_fares_are_those_of_the_as_of_month_or_of_a_closed_years_last(self, dated):
        assert [case_of(dated, month).fares[0].price for month in ("2000-06", "2000-07")] == [100, 110]
        assert [year.case.fares[0].price for year in years(dated, "2001-01")] == [110, 120]

    def test_a_new_version_of_a_ladder_replaces_the_old_and_the_run_says_so(self, dated):
        for month, thresholds, noted in (
            ("2000-06", [500, 900], False),
            ("2000-07", [700], True),
            ("2001-02", [700], False),
        ):
            [year] = years(dated, month)
            assert [tier.threshold for tier in year.case.ladders[0].tiers] == thresholds
            assert any(warning.kind == "ladder_replaced" for warning in year.warnings) == noted

    def test_a_market_whose_fares_have_run_out_is_bad_input(self, dated):
        [problem] = problems(dated, "2001-07")
        assert problem.startswith('input/demand.csv, row 2, destination: "AMS" has tickets left to buy and no fare')


class TestExtracts:
    @pytest.fixture
    def january(self, paper):
        path = write(paper, "bsp/january.csv", f"{BSP}2000-01,KL,AMS,1,10\n2000-01,AF,AMS,2,20\n")
        run_without_prefect(paper)
        return path

    def test_the_same_file_twice_counts_once(self, paper, january):
        write(paper, "bsp/copy.csv", january.read_bytes())
        assert flown_tickets(paper) == 3
        january.unlink()
        assert flown_tickets(paper) == 3

    def test_a_changed_file_replaces_its_rows(self, paper, january):
        january.write_text(f"{BSP}2000-01,KL,AMS,5,50\n")
        run_without_prefect(paper)
        assert flown_tickets(paper) == 5

    def test_a_file_moved_out_stays_in_the_warehouse(self, paper, january):
        january.unlink()
        run_without_prefect(paper)
        assert flown_tickets(paper) == 3

    @pytest.mark.usefixtures("january")
    def test_two_summaries_of_one_month_clash_unless_their_sources_differ(self, paper):
        second = write(paper, "bsp/second.csv", f"{BSP}2000-01,KL,AMS,4,40\n")
        [problem] = problems(paper)
        assert problem.startswith('input/bsp/second.csv, row 2, month: "2000-01" is also in input/bsp/january.csv')
        write(paper, "bsp/other agency/second.csv", second.read_bytes())
        second.unlink()
        assert flown_tickets(paper) == 7


def test_a_month_with_only_stray_tickets_is_pointed_out(small):
    for month, tickets in (("1999-11", 2), ("1999-12", 50), ("2000-01", 60)):
        buy(small, month, KL=tickets)
    [warning] = [each.message for each in years(small)[0].warnings if each.kind == "thin_month"]
    assert warning.startswith("1999-11 has 2 tickets, and a usual month 50.")
