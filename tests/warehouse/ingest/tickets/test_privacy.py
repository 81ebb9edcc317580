"""No traveller's name or card gets into the warehouse or a message, whatever form the file has."""

import pytest

from tests.warehouse.ledger.ledgers import export, trips, whole_warehouse
from tests.workspaces import problems, run_without_prefect

OWN = "month,airline,destination,tickets,amount,document\n"
AGENCYS = "Month,Carrier,To,Qty,Fare,Ticket No\n"
CARD = "4111111111111111"


@pytest.mark.parametrize("header", [OWN, AGENCYS])
@pytest.mark.parametrize(
    "cell", ["DOE/JANE MRS", "DOE/JANE", "Mrs Jane Doe", "DOE JANE MRS", "Jane Doe", "jane@doe.example", CARD]
)
def test_a_name_or_card_in_a_place_is_refused_and_not_shown(bare, header, cell):
    export(bare, "2026-01,KL,LON,1,100,", f"2026-01,KL,{cell},1,100,", header=header)
    [problem] = problems(bare)
    assert "row 3" in problem
    assert not any(secret in problem.casefold() for secret in ("jane", "4111"))


@pytest.mark.parametrize("header", [OWN, AGENCYS])
def test_a_card_in_the_amount_is_one_problem_that_shows_no_digits(bare, header):
    export(bare, "2026-01,KL,LON,1,100,", f"2026-01,KL,LON,1,{CARD},", header=header)
    [problem] = problems(bare)
    assert "4111" not in problem


@pytest.mark.parametrize("header", [OWN, AGENCYS])
def test_a_card_in_the_ticket_number_or_a_name_in_the_tour_code_is_not_stored(bare, header):
    export(bare, "2026-01,KL,LON,1,100,378282246310005,DOE/JANE MRS", header=header.replace("\n", ",tour_code\n"))
    run_without_prefect(bare)
    assert not any(secret in whole_warehouse(bare) for secret in ("378282", "JANE"))


def test_a_companys_own_long_references_still_tell_repeats(bare):
    rows = [f"2026-01,KL,LON,1,100,20260115000000{number:02}" for number in range(20)]
    export(bare, *rows, *rows, header=OWN)
    assert trips(bare) == {"KL None-LON": (20, 2000)}


def test_free_text_gives_its_airports_or_an_error_that_does_not_quote_it(bare):
    row = '2026-01-15,G3,"Passageiros: FULANO DE TAL (000), Voo: 1000 - {} - 16/01/2026;",500'.format
    export(bare, row("BSB/FOR"), header="Date,Airline,Routing,Fare\n")
    assert trips(bare) == {"G3 BSB-FOR ow": (1, 500)}
    export(bare, row("a definir"), header="Date,Airline,Routing,Fare\n")
    [problem] = problems(bare)
    assert problem.startswith("input/bsp/export.csv, row 2, Routing: is no list of places.")
