"""Reads and validates a workspace. Writes nothing."""

from dataclasses import replace

from schemas.inputs import REQUIRED_TERMS
from schemas.inputs.checks import check_tables, settings_references
from schemas.problems import ERROR, QUESTION, BadInputError, Problem
from schemas.settings import SETTINGS_FILE, Settings, parse_settings
from tco_model.data import parse_month
from tco_model.optimize.backends import Backend
from warehouse.ingest import OR_ESTIMATE, list_inputs, read_extracts, read_table
from warehouse.ingest.formats import decode, read_bytes
from warehouse.ledger import clashes, draw_up, extracts_in_force, lookalikes
from warehouse.store import held_extracts, is_upgraded, published_names
from warehouse.validate.inputs import Inputs, terms_in
from warehouse.validate.proposals import read_proposals, with_proposed
from warehouse.validate.stakes import with_stakes
from warehouse.validate.whole import nothing_to_plan, question_signs, question_year_start
from warehouse.workspace import Workspace

# Stands in for settings that cannot be read, so that the tables' problems are listed in the same go.
_ANY_SETTINGS = Settings.model_construct(currency="", year_start=parse_month("2999-01"))


def validate(workspace: Workspace, backend: Backend | None = None) -> Inputs:
    """Raises `BadInputError` with every problem. `backend` overrides that of the settings."""
    held, upgraded = held_extracts(workspace), is_upgraded(workspace)
    settings_text, settings, errors = _read_settings(workspace)
    required = () if settings.estimates.from_history or settings is _ANY_SETTINGS else REQUIRED_TERMS
    listing = list_inputs(workspace, required)
    errors += listing.errors
    files, unread = [], set(listing.unread)
    if settings is _ANY_SETTINGS:  # they may ask for estimates
        unread |= {*REQUIRED_TERMS} - {source.table for source in listing.tables}
    for table, path, name in listing.tables:
        try:
            if table == "bsp":
                files += read_extracts(path, name, settings, upgraded=upgraded)
                continue
            files.append(file := read_table(path, name, table, settings))
            if table in required and not file.rows.height and not file.errors:
                raise BadInputError(
                    [Problem(file=file.file, message=f"has no rows. Add them below the header, {OR_ESTIMATE}")]
                )
        except BadInputError as unreadable:
            errors += unreadable.problems
            unread.add(table)

    present = [file for file in files if file.table == "bsp"]
    bought = extracts_in_force(present, held)
    files = [file for file in files if file.table != "bsp"] + bought
    errors += [*clashes(bought, present), *(error for file in files for error in file.errors)]
    warnings = [*listing.warnings, *lookalikes(bought, present), *(each for file in files for each in file.warnings)]
    ledger = draw_up(bought, terms_in(files), settings, published_names(workspace))
    errors += [] if unread & {"rates", "airlines"} else ledger.errors
    if backend:
        settings = settings.model_copy(update={"solver": settings.solver.model_copy(update={"backend": backend})})
    inputs = Inputs.of(settings, files, ledger, warnings)

    tables = inputs.to_check
    if (
        not tables["demand"].height
        and not tables["bsp"].height
        and not any(file.errors for file in bought)
        and not unread & {"demand", "bsp"}
    ):
        errors.append(nothing_to_plan(inputs))
        unread.add("demand")
    if not errors:
        errors += [*question_year_start(inputs), *question_signs(inputs)]
    errors, doubts = _stopping(errors, upgraded=upgraded)
    errors = check_tables(tables, settings, unread, errors)
    if not unread:
        proposals, faults = read_proposals(workspace.root, settings.scenarios.values(), inputs)
        errors += [*faults, *settings_references(settings, settings_text, with_proposed(tables, proposals))]
        inputs = replace(inputs, proposals=proposals)
    errors, more = _stopping(errors, upgraded=upgraded)
    warnings = with_stakes([*warnings, *doubts, *more], ledger.reconciliation, settings.currency)
    if errors:
        raise BadInputError(errors, warnings)
    return replace(inputs, warnings=warnings)


def _stopping(problems: list[Problem], *, upgraded: bool) -> tuple[list[Problem], list[Problem]]:
    """Those that stop a run, and the others. What an earlier release ran on without a question keeps running."""
    stops = [problem for problem in problems if problem.kind == ERROR or (problem.stops and not upgraded)]
    return stops, [problem for problem in problems if not problem.stops or (problem.kind == QUESTION and upgraded)]


def _read_settings(workspace: Workspace) -> tuple[str, Settings, list[Problem]]:
    if not workspace.settings.is_file():
        message = f"is missing from {workspace.root}. Check the folder's name, or start a workspace with `tco init`."
        raise BadInputError([Problem(file=SETTINGS_FILE, message=message)])
    try:
        text = decode(read_bytes(workspace.settings, SETTINGS_FILE), SETTINGS_FILE)
        return text, parse_settings(text), []
    except BadInputError as error:
        return "", _ANY_SETTINGS, error.problems
