"""Seeded properties of reading large or damaged exports."""

from hypothesis import given, settings
from hypothesis import strategies as st

from schemas.inputs.cells import Locale
from schemas.problems import BadInputError
from schemas.settings import InputSettings
from warehouse.ingest.formats import delimited
from warehouse.ingest.tickets import read_parts

HABITS = Locale(file="export.csv", currency="EUR", settings=InputSettings())
EXPORT = b"""Ticket No,Issue Date,Type,Carrier,Routing,Class,Qty,Total Fare,Tax,Coupon
0741234567890,15/01/2026,Sale,KL,BRU/AMS/AUS/BRU,Business,1,"1,234.50",100,1
0741234567890,16/01/2026,Refund,KL,,,1,-200.00,0,1
0821234567891,17JAN26,Exchange,SN,BRU-MAD,Y,1,USD 20,,1
Total,,,,,,,1054.50,,
"""


@settings(max_examples=120)
@given(
    place=st.integers(0, len(EXPORT)),
    cut=st.integers(0, 12),
    junk=st.binary(max_size=4) | st.text('",;\n.-/e9$', max_size=6).map(str.encode),
)
def test_a_damaged_export_gives_a_message_and_never_a_crash(place, cut, junk):
    try:
        found = read_parts(EXPORT[:place] + junk + EXPORT[place + cut :], ".csv", HABITS)[0].found.errors
    except BadInputError as error:
        found = error.problems
    assert all(problem.file == "export.csv" for problem in found)


@settings(max_examples=500)
@given(
    st.lists(st.lists(st.sampled_from(["", "a", " a", '"a"', '"a,b"', '""', '"', 'a"', "\t"]), max_size=4), max_size=5)
)
def test_the_quick_way_through_plain_lines_agrees_with_pythons_reader(rows):
    block = "".join(f"{','.join(row)}\n" for row in [["x", "y", "z"], *rows])
    if (quick := delimited._plain_cells(block, ",")) is not None:
        slow = [cells for _, cells in delimited._records(iter(block.splitlines(keepends=True)), ",", "file", 1)]
        assert [[(cell or "").strip() for cell in row] for row in quick.rows()] == [
            [cell.strip() for cell in row + [""] * (3 - len(row))] for row in slow
        ]
