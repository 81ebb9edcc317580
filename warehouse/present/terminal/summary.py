"""A run on one screen. What to do comes from the published tables, in the words of the reports."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from textwrap import wrap

import polars as pl
from rich.text import Text

from schemas.inputs import Outcome
from schemas.problems import at_stake, worst_first
from schemas.words import counted, money
from tco_model.data import rounded, rounded_parts
from warehouse.present import reports
from warehouse.present.reports import Report
from warehouse.present.terminal.answer import MIXES, SOLVER_NAMES, heading, savings_shown
from warehouse.present.terminal.printing import plain
from warehouse.present.terminal.reconciliation import counted_in_all
from warehouse.publish import Answer, Run
from warehouse.workspace import Workspace

# Of a screen of 80 by 40, this leaves room for the prompt, and for the lines of progress in a log.
WIDTH, HEIGHT = 80, 34
# The cautions say these in fewer words.
_SAID_ALREADY = ("fares_estimated", "demand_forecast")
_SAVINGS = {"realised": "Realised by the bookings so far", "still_open": "Still open, by following the plan"}
_SAVINGS |= {"missed": "Missed, in hindsight", "potential": "Potential"}


def run_summary(workspace: Workspace, runs: Sequence[Run], files: Sequence[Path]) -> Iterator[Text]:
    """Of the last month that was asked for. What needs attention gets the lines that the rest leaves."""
    notes = []
    if corrected := [f"{run.job.as_of:%Y-%m}" for run in runs if run.job.corrects]:
        notes.append(f"Recomputed, as their tickets had changed: {', '.join(corrected)}.")
    asked = [run for run in runs if not run.job.corrects]
    for each in (answer for run in asked[:-1] for answer in run.answers if answer.year.case.closed):
        notes.append(f"The year from {each.year.year_start:%Y-%m} is settled, and cost {money(each.priced.tco)}.")
    if not asked:
        yield from _prose(*notes or ["Every month is up to date."], indent="")
        yield from _where(files, "")
        return
    run = asked[-1]
    read = run.job.inputs.ledger.reconciled_before(run.job.as_of)
    years = [answer for answer in run.answers if answer.savings]
    answer, tables = years[-1], reports.read_published(workspace)
    report = reports.reports_in(tables, pl.col("as_of") == run.job.as_of)[-1]
    todo = reports.next_step(report, reports.booking_policy(report), reports.tiers(report))
    top = [heading(answer.year), *_cost(answer, report), *_saved(answer, report), _title(todo.question)]
    top += _prose(*([] if todo.amount else [f"{todo.caption}."]), *todo.sentences)
    end = [plain(""), *_read(read, answer.year.currency), _solver(run, answer), *_where(files, report.name)]
    end.append(plain("For the detail here, add --verbose."))
    notes += [*reports.cautions(report), *_left_out(read), *_warnings(years)]
    room = HEIGHT - sum(1 + line.cell_len // WIDTH for part in (*top, *end) for line in part.split(allow_blank=True))
    yield from (*top, *_attention(notes, room - 2), *end)


def _cost(answer: Answer, report: Report) -> Iterator[Text]:
    priced, closed = answer.priced, report.closed
    parts = {"Paid to airlines": priced.paid, "Staff time": priced.soft - priced.co2_cost, "CO2": priced.co2_cost}
    parts = {label: part for label, part in (parts | {"Agency": -priced.agency_profit}).items() if part}
    yield _title(f"What did {report.year} cost?" if closed else f"What will {report.year} cost, on this plan?")
    yield from map(_figure, parts, rounded_parts(parts.values(), 2)) if len(parts) > 1 else ()
    tickets = counted(priced.flown_tickets + priced.planned_tickets, "ticket")
    yield _figure(f"Total cost of ownership, for {tickets}", rounded(priced.tco, 2), "bold")
    yield from _prose(*reports.expected_cost(report))


def _saved(answer: Answer, report: Report) -> Iterator[Text]:
    savings = answer.savings
    assert savings
    if savings.source == "none":
        yield from (_title("What have we saved?"), *_prose("No saving is claimed, for want of a baseline or history."))
    else:
        yield _title(f"What have we saved, against {MIXES[savings.source]}?")
        for name, (total, _) in savings_shown(savings).items():
            if total or name == "realised":
                doubt = ", within the gap" * (name == "missed" and abs(Fraction(total)) <= savings.solver_margin)
                yield _figure(_SAVINGS[name] + doubt, total, "bold" if name == "potential" else "")
    yield from _prose(*filter(None, [reports.other_year(report, reports.Style.CENTS)]))


def _read(read: pl.DataFrame, currency: str) -> Iterator[Text]:
    if read.height:
        yield plain(f"Read {counted_in_all(read, currency)}, net of refunds.")


def _left_out(read: pl.DataFrame) -> Iterator[str]:
    others = read.filter(~pl.col("outcome").is_in([str(Outcome.KEPT), str(Outcome.NOTE)]))
    if reasons := others.group_by("outcome").agg(pl.sum("rows")).sort("outcome").rows():
        yield f"Rows of tickets left out: {', '.join(f'{rows:,} {reason}' for reason, rows in reasons)}."


def _warnings(years: Sequence[Answer]) -> Iterator[str]:
    """One of each kind."""
    for its in worst_first(each for answer in years for each in answer.year.warnings if each.kind not in _SAID_ALREADY):
        stake = f"{years[-1].year.currency} {at_stake(its):,.0f} at stake" if at_stake(its) else ""
        lead = ", ".join(filter(None, [f"{len(its):,} like this" if len(its) > 1 else "", stake]))
        yield f"{lead}: {its[0]}" if lead else str(its[0])


def _attention(notes: Sequence[str], room: int) -> Iterator[Text]:
    lines: list[Text] = []
    for number, note in enumerate(notes):
        more, is_last = _prose(note, indent="  - ", style="yellow", most=3), number == len(notes) - 1
        if len(lines) + len(more) + (not is_last) > room:
            lines += _prose(f"{len(notes) - number:,} more: see Data quality on the page.", indent="  - ")
            break
        lines += more
    yield from (_title("What needs attention?"), *(lines or _prose("Nothing.")))


def _solver(run: Run, answer: Answer) -> Text:
    assert answer.solution
    why = "you chose it" if run.job.inputs.settings.solver.backend != "auto" else "it accepts a model of this size"
    why = re.sub("^The ", "the ", answer.solution.fallback or why)
    return plain(f"Solved by {SOLVER_NAMES[answer.solution.solver]}, as {why}.")


def _where(files: Sequence[Path], report: str) -> Iterator[Text]:
    """A path is never wrapped, so that it can be copied."""
    written = {file.name: file for file in files}
    names = {"Page": f"{report}.html", "Workbook": f"{report}.xlsx", "Settled": f"{report}-settled.html"}
    for label, name in (names | {"Tables": "tco.parquet"}).items():
        if name in written:
            yield plain(f"{label + ':':<10}{written[name]}{', and others' if label == 'Tables' else ''}")


def _title(words: str) -> Text:
    return plain(f"\n{words}", "bold")


def _figure(label: str, amount: Decimal, style: str = "") -> Text:
    return plain(f"  {label:<48}{amount:>20,}", style)


def _prose(*sentences: str, indent: str = "  ", style: str = "", most: int = 2) -> list[Text]:
    """Each on at `most` so many lines."""
    texts = (plain(each).plain.replace("−", "-") for each in sentences)
    hang = " " * len(indent)
    lines = (wrap(text, WIDTH - 1, initial_indent=indent, subsequent_indent=hang, max_lines=most) for text in texts)
    return [Text(line.replace("\N{NO-BREAK SPACE}", " "), style) for its in lines for line in its]
