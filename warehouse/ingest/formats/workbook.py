"""Which sheets of a workbook hold a table."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from schemas.inputs.cells import read_months
from schemas.problems import BadInputError, Problem
from warehouse.ingest.formats import limits
from warehouse.ingest.formats.grid import TOP_ROWS, Grid, Record, grid_of
from warehouse.ingest.formats.header import Sought, column_name, find_header
from warehouse.ingest.formats.parts import harmless_name
from warehouse.ingest.formats.sheet import Extent, Sheet, records_of

_FEWEST_COLUMNS = 4


def grids_in(sheets: list[Sheet], sought: Sought, file: str) -> list[Grid]:
    """The sheet named after the table, or else all that have its columns, or else the one that comes closest."""
    limits.refuse_parts(len(sheets), file)
    extent = Extent(file)
    named = [sheet for sheet in sheets if column_name(sheet.name) == sought.table]
    if named and sought.table != "bsp":  # tickets on a second sheet must not go unseen
        sheets = named

    whole: dict[int, Grid] = {}
    known, tops, titles = [], [], []
    for place, sheet in enumerate(sheets):
        records = records_of(sheet, extent, adds_up=sought.adds_up)
        header = find_header(top := list(islice(records, TOP_ROWS)), sought)
        if sheets is named or (header and sought.is_complete(header.known)):
            whole[place] = grid_of(list(chain(top, records)))
        known.append(len(header.known) if header else 0)
        tops.append(top)
        titles.append({*header.names} - {""} if header else set())
    if not whole and sought.table == "bsp":
        dated = {place: _with_its_month(sheet, extent, sought) for place, sheet in enumerate(sheets)}
        whole = {place: grid for place, grid in dated.items() if grid}
    if not whole:
        closest, extent = known.index(max(known)), Extent(file)
        # The cells may yet show what the titles do not, and then do so on each sheet with those titles.
        alike = [place for place, its in enumerate(titles) if its and its == titles[closest] and sought.table == "bsp"]
        for place in alike or [closest]:
            whole[place] = grid_of(list(records_of(sheets[place], extent, adds_up=sought.adds_up)))

    # A long export runs on over further sheets, which may have no header.
    widths = {width for place in whole for width in _widths(tops[place]) if width >= _FEWEST_COLUMNS}
    others = [
        harmless_name(sheet.name, place + 1)
        for place, sheet in enumerate(sheets)
        if place not in whole and (known[place] > 1 or max(_widths(tops[place]), default=0) in widths)
    ]
    grids = [
        replace(
            grid,
            sheet=sheets[place].name,
            label=harmless_name(sheets[place].name, place + 1),
            other_sheets=its,
            struck_rows=sheets[place].struck,
        )
        for (place, grid), its in zip(whole.items(), [others, *[[]] * len(whole)], strict=False)
    ]
    if named and len(grids) > 1:  # beside the table's own sheet, another is more likely a copy than a sequel
        raise several_sheets(grids, sought, file)
    return grids


def _with_its_month(sheet: Sheet, extent: Extent, sought: Sought) -> Grid | None:
    """A sheet that is named after its month may have no dates. Its rows then get a column with that name."""
    if not read_months([sheet.name], "month", [])[0]:
        return None
    records = list(records_of(sheet, extent, adds_up=sought.adds_up))
    if not (header := find_header(records, sought)) or not sought.is_complete({*header.known, "month"}):
        return None
    cell = {row: sheet.name for row, cells in records[header.row :] if sum(map(bool, cells)) > 2} | {
        header.row: "Month"
    }
    return grid_of([(row, [cell.get(row, ""), *cells]) for row, cells in records])


def several_sheets(grids: list[Grid], sought: Sought, file: str) -> BadInputError:
    names = " and ".join(f'"{grid.label}"' for grid in grids)
    message = f"has the columns of {sought.table} on the sheets {names}. Give each a file of its own."
    return BadInputError([Problem(file=file, message=message)])


def _widths(top: list[Record]) -> Iterator[int]:
    return (sum(map(bool, cells)) for _, cells in top)
