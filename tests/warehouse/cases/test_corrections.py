"""What happens to published months when files change."""

import json
from datetime import date

import pytest

from tests.workspaces import (
    BSP,
    append,
    buy,
    case_of,
    figures,
    in_warehouse,
    jobs,
    problems,
    published,
    run_without_prefect,
    swap,
    tco,
    write,
    years,
)

TICKETS = "month,airline,destination,tickets,amount,document,transaction_type\n"


def corrected(workspace):
    return [job.as_of.month for job in jobs(workspace) if job.corrects]


def test_a_changed_extract_recomputes_the_months_after_it_on_the_terms_that_each_used(small):
    append(small, "tco.toml", "[costs]\nagency_fee = 0.1\n[policy]\nmin_flights_per_week = {}")
    buy(small, "2000-01", KL=10)
    run_without_prefect(small)
    buy(small, "2000-02", KL=5, SN=5)
    run_without_prefect(small)
    first = published(small, "runs")["run_id"].to_list()

    swap(small, "fares.csv", "KL,LON,100", "KL,LON,101")
    swap(small, "tco.toml", "agency_fee = 0.1", "agency_fee = 1000")
    assert corrected(small) == []
    buy(small, "2000-02", KL=5)
    buy(small, "2000-03", KL=5)
    assert "also recomputes 2000-03" in tco("check", small.root).stdout
    run_without_prefect(small)

    totals = published(small, "tco").select("flown_tickets", "gross", "agency_profit").rows()
    assert [(*row[:2], float(row[2])) for row in totals] == [(10, 12000, -0.1), (15, 12000, -0.1), (20, 12100, -1000)]
    runs = published(small, "runs")
    assert (runs["run_id"][0], runs["corrects"].to_list()) == (first[0], [None, first[1], None])
    assert published(small, "actuals")["tickets"].sum() == 20
    assert in_warehouse(small, "select count(*) from run_tco") == [(4,)]
    assert corrected(small) == []


def test_a_copy_a_new_name_or_a_later_month_in_the_same_file_changes_no_published_month(small):
    path = buy(small, "2000-01", KL=10)
    run_without_prefect(small)
    before = figures(small)
    write(small, "bsp/agency/copy.csv", path.read_bytes())
    path.rename(path.with_name("renamed.csv"))
    run_without_prefect(small)
    files_named = {"reconciliation": None}
    assert figures(small) | files_named == before | files_named

    (small.bsp / "agency" / "copy.csv").rename(small.root / "elsewhere.csv")
    (small.bsp / "renamed.csv").rename(small.bsp / "agency" / "copy.csv")
    append(small, "bsp/agency/copy.csv", "2000-02,KL,LON,1,100")
    assert corrected(small) == []


def test_last_years_tickets_are_something_a_month_depends_on(small):
    run_without_prefect(small, "2000-01")
    buy(small, "1998-12", SN=1)
    buy(small, "2000-01", SN=1)
    assert corrected(small) == []
    buy(small, "1999-12", SN=1)
    assert corrected(small) == [1]


def test_tickets_that_no_longer_fit_a_months_terms_are_refused(small):
    write(small, "demand.csv", "destination,cabin,tickets\nLON,Y,120\n")
    write(small, "fares.csv", "airline,destination,cabin,price\nKL,LON,Y,100\n")
    run_without_prefect(small, "2000-02")
    write(small, "demand.csv", "destination,tickets\nLON,120\n")
    buy(small, "2000-01", KL=1)
    advice, problem = problems(small, "2000-03")
    assert "`tco backfill`" in advice
    assert problem.startswith("input/bsp/2000-01.csv, row 2, cabin: is not given in this file")


def test_a_years_first_run_settles_the_year_before_even_if_it_comes_late(small):
    buy(small, "2000-12", KL=100)
    run_without_prefect(small, "2001-03")
    assert published(small, "runs").select("year_start", "as_of", "closed").rows() == [
        (date(2000, 1, 1), date(2001, 1, 1), True),
        (date(2001, 1, 1), date(2001, 3, 1), False),
    ]
    assert len(jobs(small, "2001-04")) == 1

    buy(small, "2000-12", KL=89)
    run_without_prefect(small, "2001-03")
    assert published(small, "tco")["paid"].to_list() == [8900, 10800]


def test_every_row_knows_its_file_and_every_run_its_inputs(small):
    buy(small, "2000-01", KL=1)
    assert tco("forget", small.root, "2000-01.csv").exit_code == 2
    run_without_prefect(small)
    statement = "select bsp.file, bsp.row, solver from bsp join run_files using (digest) join run_tco using (run_id)"
    assert in_warehouse(small, statement) == [("input/bsp/2000-01.csv", 2, published(small, "tco")["solver"].item())]
    [(files, settings)] = in_warehouse(
        small, "select count(*), settings from runs join run_files using (run_id) group by 2"
    )
    assert (files, json.loads(settings)) == (5, {"currency": "EUR", "year_start": "2000-01-01"})


def test_forget_retracts_a_file_that_has_left_the_folder(small):
    paths = [buy(small, "2000-01", "a/jan", KL=10), buy(small, "2000-01", "b/jan", KL=5)]
    run_without_prefect(small)
    refused = tco("forget", small.root, "b/jan.csv")
    assert (refused.exit_code, "Move it out first" in refused.stderr) == (2, True)
    paths[1].unlink()
    assert "Give the whole name" in tco("forget", small.root, "jan.csv").stderr
    assert "Did you mean" in tco("forget", small.root, "jam.csv").stderr

    assert tco("forget", small.root, paths[1]).exit_code == 0
    run_without_prefect(small, "2000-03")
    assert published(small, "tco")["flown_tickets"].to_list() == [10, 10]


class TestTicketLevelFiles:
    def test_they_add_up_and_a_document_and_transaction_type_count_once(self, small):
        write(
            small, "bsp/week1.csv", f"{TICKETS}2000-01-03,KL,LON,1,100,074-1,sale\n2000-01-04,KL,LON,1,100,074-2,sale\n"
        )
        rows = (
            "2000-01-04,KL,LON,1,100,0742,SALE\n2000-01-09,KL,LON,-1,-80,074-1,refund\n2000-01-10,KL,LON,1,7,074-3,\n"
        )
        write(small, "bsp/week2.csv", f"{TICKETS}{rows}2000-01-11,KL,LON,-1,-7,074-3,\n")
        run_without_prefect(small)
        assert published(small, "actuals").select("tickets", "amount").rows() == [(1, 120)]
        assert published(small, "quality").is_empty()

    def test_a_repeat_with_other_figures_is_a_warning_naming_both(self, small):
        write(small, "bsp/a.csv", f"{TICKETS}2000-01,KL,LON,1,100,1,sale\n")
        write(small, "bsp/other/b.csv", f"{TICKETS}2000-01,KL,LON,1,130,1,sale\n")
        [year] = years(small)
        assert year.case.flown[0].amount == 100
        assert str(*year.warnings).startswith('input/bsp/other/b.csv, row 2, document: "1" is also in input/bsp/a.csv')

    @pytest.mark.parametrize("document", ["", "1.25E+12"])
    def test_rows_without_a_usable_document_all_count(self, small, document):
        write(small, "bsp/a.csv", TICKETS + f"2000-01,KL,LON,1,100,{document},sale\n" * 2)
        assert case_of(small).flown[0].tickets == 2

    def test_one_beside_a_summary_of_its_source_and_month_is_an_error(self, small):
        write(small, "bsp/a.csv", f"{TICKETS}2000-01,KL,LON,1,100,1,sale\n")
        write(small, "bsp/b.csv", f"{BSP}2000-01,KL,LON,1,100\n")
        assert "is also in input/bsp/a.csv" in problems(small)[0]
