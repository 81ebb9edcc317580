"""Markets that are no routes, and airlines that are no one airline."""

import re
from collections.abc import Iterator

import polars as pl

from schemas.inputs import match_key
from schemas.problems import Choice, Problem
from tco_model import Market
from tco_model.data import first_few
from warehouse.reference import airline_code, find_place
from warehouse.validate import Inputs

_PLACEHOLDER = r"(?i)#?(null|none|unknown|n/?a|tb[acd]|other|various|misc|blank|\(blank\))|#\w+[!?]|[\W\d]+"
_AREAS = ("country", "continent", "region")


def is_no_route(market: Market) -> bool:
    """Its tickets go to different places, so their prices say nothing about their airlines'."""
    ends = [end for end in (market.origin, market.destination) if end]
    return any(map(_is_no_place, ends)) or match_key(market.origin or "") == match_key(market.destination)


def odd_markets(bought: pl.DataFrame, inputs: Inputs) -> Iterator[Problem]:
    """What the user's own tables and aliases name is meant as it stands."""
    own = {
        match_key(name) for name in (*_named(inputs, "origin", "destination"), *inputs.settings.input.places.values())
    }
    places = {
        place
        for end in ("origin", "destination")
        if end in inputs.detail
        for place in bought[end].drop_nulls().unique()
    }
    strangers = {place for place in places if match_key(place) not in own}
    unsaved = " No estimated fare differs there, so none shows a saving." * inputs.settings.estimates.from_history

    if areas := sorted(filter(_is_no_place, strangers)):
        message = f"No airport or city is known as {first_few(areas, 20, ', ')}, so their markets mix different routes."
        yield from _about(
            bought.filter(_at(areas)),
            "unknown_place",
            f"{message}{unsaved} Rename them under [input.places], or name another column.",
        )
    codes = {place for place in places if re.fullmatch("[A-Za-z]{3}", place)}
    unknown = sorted(
        place
        for place in strangers - {*areas}
        if not (found := find_place(place)) or (place in codes and not found.is_open)
    )
    # A small town's name may well be unknown, but hardly among codes, and not most of them.
    if unknown and (2 * len(codes) > len(places) or 2 * len(unknown) > len(places)):
        message = (
            f"No open airport is known as {first_few(unknown, 20, ', ')}. Each is a market of its own, "
            "unless [input.places] renames it."
        )
        yield from _about(bought.filter(_at(unknown)), "unknown_place", message)
    circles = bought.filter(pl.col("origin") == pl.col("destination"), ~pl.col("destination").is_in(areas))
    names = first_few(sorted(circles["origin"].unique()), 5, ", ")
    message = (
        f"Trips from {names} end where they start.{unsaved} Name the column that has where they went as "
        "true_destination under [input.columns]."
    )
    yield from _about(circles, "no_route", message)


def no_origin(bought: pl.DataFrame, inputs: Inputs) -> Iterator[Problem]:
    """An extract in our own columns has the markets that its author chose."""
    settings = inputs.settings
    if (
        settings.estimates.from_history
        and not inputs.tables["demand"].height
        and "origin" not in settings.input.columns
    ):
        exports = [file.file for file in inputs.extracts if file.titles]
        same = Choice("input.columns", "origin", "")
        way_out = "" if bought["origin"].is_not_null().any() else f" If all start in one place, set {same}."
        message = (
            "No origin is read, so trips from different places count as one market, and a short one may seem to "
            f"undercut a long one. Name its column as origin under [input.columns].{way_out}"
        )
        yield from _about(
            bought.filter(pl.col("origin").is_null(), pl.col("file").is_in(exports)), "no_origin", message
        )


def odd_airlines(bought: pl.DataFrame, inputs: Inputs) -> Iterator[Problem]:
    def is_odd(name: str) -> bool:
        flight, parts = re.fullmatch(r"(\w\w) ?\d{2,4}", name), re.split(r" *[/,;+] *", name)
        return bool(
            airline_code(flight[1])
            if flight and not name.isdigit()
            else len(parts) > 1 and all(map(airline_code, parts))
        )

    if odd := sorted(filter(is_odd, set(bought["airline"].unique()) - _named(inputs, "airline"))):
        message = (
            f"{first_few(odd, 5, ', ')} may be flights or several airlines, and each counts as an airline of its own. "
            "Rename them under [input.airlines]."
        )
        yield from _about(bought.filter(pl.col("airline").is_in(odd)), "several_airlines", message)


def _is_no_place(place: str) -> bool:
    return bool(re.fullmatch(_PLACEHOLDER, place)) or (
        (found := find_place(place)) is not None and found.kind in _AREAS
    )


def _named(inputs: Inputs, *columns: str) -> set[str]:
    tables = (inputs.tables[name] for name in ("airlines", "demand", "fares"))
    return {
        name for rows in tables for column in columns if column in rows.columns for name in rows[column].drop_nulls()
    }


def _at(places: list[str]) -> pl.Expr:
    return pl.any_horizontal(pl.col("origin", "destination").is_in(places))


def _about(rows: pl.DataFrame, kind: str, message: str) -> Iterator[Problem]:
    if rows.height:
        file, row = rows.select("file", "row").row(0)
        yield Problem(
            file=file, row=row, kind=kind, message=message, at_stake=rows.select(pl.col("amount").abs().sum()).item()
        )
