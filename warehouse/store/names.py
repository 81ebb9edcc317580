"""The names that runs have published."""

from warehouse.ledger import PublishedNames
from warehouse.store.database import frame, reading
from warehouse.workspace import Workspace


def published_names(workspace: Workspace) -> PublishedNames:
    with reading(workspace.database) as db:
        if db is None:
            return PublishedNames()
        rows = frame(db, "select distinct airline, origin, destination from run_actuals")
    return PublishedNames(frozenset(rows["airline"]), frozenset({*rows["origin"], *rows["destination"]}))
