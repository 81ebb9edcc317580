"""A name is resolved once, for every table, rule and year."""

from tests.workspaces import BSP, append, case_of, write


def test_a_rule_finds_an_airline_that_only_the_tickets_name_however_it_is_spelled(bare):
    write(bare, "bsp/a.csv", f"{BSP}2026-01,Alder,LON,20,1000\n2026-01,Birch,LON,20,2000\n")
    append(bare, "tco.toml", '[policy]\nexclude = ["ALDER"]')
    assert case_of(bare).policy.exclude == ("Alder",)


def test_a_name_keeps_its_first_spelling_in_every_year(small):
    write(small, "bsp/a.csv", f"{BSP}2000-01,Alder,lon,1,90\n2001-01,ALDER,Lon,1,90\n")
    for as_of in ("2000-02", "2001-02"):
        assert [(row.airline, row.market.destination) for row in case_of(small, as_of).flown] == [("Alder", "LON")]
