"""A run in full, for `--verbose` and for Prefect's artifact."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from rich.console import RenderableType

from schemas.words import money
from tco_model.analysis import difference
from warehouse.present.terminal.answer import detail
from warehouse.present.terminal.printing import capped, plain
from warehouse.present.terminal.reconciliation import reconciled
from warehouse.present.terminal.scenarios import against_base
from warehouse.publish import Answer, Run


def run_tables(answers: Sequence[Answer]) -> Iterator[RenderableType]:
    """Each year's base case in full, and a line for each scenario."""
    rows = []
    for answer in answers:
        if not answer.base:
            yield from detail(answer)
        elif answer.solution and answer.base.solution:
            extra = against_base(difference(answer.solution, answer.base.solution), answer.base.priced.tco)
            rows.append((answer.year.scenario, money(answer.priced.tco), extra, f"{answer.markets_changed:,}"))
    yield from capped(("Scenario", "TCO", "Against base", "Markets changed"), rows)


def run_detail(runs: Sequence[Run], files: Sequence[Path]) -> Iterator[RenderableType]:
    """The last month that was asked for, and any year that was settled on the way."""
    asked = [run for run in runs if not run.job.corrects]
    for run in asked:
        yield from run_tables([answer for answer in run.answers if answer.year.case.closed or run is asked[-1]])
    if asked:
        job = asked[-1].job
        yield from reconciled(job.inputs.ledger.reconciled_before(job.as_of), job.inputs.settings.currency)
    if corrected := [f"{run.job.as_of:%Y-%m}" for run in runs if run.job.corrects]:
        yield plain(f"\nRecomputed on their own terms, as their tickets had changed: {', '.join(corrected)}.")
    if not runs:
        yield plain("Every month is up to date.")
    yield plain("\nFiles written:")
    yield from (plain(f"  {file}") for file in files)
