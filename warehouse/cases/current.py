"""Files to cases, in a warehouse in memory. The one on disk changes only when a run publishes."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from schemas.settings import BASE
from tco_model.data import start_of_year
from warehouse.cases.scenarios import what_if
from warehouse.cases.years import Year, load_year, resolve_as_of
from warehouse.store import Connection, insert, load_files, transaction
from warehouse.validate import Inputs


@contextmanager
def in_memory(inputs: Inputs) -> Iterator[Connection]:
    with transaction(None) as db:
        load_files(db, inputs.terms)
        for table, rows in (("bought", inputs.ledger.bought), ("sales", inputs.ledger.sales)):
            db.execute(f"create temporary table {table} as from bsp limit 0")
            insert(db, table, rows)
        yield db


def current_year(inputs: Inputs, as_of: date | None, scenario: str = BASE) -> Year:
    """The contract year that holds the as-of month."""
    with in_memory(inputs) as db:
        as_of = resolve_as_of(db, inputs.settings, as_of)
        year = load_year(db, inputs, start_of_year(as_of, inputs.settings.year_start), as_of)
    return what_if(year, inputs, scenario)
