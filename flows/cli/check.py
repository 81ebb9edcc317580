"""`tco check`: every problem and warning, and how each file was read."""

from flows.cli.console import show, working
from flows.cli.options import AsOf, Folder
from schemas.words import counted
from warehouse.cases import plan_runs
from warehouse.present.terminal import plain, reconciled
from warehouse.validate import suggested_settings, validate
from warehouse.workspace import Workspace


def check(folder: Folder, as_of: AsOf = None) -> None:
    """Validate everything and list every problem. Writes nothing."""
    with working():
        workspace = Workspace(folder)
        inputs = validate(workspace)
        jobs = plan_runs(workspace, inputs, [as_of], skip_current=False)
    asked = [job for job in jobs if not job.corrects]
    for file in inputs.extracts:
        if file.titles:
            columns = ", ".join(f'{column} from "{title}"' for column, title in file.titles.items())
            show([plain(f"{file.file} gives {columns}.")])
    show(reconciled(inputs.ledger.reconciliation, inputs.settings.currency))
    if lines := suggested_settings(inputs):
        advice = "Where they are right, put these lines under their headings in tco.toml:"
        show([plain("\n".join(["", advice, "", *lines, ""]))])
    warnings = [*inputs.warnings, *(warning for job in asked for year in job.years for warning in year.warnings)]
    show(plain(f"Warning: {warning}", "yellow") for warning in dict.fromkeys(warnings))
    if changed := [f"{job.as_of:%Y-%m}" for job in jobs if job.corrects]:
        show([plain(f"Tickets have changed, so the next run also recomputes {', '.join(changed)}.")])
    if any(workspace.drafts.glob("*")):
        show([plain("A publication is under way or was interrupted. The next run completes or undoes it.", "yellow")])
    rows = sum(file.rows.height for file in inputs.files)
    read = f"{counted(len(inputs.files), 'file')} with {counted(rows, 'row')}"
    show([plain(f"No problems in {read}, as of {asked[-1].as_of:%Y-%m}.")])
