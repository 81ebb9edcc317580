"""Decides where an export's header is and which columns to read, or proposes the mapping that is missing."""

import re
from typing import NamedTuple

from schemas.inputs import SCHEMAS, required_columns
from schemas.inputs.cells import Locale
from schemas.problems import BadInputError, Problem, nearest, toml_line
from warehouse.ingest.formats import Grid, Header, find_header, place_columns
from warehouse.ingest.tickets import titles
from warehouse.ingest.tickets.findings import Findings
from warehouse.ingest.tickets.guessing import guess_columns

_SHARES = ("share_pct", "amount_share_pct", "market_tickets", "market_amount")


class Columns(NamedTuple):
    """A file that `is_ours` has the bsp table's own header. Its signs and counts are taken as they stand."""

    header: Header
    places: dict[str, int]
    is_ours: bool


def choose_columns(grid: Grid, locale: Locale) -> tuple[Columns, Findings]:
    file, settings = locale.file, locale.settings
    header = find_header(grid.top, titles.sought_columns(settings))
    if header and _is_ours(header.names) and not titles.mapped(header.titles, settings):
        shares = () if "tickets" in header.names else _SHARES
        known = [*SCHEMAS["bsp"].columns, *shares]
        places, warnings = place_columns(header, "bsp", file, known=known, required=["month"])
        return Columns(header, places, is_ours=True), Findings(file, warnings=warnings)

    places = titles.recognise(header.titles, settings) if header else {}
    if not header or _missing(places):
        raise BadInputError(_incomplete(grid, header, locale))
    if twice := [place for place in places.values() if header.names.count(header.names[place]) > 1]:
        message = "is in the header twice. Keep one."
        raise BadInputError(
            Problem(file=file, row=header.row, column=header.names[at], message=message) for at in twice
        )
    found = Findings(file, titles={column: " ".join(header.titles[place].split()) for column, place in places.items()})
    for column, its in settings.columns.items():
        if "" not in its and column not in titles.mapped(header.titles, settings):
            found.warn("setting_unused", f'has no column "{its[0]}", which [input.columns] names for {column}.')
    return Columns(header, places, is_ours=False), found


def _is_ours(names: list[str]) -> bool:
    missing = set(required_columns("bsp")) - set(names)
    if {"share_pct", "market_tickets"} <= set(names):
        missing -= {"tickets", "amount"} if "market_amount" in names else {"tickets"}
    return not missing


def _missing(places: dict[str, int]) -> list[str]:
    missing = [choice[0] for choice in titles.NEEDED if not places.keys() & set(choice)]
    if "tickets" not in places:
        if "share_pct" in places:
            missing += {"market_tickets"} - places.keys()
        elif "month" in places and not places.keys() & {"issue_date", "travel_date", "document"}:
            missing.append("tickets")  # a month's sums would otherwise count as one ticket each
    if not places.keys() & {"amount", "total", "share_pct", "amount_share_pct"} and "amount" not in missing:
        missing.append("amount")
    return missing


def _incomplete(grid: Grid, header: Header | None, locale: Locale) -> list[Problem]:
    """Quotes only a row that has no figures in it, so that a file without a header shows no traveller's name."""
    worded = [(row, cells) for row, cells in grid.top if not any(re.search(r"\d\d", cell) for cell in cells)]
    widest = max(worded, key=lambda record: sum(map(bool, record[1])), default=None)
    if widest and sum(map(bool, widest[1])) > 2 and (not header or len(header.known) < 2):
        header = Header(*widest, known=())
    if not header:
        message = "has no header row. Start it with the column names, such as month, airline, destination and amount."
        return [Problem(file=locale.file, message=message)]

    places = titles.recognise(header.titles, locale.settings)
    free = {place: title.strip() for place, title in enumerate(header.titles) if place not in places.values()}
    guessed = guess_columns(header, grid.top[header.row :], places)
    problems = []
    for column in _missing(places):
        near = (nearest(title, filter(None, free.values()), 0.8) for title in (column, *titles.KNOWN[column]))
        title = next(filter(None, near), None) or guessed.get(column)
        if column == "destination" and not title and "routing" in guessed:
            column, title = "routing", guessed["routing"]
        if title and title in guessed.values():
            guessed = {other: its for other, its in guessed.items() if its != title}
        remedy = "It may be" if title else "Name it like"
        message = (
            f"is missing from the header. {remedy} {toml_line(column, title or 'Its title')} under [input.columns]."
        )
        problems.append(Problem(file=locale.file, row=header.row, column=column, message=message))
    named = {problem.column for problem in problems}
    if others := [toml_line(column, title) for column, title in guessed.items() if column not in named]:
        message = f"seems to have further columns for [input.columns] in tco.toml: {'; '.join(others)}."
        problems.append(Problem(file=locale.file, row=header.row, message=message))
    return problems
