"""Publishes what a command has worked out beside the monthly run."""

import logging

from flows.cli.console import working
from flows.steps import refresh_reports
from warehouse.publish import Analysis, publish_analysis, sole_writer
from warehouse.workspace import Workspace

log = logging.getLogger(__name__)


def publish_and_report(workspace: Workspace, analysis: Analysis) -> None:
    """Call it once the answer is shown, so that a busy workspace does not lose that."""
    with working(), sole_writer(workspace):
        files = [path for path in publish_analysis(workspace, analysis) if path.stem in analysis.tables]
        if (workspace.published / "runs.parquet").exists():
            files += refresh_reports(workspace, [analysis.job.as_of])
        for path in files:
            log.info("Wrote %s", path)
