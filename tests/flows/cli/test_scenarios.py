"""On `small`, 120 tickets cost 10,800 with KL (100 less 10% from 9,000) and 11,400 with SN."""

import csv
from fractions import Fraction

import pytest
from openpyxl import Workbook

from tco_model import Market
from tests.conftest import SHARED
from tests.workspaces import (
    append,
    buy,
    case_of,
    jobs,
    problems,
    published,
    run_without_prefect,
    swap,
    tco,
    tco_json,
    write,
)

LON = Market("LON")


def scenarios(workspace, **lines):
    append(workspace, "tco.toml", "\n".join(f"[scenarios.{name}]\n{its}" for name, its in lines.items()))


def prices(workspace, scenario):
    return {(fare.airline, fare.market.destination): fare.price for fare in case_of(workspace, None, scenario).fares}


def words(result):
    return [" ".join(line.split()) for line in result.stdout.splitlines()]


class TestChanges:
    def test_a_scenario_makes_its_changes_on_top_of_those_it_extends(self, paper):
        append(paper, "tco.toml", '[policy]\nexclude = ["UA"]\nmax_airlines = 5\nmax_extra_minutes = 60')
        scenarios(
            paper,
            root='add_discount_pts = { cx = 1 }\nlift = "max_airlines"',
            a='extends = "root"\nexclude = ["KL"]',
            b='extends = ["root", "backup_10"]\nexclude = ["AF"]\nadd_discount_pts = { CX = 0.5 }',
            both='extends = ["a", "b"]\nmin_share_pct = 20',
        )
        case = case_of(paper, scenario="both")
        rules = case.policy
        assert (rules.exclude, rules.max_airlines, rules.max_extra_minutes) == (("AF", "KL"), None, 60)
        assert (rules.min_carriers, rules.min_share_pct) == (2, 20)
        assert [ladder.tiers[0].discount_pct for ladder in case.ladders if ladder.airline == "CX"] == [7.5]

    def test_fares_scale_by_airline_alliance_and_region_and_factors_multiply(self, paper):
        scenarios(paper, a="scale_fares = { kl = 0.5, star = 2, europe = 1.1, CX.long_haul = 0.9999 }")
        before, after = prices(paper, "base"), prices(paper, "a")
        expected = {("KL", "AUS"): "0.5", ("KL", "AMS"): "0.55", ("LH", "AMS"): "2.2", ("CX", "RIO"): "0.9999"}
        expected |= {("CX", "ZRH"): "1.1", ("AF", "RIO"): "1"}
        assert {key: after[key] / before[key] for key in expected} == {k: Fraction(v) for k, v in expected.items()}

    def test_scaling_leaves_what_was_flown_alone(self, small):
        buy(small, "2000-01", SN=20)
        scenarios(small, a="scale_demand = 0.5\nscale_fares = 1.02")
        answer = tco_json("solve", small.root, "--scenario", "a")
        assert (answer["planned_tickets"], answer["tco"]) == (50, 20 * 95 + 50 * 95 * 1.02)

    def test_many_small_markets_scale_as_a_whole(self, small):
        write(
            small,
            "demand.csv",
            "destination,tickets,region\nLON,120,far\n" + "".join(f"M{n},1,near\n" for n in range(10)),
        )
        append(small, "fares.csv", "\n".join(f"KL,M{n},1" for n in range(10)))
        scenarios(small, a="scale_demand = { NEAR = 0.7 }")
        left = case_of(small, scenario="a").tickets_left
        assert (left.pop(LON), list(left.values())) == (120, [1] * 7)

    def test_points_go_on_one_of_several_volume_ladders_and_keep_its_other_terms(self, small):
        header = "airline,ladder_name,from_tickets,discount_pct,bonus_amount,cap_amount\n"
        write(small, "discounts.csv", f"{header}KL,Growth,100,5,100,\nKL,Loyalty,50,3,,500\n")
        scenarios(
            small, a='add_discount_pts = { "kl growth" = 2, "KL Loyalty" = 2 }', b="add_discount_pts = { KL = 2 }"
        )
        assert tco_json("solve", small.root, "--scenario", "a")["tco"] == 12_000 - (840 + 100) - 500
        assert (
            'several volume ladders. Name one, like "KL Growth"' in tco("solve", small.root, "--scenario", "b").stderr
        )

    def test_a_share_limit_matches_regardless_of_case(self, paper):
        scenarios(paper, a='share_limits = [{ alliance = "star", region = "EUROPE", min_pct = 50 }]')
        plan = tco_json("solve", paper.root, "--scenario", "a")["plan"]
        europe = [row for row in plan if row["destination"] in ("AMS", "LON", "ZRH")]
        assert sum(row["tickets"] for row in europe if row["airline"] in ("LH", "UA")) >= 65

    @pytest.mark.parametrize(
        ("lines", "expected"),
        [
            ('extends = "backup"', '"backup" is not a scenario. Did you mean "backup_10"?'),
            ('extends = "a"', "makes a circle: a extends a."),
            ('extends = "b"\n[scenarios.b]\nextends = "a"\n[scenarios.c]\nextends = "b"', "a extends b extends a."),
            ('lift = ["max_airline"]', 'is not a rule. Did you mean "max_airlines"?'),
            ("scale_fares = 5", '"5" must be a factor from 0 to 4, like 1.05 for 5% more'),
            ("scale_fares = { KLM = 0.9 }", '"KLM" is no airline, alliance or region. Did you mean "KL"?'),
            ("scale_fares = { KL.AF = 0.9 }", "must name an airline or alliance, and a region."),
            ("scale_demand = { asia = 2 }", '"asia" is not a region of the demand table.'),
            ('share_limits = [{ airline = "KLM", min_pct = 1 }]', '"KLM" is not in the airline table.'),
            ('proposed_fares = "offer.csv"', "offer.csv is no file."),
        ],
    )
    def test_a_slip_is_one_problem_that_says_how_to_mend_it(self, paper, lines, expected):
        scenarios(paper, a=lines)
        [problem] = problems(paper)
        assert expected in problem


class TestSlips:
    @pytest.mark.parametrize(
        ("lines", "expected"),
        [
            ('share_limits = [{ airlin = "KL" }]', '"airlin" in limit 1 is not a setting of a limit. Did you mean'),
            ('share_limits = [{ airline = "KL", max_pct = 120 }]', '"120" as the max_pct of limit 1 must be from 0'),
            ('share_limits = { airline = "KL", max_pct = 20 }', "must be a list of tables, like [{ airline"),
            ('[[scenarios.a.share_limits]]\nairline = "KL"', "line 4, scenarios.a.share_limits: limit 1 needs min_pct"),
            ("[scenarios.a.policy]", "Put its rules straight under [scenarios.a]."),
            ("gap = 0", "No scenario can change it: it belongs under [solver]."),
        ],
    )
    def test_a_slip_in_a_scenario_is_named_with_its_remedy(self, small, lines, expected):
        scenarios(small, a=lines)
        [problem] = problems(small)
        assert expected in problem


class TestProposals:
    def test_proposed_tiers_replace_the_whole_contract_whatever_their_dates(self, paper):
        offer = "Airline;From amount;Discount %;Valid from\nkl;3000000;12,5;2031-01\nkl;0;1;2031-01\n"
        write(paper, "proposals/kl.csv", offer)
        scenarios(paper, a='proposed_discounts = "input/proposals/kl.csv"\nadd_discount_pts = { KL = 1 }')
        [ladder] = [each for each in case_of(paper, scenario="a").ladders if each.airline == "KL"]
        assert [(tier.threshold, tier.discount_pct) for tier in ladder.tiers] == [(0, 2), (3_000_000, 13.5)]
        [warning] = tco_json("solve", paper.root, "--scenario", "a")["warnings"]
        assert warning["message"] == "The proposal ends what it does not list: KL share of AUS."
        assert tco_json("solve", paper.root)["tco"] == 8623083.5854

    def test_a_proposed_price_keeps_the_flights_minutes(self, small):
        write(small, "fares.csv", "airline,destination,price,extra_minutes\nKL,LON,100,\nSN,LON,95,45\n")
        book = Workbook()
        for row in (("airline", "destination", "price"), ("sn", "lon", 80), ("SN", "LNO", 70)):
            book.active.append(row)
        book.save(small.root / "sn.xlsx")
        scenarios(small, a='proposed_fares = "sn.xlsx"')
        case = case_of(small, scenario="a")
        assert [(fare.price, fare.extra_minutes) for fare in case.fares] == [(100, 0), (80, 45)]
        assert (
            "sn.xlsx, row 3: Scenario a: The proposed fare for LNO matches no demand."
            in tco("check", small.root).stdout
        )

    def test_a_proposed_price_in_another_currency_is_converted(self, small):
        write(small, "proposals/sn.csv", "airline,destination,price\nSN,LON,KWD 100\n")
        scenarios(small, a='proposed_fares = "input/proposals/sn.csv"')
        assert '"KWD" has no rate for 2000-01' in tco("check", small.root).stdout
        write(small, "rates.csv", "month,currency,rate\n2000-01,KWD,0.8\n")
        assert [fare.price for fare in case_of(small, scenario="a").fares] == [100, 80]

    def test_a_problem_names_the_proposals_file_and_row(self, small):
        write(small, "proposals/sn.csv", "airline,from_amount,discount_pct\nSN,0,5\nSX,0,5\nSN,10,five\n")
        scenarios(small, a='proposed_discounts = "input/proposals/sn.csv"')
        assert [problem.split(":")[0] for problem in problems(small)] == [
            "input/proposals/sn.csv, row 3, airline",
            "input/proposals/sn.csv, row 4, discount_pct",
        ]

    def test_a_corrected_month_keeps_the_proposal_that_it_was_run_with(self, small):
        offer = write(small, "proposals/sn.csv", "airline,from_amount,discount_pct\nSN,0,20\n")
        scenarios(small, a='proposed_discounts = "input/proposals/sn.csv"\nscale_fares = { SN = 1.1 }')
        buy(small, "2000-01", SN=10)
        run_without_prefect(small)
        digest = jobs(small)[-1].input_digest
        offer.write_text("airline,from_amount,discount_pct\nSN,0,40\n")
        assert jobs(small)[-1].input_digest != digest
        buy(small, "2000-01", SN=20)
        run_without_prefect(small, "2000-03")
        gross = 20 * 95 + 100 * Fraction("104.5")
        assert published(small, "tco").filter(scenario="a")["tco"].to_list() == [gross * 8 / 10, gross * 6 / 10]


class TestInARun:
    def test_scenarios_are_published_beside_base_and_an_impossible_one_holds_nothing_back(self, small):
        scenarios(
            small,
            never="min_carriers = 2\nmax_airlines = 1",
            no_kl='exclude = ["KL"]',
            richer="add_discount_pts = { KL = 5 }",
            too_rich="add_discount_pts = { KL = 95 }",
        )
        run_without_prefect(small)
        assert published(small, "tco").select("scenario", "tco", "markets_changed", "is_current").rows() == [
            ("base", 10_800, 0, True),
            ("no_kl", 11_400, 1, False),
            ("richer", 10_200, 0, False),
        ]
        never, too_rich = published(small, "quality").filter(kind="scenario_impossible")["message"]
        assert "never is left out. No plan obeys these rules together: max_airlines = 1; min_carriers = 2." in never
        assert "100%" in too_rich

    def test_a_settled_year_has_no_scenarios(self, small):
        scenarios(small, no_kl='exclude = ["KL"]')
        buy(small, "2000-12", KL=100)
        run_without_prefect(small)
        rows = published(small, "tco").select("year_start", "scenario").rows()
        assert [(start.year, name) for start, name in rows] == [(2000, "base"), (2001, "base"), (2001, "no_kl")]


class TestFlags:
    def test_flags_add_to_the_scenario_and_the_policy(self, paper):
        append(paper, "tco.toml", '[policy]\nexclude = ["CX"]')
        scenarios(
            paper, a='extends = "backup_10"\nexclude = ["CX", "KL"]\nscale_demand = { europe = 2 }\nmax_airlines = 4'
        )
        flags = "--exclude", "kl", "--scale-demand", "europe=2", "--set", "max_airlines = 4"
        flagged = tco_json("solve", paper.root, "--scenario", "backup_10", *flags)
        assert flagged["scenario"] == "backup_10 + flags"
        assert flagged["tco"] == tco_json("solve", paper.root, "--scenario", "a")["tco"]

    def test_a_proposal_is_found_from_the_working_folder(self, small, tmp_path, monkeypatch):
        monkeypatch.chdir(tmp_path)
        (tmp_path / "sn.csv").write_text("airline,from_amount,discount_pct\nSN,0,10\n")
        flags = "--proposed-discounts", "sn.csv", "--add-discount-pts", "SN=10"
        assert tco_json("solve", small.root, *flags)["tco"] == 120 * 76

    @pytest.mark.parametrize(
        ("flags", "expected"),
        [
            (["--exclude", "KLM"], 'exclude: "KLM" is not in the airline table. Did you mean "KL"?'),
            (["--min-flights-per-week", "-1"], 'min_flights_per_week: "-1" must be 0 or more.'),
            (["--add-discount-pts", "KL"], '"KL" must be a number'),
            (["--set", "max_airline=2"], 'Did you mean "max_airlines"?'),
            (["--set", 'share_limits=[{airlin="KL"}]'], 'Did you mean "airline"?'),
            (["--set", "min_flights_per_week={europe=-1}"], '"-1" must be 0 or more.'),
            (["--set", "exclude=KL"], "Write it as in tco.toml"),
            (["--scenario", "none", "--exclude", "KL"], '"none" is not in tco.toml'),
        ],
    )
    def test_a_bad_flag_exits_2(self, small, flags, expected):
        result = tco("solve", small.root, *flags)
        assert (result.exit_code, result.stdout) == (2, "")
        assert expected in result.stderr


class TestCompare:
    def test_it_prints_the_papers_tables(self, small):
        write(small, "baseline.csv", "airline,destination,tickets\nKL,LON,1\nSN,LON,1\n")
        scenarios(small, no_kl='exclude = ["KL"]', never="min_carriers = 2\nmax_airlines = 1")
        lines = words(tco("compare", small.root))
        assert {
            "current policy 108.3333 0.0000 0.0000 108.3333 0.0000 0.0000",
            "no_kl 11,400.00 +600.00 1 1",
            "no_kl adds SN, drops KL, and changes:",
            "LON: KL -> KL, SN",
            "LON: KL -> SN",
        } <= set(lines)
        assert lines[-1].startswith("Warning: Scenario never is left out.")

    def test_a_tie_is_no_change(self, small):
        write(small, "demand.csv", "destination,tickets\nLON,120\nNYC,10\nRIO,10\n")
        append(small, "fares.csv", "KL,NYC,50\nSN,NYC,50\nKL,RIO,50\nSN,RIO,50")
        swap(small, "discounts.csv", "KL,9000,10", "KL,90000,10")
        _, changed = tco_json("compare", small.root, "--set", "scale_fares = 2")["scenarios"]
        assert (changed["tco_pct"], changed["changes"]) == (200, [])

    def test_it_meets_the_reference_answers_of_the_papers_size(self, shared):
        rows = csv.DictReader((SHARED / "cases" / "expected.csv").read_text().splitlines())
        expected = {row["scenario"]: row for row in rows if row["case"] == "alcatel_size_1"}
        for row in tco_json("compare", shared / "cases" / "alcatel_size_1", "--scenario", "backup_10")["scenarios"]:
            assert (
                float(expected[row["scenario"]]["bound"])
                <= row["tco"]
                <= float(expected[row["scenario"]]["best"]) * 1.0001
            )
