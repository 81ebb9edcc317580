import re
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from schemas.inputs.cells import Locale
from schemas.problems import BadInputError
from schemas.settings import InputSettings
from tests.warehouse.ingest.tickets.hot_files import CARD, NAME, flight, hot_file, transaction
from tests.warehouse.ledger.ledgers import bought, outcomes, warnings, whole_warehouse
from tests.workspaces import problems, run_without_prefect, write
from warehouse.ingest.tickets import read_parts
from warehouse.ingest.tickets.hot.records import records_of

HABITS = Locale(file="hot", currency="EUR", settings=InputSettings())
TO_AUSTIN = flight("BRU", "AMS", "01FEB26"), flight("AMS", "AUS", "01FEB26", "J"), flight("AUS", "BRU", "08FEB26")
JANUARY = hot_file(
    transaction("TKTT", "0741000000001", 302_45, *TO_AUSTIN),
    transaction("TKTT", "0741000000002", 500_00, *TO_AUSTIN),
    transaction("TKTT", "0741000000003", 40_00, ("BKS46", {41: "0741000000001"}), *TO_AUSTIN),
    transaction("TKTT", "0821000000004", 90_00, flight("BRU", "MAD", "03FEB26", cabin="Y")),
    transaction("EMDA", "0748000000001", 30_00, TO_AUSTIN[0]),
    transaction("TASF", "9540000000001", 25_00),
)


@pytest.fixture
def agency(bare):
    write(bare, "airlines.csv", "airline,prefix\nKL,74\nSN,082\n")
    write(bare, "bsp/BE.hot.260131", JANUARY)
    return bare


def read(text):
    return read_parts(text if isinstance(text, bytes) else text.encode(), ".txt", HABITS)[0].found.rows


def test_sales_and_exchanges_count_at_their_fares_and_fees_do_not(agency):
    assert bought(agency, "airline", "destination", "cabin", "trip") == {
        ("KL", "AUS", "business", "return"): (2, Decimal("842.45")),
        ("SN", "MAD", "economy", "one_way"): (1, 90),
    }
    assert outcomes(agency) == {"kept": (4, Decimal("932.45")), "fee": (2, 55)}
    assert "for 3 tickets" in warnings(agency)["cabin_guessed"]


@pytest.mark.parametrize(
    ("code", "cents", "coupons", "left"),
    [
        ("RFND", -500_00, "1230", (1, "342.45")),
        ("RFND", -200_00, "0030", (2, "642.45")),
        ("CANX", 0, "", (1, "342.45")),
    ],
)
def test_a_later_file_reverses_a_sale(agency, code, cents, coupons, left):
    link = [("BKS45", {26: "0741000000002", 60: coupons})] if coupons else []
    write(agency, "bsp/later.txt", hot_file(transaction(code, "0741000000002", cents, *link, issued="260203")))
    assert bought(agency)["KL", "AUS"] == (left[0], Decimal(left[1]))


def test_each_currency_has_its_decimals_and_its_rate(agency):
    write(agency, "bsp/yen.txt", hot_file(transaction("TKTT", "1311000000001", 50_000, *TO_AUSTIN, currency="JPY0")))
    write(agency, "rates.csv", "month,currency,rate\n2026-01,JPY,0.006\n")
    assert bought(agency)["JL", "AUS"] == (1, 300)


def test_prefixes_are_looked_up_and_an_unknown_one_must_be_in_the_airline_table(agency):
    with_prefixes = bought(agency)
    write(agency, "airlines.csv", "airline\nKL\nSN\nAlder\n")
    assert bought(agency) == with_prefixes
    write(agency, "bsp/alder.txt", hot_file(transaction("TKTT", "0191000000001", 50_000, *TO_AUSTIN)))
    assert '"019" is an accounting prefix' in problems(agency)[0]


@pytest.mark.parametrize(
    "saved",
    [re.sub(" +\n", "\r\n", JANUARY), JANUARY.replace("\n", ""), JANUARY.encode("utf-16"), f"\ufeff{JANUARY}\n\n\x1a"],
    ids=["stripped", "one line", "utf-16", "marks"],
)
def test_however_it_was_saved_it_reads_the_same(saved):
    assert read(saved).equals(read(JANUARY))


def test_a_file_without_transactions_is_legal():
    assert read(hot_file()).is_empty()


def test_a_file_cut_off_anywhere_is_refused_whole():
    for end in range(137, len(JANUARY) - 2, 61):
        with pytest.raises(BadInputError, match="none of it was read"):
            read(JANUARY[:end])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("BKS00000005", "BKS00000006", "is record 6, but follows record 4"),
        ("008074", "007074", "a transaction of 7 records, but it has 8"),
        ("0000003326I", "0000003327I", "gives a total of EUR 1,086.19, but the documents add up to 1,086.29"),
        ("AGE230", "AGE220", "revision 22.0"),
    ],
)
def test_a_file_must_agree_with_itself(old, new, message):
    with pytest.raises(BadInputError, match=message):
        read(JANUARY.replace(old, new, 1))


@settings(max_examples=300)
@given(
    place=st.integers(0, len(JANUARY)),
    cut=st.integers(0, 200),
    junk=st.binary(max_size=4) | st.text("09{}AR \n", max_size=4).map(str.encode),
    same_length=st.booleans(),
)
def test_damage_gives_a_message_that_quotes_no_traveller(place, cut, junk, same_length):
    data = JANUARY.encode()
    try:
        rows, said = read(data[:place] + junk + data[place + (len(junk) if same_length else cut) :]).height, ""
    except BadInputError as error:
        rows, said = 0, str(error)
    assert rows == 6 or said.startswith("hot")
    assert NAME not in said
    assert CARD not in said


def test_names_and_cards_are_not_stored(agency):
    run_without_prefect(agency)
    stored = whole_warehouse(agency)
    assert "0741000000001" in stored
    assert NAME not in stored
    assert CARD not in stored


def test_the_real_excerpt_has_our_offsets_and_fails_its_counters(shared):
    data = (shared / "data/hot/rev23-excerpt.txt").read_bytes()
    records = {record.type: record for record in reversed([*records_of(data, "hot")])}
    assert records["BKS24"].text(72, 4) == "TKTT"
    assert records["BKS30"].money(120, 11) >= records["BKS30"].money(41, 11) > 0
    with pytest.raises(BadInputError, match="none of it was read"):
        read(data)


def test_an_older_revision_is_refused_by_name(shared):
    with pytest.raises(BadInputError, match=r"revision 20\.3"):
        read((shared / "data/hot/rev20.3-header.txt").read_bytes())
