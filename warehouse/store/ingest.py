"""Files to cases, for real or as a rehearsal. Both take the same steps, so a rehearsal sees what a run would."""

from datetime import date
from pathlib import Path

from schemas.settings import BASE
from warehouse.reading.inputs import Inputs, read_inputs
from warehouse.store.database import transaction
from warehouse.store.files import held_extracts, load_files
from warehouse.store.years import Year, load_years
from warehouse.workspace import Workspace


def validate(workspace: Workspace) -> Inputs:
    return read_inputs(workspace, held_extracts(workspace))


def ingest(workspace: Workspace, inputs: Inputs, as_of: date | None) -> list[Year]:
    return _load(workspace.database, inputs, as_of, BASE)


def rehearse(inputs: Inputs, as_of: date | None, scenario: str = BASE) -> list[Year]:
    """Loads into memory, and writes nothing."""
    return _load(None, inputs, as_of, scenario)


def _load(database: Path | None, inputs: Inputs, as_of: date | None, scenario: str) -> list[Year]:
    with transaction(database) as db:
        load_files(db, inputs.files)
        return load_years(db, inputs, as_of, scenario)
