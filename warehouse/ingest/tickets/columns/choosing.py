"""Decides where an export's header is and which columns to read, or asks for the mapping that is missing."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from schemas.inputs import FARE_DETAILS, SCHEMAS, required_columns
from schemas.inputs.cells import Locale
from schemas.problems import BadInputError, Choice, Problem, nearest
from warehouse.ingest.formats import Grid, Header, find_header, place_columns
from warehouse.ingest.layout import with_sample
from warehouse.ingest.tickets.columns import titles
from warehouse.ingest.tickets.columns.contents import Contents
from warehouse.ingest.tickets.columns.recognising import Recognised, proposals, recognise
from warehouse.ingest.tickets.columns.title_words import says
from warehouse.ingest.tickets.findings import Findings, ignoring

_SHARES = ("share_pct", "amount_share_pct", "market_tickets", "market_amount")
_DATES = ("issue_date", "travel_date")
# Reading one of these mends a figure. Any other would regroup the tickets that have been published.
_CORRECTING = (
    "tickets",
    "refund_amount",
    "exchange_amount",
    "allocation_pct",
    "currency",
    "original_document",
    "booking_class",
)
# These serve a check or a later task, so a cell that cannot be read is no reason to stop.
_ASIDE = (*FARE_DETAILS, "second_surcharge", "refund_amount", "exchange_amount", "allocation_pct", "year", "children")


class Columns(NamedTuple):
    """A file that `is_ours` has the bsp table's own header. Its signs and counts are taken as they stand.

    A fault in one of the columns `aside` is a warning.
    """

    header: Header
    places: dict[str, int]
    contents: Contents
    is_ours: bool
    judged: set[str]
    aside: set[str]


def choose_columns(grid: Grid, locale: Locale) -> tuple[Grid, Columns, Findings]:
    file, settings = locale.file, locale.settings
    header = _header(grid, locale)
    grid, sample = with_sample(grid, header)
    contents = Contents(sample)
    if _is_ours(header.names) and not titles.mapped(header.titles, settings):
        known = [*SCHEMAS["bsp"].columns, *FARE_DETAILS, *_DATES, *(() if "tickets" in header.names else _SHARES)]
        places, warnings = place_columns(header, "bsp", file, known=known, required=["month"])
        aside = places.keys() & {*_ASIDE, *_DATES}
        return grid, Columns(header, places, contents, True, set(), aside), Findings(file, warnings=warnings)

    found, recognised = Findings(file), recognise(header.titles, contents, settings)
    if locale.upgraded:
        recognised = _as_published(recognised, header, contents, locale, found)
    places = recognised.places
    if missing := _missing(places, header, contents, locale):
        raise BadInputError(_questions(missing, header, contents, places, file))
    aside = places.keys() & {*_ASIDE, *(["total"] if "amount" in places else [])}
    aside |= recognised.judged & {"return_date", *(["travel_date"] if "issue_date" in places else [])}
    if twice := [at for name, at in places.items() if name not in aside and header.names.count(header.names[at]) > 1]:
        message = "is in the header twice. Keep one."
        raise BadInputError(
            Problem(file=file, row=header.row, column=header.names[at], message=message) for at in twice
        )
    found.titles = {column: title_at(header, place) for column, place in places.items()}
    for column, its in settings.columns.items():
        if "" not in its and column not in titles.mapped(header.titles, settings):
            found.warn("setting_unused", f'has no column "{its[0]}", which [input.columns] names for {column}.')
    return grid, Columns(header, places, contents, False, recognised.judged, aside), found


def title_at(header: Header, place: int) -> str:
    return " ".join(header.titles[place].split()) if place < len(header.titles) else ""


def _header(grid: Grid, locale: Locale) -> Header:
    """Only a row without figures stands in, so that a file without a header shows no traveller's name."""
    header = find_header(grid.top, titles.sought_columns(locale.settings))
    worded = [(row, cells) for row, cells in grid.top if not any(re.search(r"\d\d", cell) for cell in cells)]
    widest = max(worded, key=lambda record: sum(map(bool, record[1])), default=None)
    if widest and sum(map(bool, widest[1])) > 2 and (not header or len(header.known) < 2):
        return Header(*widest, known=())
    if not header:
        message = "has no header row. Start it with the column names, such as month, airline, destination and amount."
        raise BadInputError([Problem(file=locale.file, message=message)])
    return header


def _is_ours(names: list[str]) -> bool:
    missing = set(required_columns("bsp")) - set(names)
    if {"share_pct", "market_tickets"} <= set(names):
        missing -= {"tickets", "amount"} if "market_amount" in names else {"tickets"}
    return not missing


def _as_published(
    recognised: Recognised, header: Header, contents: Contents, locale: Locale, found: Findings
) -> Recognised:
    """An earlier release read listed titles only. If those are enough, its markets and months stay as they were."""
    listed = recognise(header.titles, contents, locale.settings, by_words=False)
    if _missing(listed.places, header, contents, locale):
        return recognised
    for column in sorted(recognised.judged):
        if column in _CORRECTING:
            listed.places[column] = recognised.places[column]
            listed.judged.add(column)
        elif column in recognised.places and not (column == "total" and "amount" in listed.places):
            choice = Choice("input.columns", column, title := title_at(header, recognised.places[column]))
            message = (
                f"is not read, as earlier runs did not read it. To read it, set {choice}; if not, {ignoring(title)}."
            )
            found.warn("unread_column", message, row=header.row, column=title)
    return listed


def _missing(places: dict[str, int], header: Header, contents: Contents, locale: Locale) -> list[str]:
    missing = [choice[0] for choice in titles.NEEDED if not places.keys() & set(choice)]
    if "tickets" not in places:
        if "share_pct" in places:
            missing += {"market_tickets"} - places.keys()
        elif (
            not missing
            and _may_hold_sums(places, header, contents)
            and "tickets" not in titles.switched_off(locale.settings)
        ):
            missing.append("tickets")
    if not places.keys() & {"amount", "total", "share_pct", "amount_share_pct"} and "amount" not in missing:
        missing.append("amount")
    return missing


def _may_hold_sums(places: dict[str, int], header: Header, contents: Contents) -> bool:
    """A month's sums would count as one ticket each. A fare or price is that of one ticket, unless a count is near."""
    if places.keys() & {*_DATES, "document"}:
        return False
    money = header.titles[places.get("amount", places.get("total", 0))]
    is_single = says(money, "fare>|price>|tarif>|preis>|prix>") and not says(money, "total|sum")
    return not is_single or bool(proposals(header.titles, contents, places, "tickets"))


def _questions(
    missing: list[str], header: Header, contents: Contents, places: dict[str, int], file: str
) -> Iterator[Problem]:
    """What only its cells speak for is proposed, and never read unasked."""
    taken, wanted = dict(places), list(missing)
    stops = sorted(proposals(header.titles, contents, taken, "origin")) if "destination" in missing else []
    if "destination" in missing and proposals(header.titles, contents, taken, "routing"):
        wanted[wanted.index("destination")] = "routing"
    elif len(stops) > 2 and "origin" not in places:
        wanted.remove("destination")
        choice = Choice(
            "input.columns", "routing", tuple(title_at(header, place) for place in stops), "they are its stops"
        )
        message = f"is missing from the header. It may be {choice}, or name origin and destination there."
        yield Problem(file=file, row=header.row, column="routing", message=message, choices=(choice,))
    elif len(stops) > 1:
        wanted[wanted.index("destination") :] = [*({"origin"} - taken.keys()), *wanted[wanted.index("destination") :]]
    for column in wanted:
        free = {title_at(header, at): at for at in range(len(header.titles)) if at not in taken.values()}
        near = (nearest(title, filter(None, free), 0.8) for title in (column, *titles.KNOWN[column]))
        likely = [*(free[title] for title in near if title), *proposals(header.titles, contents, taken, column)]
        choices = [_reading(column, header, contents, place) for place in dict.fromkeys(likely)]
        remedy = (
            f"It may be {choices[0]}." if choices else f"Name it like {Choice('input.columns', column, 'Its title')}."
        )
        if column == "tickets":
            choices.append(single := Choice("input.columns", column, "", "each row is one ticket"))
            remedy += f" {single.remedy}"
        taken |= {column: likely[0]} if likely else {}
        message = f"is missing from the header. {remedy}"
        yield Problem(file=file, row=header.row, column=column, message=message, choices=tuple(choices))


def _reading(column: str, header: Header, contents: Contents, place: int) -> Choice:
    shown = ", ".join(contents.samples(place))
    return Choice("input.columns", column, title_at(header, place), f"it holds {shown}" if shown else "")
