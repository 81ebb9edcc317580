"""A workspace around nothing but files of tickets: the empty one, with its settings read off them."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path

import polars as pl

from schemas.inputs import IS_KEPT, NO_TICKETS
from schemas.problems import BadInputError, Choice, Problem
from schemas.settings import SETTINGS_FILE, Settings, parse_settings
from warehouse.ingest import list_inputs, read_extracts
from warehouse.ingest.formats import read_bytes
from warehouse.reference import currency_of_country, find_place
from warehouse.samples.files import sample_files, write_files
from warehouse.samples.settings_file import set_in, settings_text
from warehouse.workspace import Workspace

_MEANS = {"currency": "of every amount in the workspace", "year_start": "the first month of the first contract year"}


def write_from_history(exports: Sequence[Path], workspace: Workspace, *, excel: bool, currency: str | None) -> None:
    """Files that cannot be read yet are copied all the same. A workspace that has them all keeps its settings."""
    copies: dict[Path, bytes] = {}
    for path in exports:
        if (copy := Path("input/bsp", path.name)) in copies or copy in sample_files("empty"):
            raise BadInputError([Problem(file=str(path), message="has the name of another file. Rename one.")])
        copies[copy] = read_bytes(path, str(path))
    if workspace.settings.is_file() and all((workspace.root / copy).is_file() for copy in copies):
        _refuse_newer(exports, workspace)
    else:
        files = sample_files("excel" if excel else "empty")
        files[Path(SETTINGS_FILE)] = files[Path(SETTINGS_FILE)].replace(b"# from_history", b"from_history")
        write_files(files | copies, workspace)
        for key, guess in (("currency", "EUR"), ("year_start", f"{date.today().year}-01")):
            _guess(key, guess, workspace)
    if currency and _is_a_guess("currency", workspace):
        state_currency(workspace, currency)
    elif currency and currency != parse_settings(settings_text(workspace)).currency:
        raise BadInputError(
            [Problem(file=SETTINGS_FILE, column="currency", message=f"is not {currency}. Change it there.")]
        )


def state_currency(workspace: Workspace, code: str) -> None:
    set_in(workspace, Choice("", "currency", code), _MEANS["currency"])


def settle_start(workspace: Workspace) -> str | None:
    """Reads the currency and the first year off the tickets, if they are still guesses.

    Returns the likeliest currency if the tickets show none.
    """
    if not (guesses := [key for key in _MEANS if _is_a_guess(key, workspace)]):
        return None
    settings = parse_settings(settings_text(workspace))
    rows = pl.concat([NO_TICKETS, *_tickets(workspace, settings, "currency" in guesses)], rechunk=False).filter(IS_KEPT)
    years = rows["month"].dt.year()
    shown = {
        "currency": min(rows["currency"].drop_nulls().mode().cast(pl.String), default=None),
        "year_start": min((f"{year}-01" for year in years.filter(years >= 1950).unique()), default=None),
    }
    for key in guesses:
        if value := shown[key]:
            _guess(key, value, workspace)
    return (_currency_at_home(rows) or settings.currency) if "currency" in guesses and not shown["currency"] else None


def confirm_start(workspace: Workspace, settings: Settings, *, has_currency: bool) -> None:
    """Until the files read without a problem, an answer may still change what they show."""
    values = {"year_start": f"{settings.year_start:%Y-%m}"} | ({"currency": settings.currency} if has_currency else {})
    for key, value in values.items():
        if _is_a_guess(key, workspace):
            set_in(workspace, Choice("", key, value), _MEANS[key])


def _refuse_newer(exports: Sequence[Path], workspace: Workspace) -> None:
    """The copy may have been mended, and is never overwritten."""
    for path in exports:
        copy = workspace.bsp / path.name
        if path.stat().st_mtime_ns > copy.stat().st_mtime_ns and path.read_bytes() != copy.read_bytes():
            message = f"has changed since it was copied. Copy it over {copy}, or choose a new folder."
            raise BadInputError([Problem(file=str(path), message=message)])


def _guess(key: str, value: str, workspace: Workspace) -> None:
    set_in(workspace, Choice("", key, value), f"{value} is a guess")


def _is_a_guess(key: str, workspace: Workspace) -> bool:
    """Until the user changes the value or its comment."""
    return bool(re.search(rf'(?m)^{key} = "(.+)" +# \1 is a guess', settings_text(workspace)))


def _tickets(workspace: Workspace, settings: Settings, lacks_currency: bool) -> Iterator[pl.DataFrame]:
    """Either order of day and month gives the year, and a bare $ is most likely the US dollar."""
    order = settings.input.model_copy(update={"date_order": settings.input.date_order or "day_first"})
    settings = settings.model_copy(update={"input": order, "currency": "USD" if lacks_currency else settings.currency})
    for table, path, name in list_inputs(workspace).tables:
        with suppress(BadInputError):
            yield from (file.rows for file in (read_extracts(path, name, settings) if table == "bsp" else ()))


def _currency_at_home(rows: pl.DataFrame) -> str | None:
    home = min(rows["origin"].drop_nulls().mode().cast(pl.String), default=None)
    place = find_place(home) if home else None
    return currency_of_country(place.country) if place else None
