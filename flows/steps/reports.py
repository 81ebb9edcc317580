"""The reports, after a publication."""

import logging
from collections.abc import Iterable
from datetime import date
from pathlib import Path

from warehouse.present.reports import read_published, write_reports
from warehouse.workspace import Workspace

log = logging.getLogger(__name__)


def refresh_reports(workspace: Workspace, months: Iterable[date]) -> list[Path]:
    """For the writer that has just published. The newest month's report looks back on the others, so it follows too.

    The tables are safe by now, so whatever goes wrong here is only a warning.
    """
    try:
        log.info("Writing the reports")
        tables = read_published(workspace)
        written, failures = write_reports(workspace, tables, {*months, *sorted(tables["runs"]["as_of"])[-1:]})
    except Exception as error:
        written, failures = [], [f"The reports were not written ({error!r}). Try `tco report`."]
    for failure in failures:
        log.warning("The tables are published. %s", failure)
    return written
