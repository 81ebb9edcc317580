"""A workspace around nothing but files of tickets: the empty one, with its settings read off them."""

import re
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

import polars as pl

from schemas.inputs import NO_TICKETS
from schemas.problems import BadInputError, Problem
from schemas.settings import SETTINGS_FILE, parse_settings
from warehouse.ingest import read_extracts
from warehouse.ingest.formats import read_bytes
from warehouse.samples.files import sample_files, write_files
from warehouse.workspace import Workspace

_IF_UNSTATED = "EUR"
_TO_READ_SIGNS_BY = 'currency = "USD"\nyear_start = "2000-01"'  # so that a bare $ is read, and as US dollars


class Start(NamedTuple):
    """Each is None if the files do not say."""

    currency: str | None
    year: int | None


def write_from_history(exports: Sequence[Path], workspace: Workspace, *, excel: bool, currency: str | None) -> Start:
    """Files that cannot be read yet are copied all the same, as their settings belong in the new `tco.toml`."""
    files = sample_files("excel" if excel else "empty")
    for path in exports:
        if (copy := Path("input/bsp", path.name)) in files:
            raise BadInputError([Problem(file=str(path), message="has the name of another file. Rename one.")])
        files[copy] = read_bytes(path, str(path))
    rows = pl.concat([NO_TICKETS, *map(_tickets, exports)], rechunk=False).filter(pl.col("left_out").is_null())
    years = rows["month"].dt.year()
    start = Start(
        currency=currency or next(iter(sorted(rows["currency"].drop_nulls().mode())), None),
        year=min(years.filter(years >= 1950).unique(), default=None),
    )
    text = files[Path(SETTINGS_FILE)].decode()
    text = re.sub('(?m)^currency = "..."', f'currency = "{start.currency or _IF_UNSTATED}"', text)
    text = re.sub(r'(?m)^year_start = "\d+', f'year_start = "{start.year or date.today().year}', text)
    write_files(files | {Path(SETTINGS_FILE): text.replace("# from_history", "from_history").encode()}, workspace)
    return start


def _tickets(path: Path) -> pl.DataFrame:
    """Either order of day and month gives the year."""
    try:
        settings = parse_settings(f'{_TO_READ_SIGNS_BY}\n[input]\ndate_order = "day_first"')
        return pl.concat(file.rows for file in read_extracts(path, path.name, settings))
    except BadInputError:
        return NO_TICKETS
