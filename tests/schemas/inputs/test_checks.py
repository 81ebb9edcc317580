import pytest

from tests.workspaces import BSP, append, case_of, problems, read, swap, write, years

DATED = "airline,destination,from_amount,from_share_pct,discount_pct,valid_from,valid_to\n"


@pytest.mark.parametrize(
    ("file", "row", "expected"),
    [
        ("fares.csv", "UA,AMS,cheap", 'row 54, price: "cheap" is not a number'),
        ("fares.csv", "UA,AMS,-5", 'row 54, price: "-5" must be 0 or more'),
        ("fares.csv", "UA,AMS,", "row 54, price: is blank"),
        ("fares.csv", "UA,AMS,nan", 'row 54, price: "nan" is not a number'),
        ("fares.csv", "UA,AMS,$5", 'row 54, price: "$5" has a sign that several currencies share'),
        ("fares.csv", "UA,AMS,5,maybe", 'row 54, route_deal: "maybe" must be yes or no'),
        ("fares.csv", "KLN,AMS,5", 'row 54, airline: "KLN" is not in the airline table. Did you mean "KL"?'),
        ("fares.csv", " kl ,ams,5", 'row 54, airline: "KL" repeats the fare of row 8'),
        ("fares.csv", ",AMS,5", "row 54, airline: is blank"),
        ("airlines.csv", "lh,,0,0,0", 'row 11, airline: "LH" repeats the airline of row 2'),
        (
            "airlines.csv",
            "BA,STARS,0,0,0",
            'row 11, alliance: "STARS" is not in the alliance table. Did you mean "STAR"',
        ),
        ("airlines.csv", "BA,,101,0,0", 'row 11, commission_pct: "101" must be 100 or less'),
        ("alliances.csv", "star,1", 'row 7, alliance: "STAR" repeats the alliance of row 4'),
        ("demand.csv", "AMS,1", 'row 8, destination: "AMS" repeats the market of row 2'),
        ("demand.csv", "HKG,1.5", 'row 8, tickets: "1.5" must be a whole number'),
        ("demand.csv", "AMST,1", 'row 8, destination: "AMST" has tickets left to buy and no fare. Did you mean "AMS"?'),
        ("discounts.csv", ",,,1,,1,", "row 21, airline: is blank, and so is alliance"),
        ("discounts.csv", "DL,ALL1,,1,,1,", 'row 21, alliance: "ALL1" stands beside airline'),
        ("discounts.csv", "DL,,,,,1,", "row 21, from_amount: is blank, and so is from_share_pct"),
        ("discounts.csv", "DL,,,1,1,1,", 'row 21, from_share_pct: "1" stands beside from_amount'),
        ("discounts.csv", "DL,,,,lots,1,", 'row 21, from_share_pct: "lots" is not a number'),
        ("discounts.csv", "DL,,,1,,1,some", 'row 21, applies_to: "some" must be total or non_route_deal'),
        ("discounts.csv", ",SKY,,1,,1,", 'row 21, alliance: "SKY" is not in the alliance column'),
        ("discounts.csv", "CX,,,4000000,,7,total", 'row 21, from_amount: "4000000" is also the threshold of row 16'),
        ("discounts.csv", "CX,,,,50,7,total", 'row 21, from_share_pct: "50" is in a ladder that row 16 measures by'),
        ("discounts.csv", "CX,,,5000000,,7,non_route_deal", 'row 21, applies_to: "non_route_deal" differs from row 16'),
        ("discounts.csv", "CX,,,5000000,,1,total", 'row 21, discount_pct: "1" is less than the lower tier in row 16'),
        ("discounts.csv", "DL,,AUST,,50,1,", 'row 21, destination: "AUST" leaves this ladder with no market'),
    ],
)
def test_one_slip_is_one_problem_with_its_place(paper, file, row, expected):
    append(paper, file, row)
    [problem] = problems(paper)
    assert problem.startswith(f"input/{file}, {expected}")


def test_every_problem_is_listed_at_once(paper):
    append(paper, "fares.csv", "UA,AMS,cheap\nOS,BOG,-1\nXX,AMS,1")
    append(paper, "demand.csv", "HKG,-1")
    write(paper, "bsp/january.csv", f"{BSP}2000-13,KL,AMS,1,1\n")
    swap(paper, "tco.toml", "manager_wage", "manger_wage")
    assert [problem.split(":")[0] for problem in problems(paper)] == [
        "input/bsp/january.csv, row 2, month",
        "input/demand.csv, row 8, tickets",
        "input/fares.csv, row 54, price",
        "input/fares.csv, row 55, price",
        "input/fares.csv, row 56, airline",
        "tco.toml, line 6, costs.manger_wage",
    ]


def test_share_ladders_of_one_airline_may_not_overlap(paper):
    write(paper, "discounts.csv", "airline,destination,trip,from_share_pct,discount_pct\nKL,AUS,,5,1\nKL,,return,5,1\n")
    [problem] = problems(paper)
    assert 'row 3, airline: "KL" also has a share ladder over AUS in row 2' in problem


def test_another_currency_needs_a_rate(paper):
    write(paper, "bsp/a.csv", f"{BSP.strip()},currency\n2000-01,KL,AMS,1,1,bef\n2000-01,KL,AUS,1,1,usd\n")
    [problem] = problems(paper)
    assert 'row 3, currency: "USD" has no rate for 2000-01' in problem


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("CX,,1,,1,2000-01,2000-06", 'row 2, valid_to: "2000-06" ends this ladder in the middle of a contract year'),
        ("CX,,1,,1,,2000-06\nCX,,1,,2,2000-08,", 'row 2, valid_to: "2000-06" ends this ladder in the middle'),
        ("CX,,1,,1,2001-01,2000-12", 'row 2, valid_to: "2000-12" is before valid_from'),
        ("CX,,1,,1,2000-01-15,", 'row 2, valid_from: "2000-01-15" falls inside a month'),
    ],
)
def test_a_ladder_must_last_its_year(paper, rows, expected):
    write(paper, "discounts.csv", f"{DATED}{rows}\n")
    [problem] = problems(paper)
    assert expected in problem


def test_fares_may_not_overlap_in_time(paper):
    header = "airline,destination,price,valid_from,valid_to\n"
    write(paper, "demand.csv", "destination,tickets\nAMS,1\n")
    write(paper, "discounts.csv", DATED)
    write(paper, "fares.csv", f"{header}KL,AMS,1,2000-06,\nKL,AMS,2,,2000-06\n")
    [problem] = problems(paper)
    assert 'row 2, airline: "KL" repeats the fare of row 3' in problem


class TestDetail:
    @pytest.fixture
    def by_cabin(self, paper):
        write(paper, "demand.csv", "destination,cabin,trip,tickets\nAMS,economy,,10\nAMS,economy,one way,5\n")
        write(paper, "fares.csv", "airline,destination,cabin,trip,price\nKL,AMS,economy,,9\nKL,AMS,economy,one_way,5\n")
        write(paper, "discounts.csv", DATED)
        return paper

    def test_tickets_with_more_detail_are_rolled_up(self, paper):
        rows = "2000-01,kl,ams,1,10,BRU,business,one_way\n2000-01,KL,AMS,2,20,ANR,economy,\n"
        write(paper, "bsp/a.csv", f"{BSP.strip()},origin,cabin,trip\n{rows}")
        [flown] = case_of(paper).flown
        assert (flown.airline, str(flown.market), flown.tickets, flown.amount) == ("KL", "AMS", 3, 30)

    def test_tickets_with_less_detail_are_refused_once_per_column(self, by_cabin):
        write(by_cabin, "bsp/a.csv", f"{BSP}2000-01,KL,AMS,1,9\n2000-01,AF,AMS,1,9\n")
        assert [problem.split(":")[0] for problem in problems(by_cabin)] == [
            "input/bsp/a.csv, row 2, cabin",
            "input/bsp/a.csv, row 2, trip",
        ]

    def test_a_blank_trip_is_a_return(self, by_cabin):
        write(by_cabin, "bsp/a.csv", f"{BSP.strip()},cabin,trip\n2000-01,KL,AMS,1,9,Economy,\n")
        assert sorted(case_of(by_cabin).tickets_left.values()) == [5, 9]

    def test_fares_of_different_cabins_never_compete(self, by_cabin):
        write(by_cabin, "demand.csv", "destination,tickets\nAMS,10\n")
        write(by_cabin, "fares.csv", "airline,destination,cabin,price\nKL,AMS,economy,9\nAF,AMS,business,90\n")
        [problem] = problems(by_cabin)
        assert 'row 3, cabin: "business" differs from other fares in this market' in problem

    def test_a_ladder_cannot_be_finer_than_demand(self, paper):
        write(paper, "discounts.csv", "airline,cabin,from_share_pct,discount_pct\nKL,business,5,1\n")
        [problem] = problems(paper)
        assert 'row 2, cabin: "business" cannot be measured' in problem


class TestSettings:
    @pytest.mark.parametrize(
        ("lines", "expected"),
        [
            ("[policy]\nmax_airline = 2", 'policy.max_airline: is not a setting. Did you mean "max_airlines"?'),
            ("[policy]\nagency_fee = 2", "policy.agency_fee: is not a setting. It belongs under [costs]."),
            ("[polcy]\nmax_airlines = 2", 'polcy: is not a setting. Did you mean "policy"?'),
            ("[policy]\nmin_share_pct = 200", 'policy.min_share_pct: "200" must be from 0 to 100.'),
            ("[policy]\nmin_flights_per_week = -1", 'policy.min_flights_per_week: "-1" must be 0 or more.'),
            ('[policy]\nexclude = "KL"', 'policy.exclude: "KL" must be a list'),
            ('[policy]\nexclude = ["KLM"]', 'policy.exclude: "KLM" is not in the airline table. Did you mean "KL"?'),
            ("[policy]\nmin_flights_per_week = { europa = 1 }", '"europa" is not a region of the demand table'),
            ("[scenarios.a]\nadd_discount_pts = { DL = 1 }", '"DL" holds no volume ladder'),
            (
                "[scenarios.a]\nmin_carrier = 1",
                'scenarios.a.min_carrier: is not a setting. Did you mean "min_carriers"',
            ),
            ("[scenarios.base]", "is the name of the case without changes"),
            ("[policy", "is not valid TOML"),
        ],
    )
    def test_a_wrong_setting_says_how_to_mend_it(self, paper, lines, expected):
        append(paper, "tco.toml", lines)
        [problem] = problems(paper)
        assert problem.startswith("tco.toml")
        assert expected in problem

    def test_names_in_settings_match_regardless_of_case(self, paper):
        append(paper, "tco.toml", '[policy]\nexclude = ["kl "]\nmin_flights_per_week = { EUROPE = 2 }')
        policy = case_of(paper, scenario="backup_10").policy
        assert (policy.exclude, policy.min_flights_per_week, policy.min_carriers) == (("KL",), {"europe": 2}, 2)

    def test_notepad_may_add_a_byte_order_mark(self, paper):
        write(paper, "tco.toml", read(paper, "tco.toml").replace("\n", "\r\n").encode("utf-8-sig"))
        assert years(paper)[0].currency == "BEF"
