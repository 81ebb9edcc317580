"""The names that runs have published."""

import json

import polars as pl

from warehouse.ledger import PublishedNames
from warehouse.store.database import frame, reading
from warehouse.workspace import Workspace

# An airline or a place of last year alone is among the estimates.
_NAMES = """
    select distinct settings, airline, origin, destination
    from (select distinct run_id, settings from runs)
    join (
        select run_id, airline, origin, destination from run_actuals
        union select run_id, airline, origin, destination from run_estimates
    ) using (run_id)
"""


def published_names(workspace: Workspace) -> PublishedNames:
    with reading(workspace.database) as db:
        if db is None:
            return PublishedNames()
        rows = frame(db, _NAMES)
    merging = [each for each in rows["settings"].unique() if json.loads(each).get("input", {}).get("cities")]
    had_cities = pl.col("settings").is_in(merging)
    places, cities = (_names(rows.filter(its), "origin", "destination") for its in (~had_cities, had_cities))
    return PublishedNames(_names(rows, "airline"), places, cities)


def _names(rows: pl.DataFrame, *columns: str) -> frozenset[str]:
    return frozenset(name for column in columns for name in rows[column].unique() if name)
