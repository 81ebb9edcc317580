"""`tco init`: a new workspace."""

from pathlib import Path
from typing import Annotated

import typer

from flows.cli.asking import ask, can_ask
from flows.cli.check import Checked, checked, findings_in
from flows.cli.console import show, working
from schemas.problems import BadInputError, Choice, Problem
from schemas.settings import currency_code
from warehouse.present.terminal import plain, what_was_bought
from warehouse.samples import confirm_start, set_in, settle_start, state_currency, write_from_history, write_sample
from warehouse.workspace import Workspace


def _currency(code: str) -> str:
    try:
        return currency_code(code)
    except ValueError as error:
        raise typer.BadParameter(f'"{code}" {error}.') from None


def init(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write it.")] = Path(),
    excel: Annotated[bool, typer.Option("--excel", help="One workbook, not CSV files.")] = False,
    exports: Annotated[
        list[Path] | None,
        typer.Option(
            "--from", metavar="EXPORT", help="A file of tickets to estimate everything from. May be repeated."
        ),
    ] = None,
    currency: Annotated[
        str | None, typer.Option(parser=_currency, metavar="CODE", help="With --from, if the file names none.")
    ] = None,
) -> None:
    """Write a workspace: an empty one with commented templates, or one that runs at once on an export."""
    workspace = Workspace(folder)
    if not exports:
        if currency:
            raise typer.BadParameter("--currency goes with --from. Otherwise, set it in tco.toml.")
        with working():
            write_sample("excel" if excel else "empty", workspace)
        show([plain(f"Fill in {workspace.settings} and the files in {workspace.input}, then: tco check {folder}")])
        return
    with working():
        write_from_history(exports, workspace, excel=excel, currency=currency)
    show([plain(f"Wrote {workspace.settings}, and copied the tickets to {workspace.bsp}.")])
    found, likeliest = _checked_with_answers(workspace)
    if likeliest and can_ask():
        code = typer.prompt("The tickets show no currency. Which are they in?", likeliest, value_proc=_currency)
        state_currency(workspace, code)
        found, likeliest = _checked_with_answers(workspace)[0], None
    show([*findings_in(workspace, found), *what_was_bought(found.inputs)])
    if likeliest:
        taken = found.inputs.settings.currency
        remedy = (
            f"If they are in {likeliest}, run this again with --currency {likeliest}."
            if likeliest != taken
            else "Check it."
        )
        show([plain(f"The tickets did not show the currency, so {taken} stands in. {remedy}", "yellow")])
    show([plain(f"Next: tco run {folder}")])


def _checked_with_answers(workspace: Workspace) -> tuple[Checked, str | None]:
    """Asks until no problem is left that a setting answers. With the likeliest currency, if the tickets show none."""
    answered: set[Choice] = set()
    while True:
        with working(otherwise=f"Mend the file or put the answers in {workspace.settings}, and run this again."):
            likeliest = settle_start(workspace)
            try:
                found = checked(workspace)
                confirm_start(workspace, found.inputs.settings, has_currency=not likeliest)
                return found, likeliest
            except BadInputError as error:
                questions = [each for each in error.problems if each.choices and answered.isdisjoint(each.choices)]
                if not questions or not can_ask():
                    raise
        _answer(questions, answered, workspace)


def _answer(questions: list[Problem], answered: set[Choice], workspace: Workspace) -> None:
    """An answer holds for every file, and for every cell that raised the question."""
    for question in questions:
        if answered.isdisjoint(question.choices):
            if choice := ask(question):
                set_in(workspace, choice)
            answered.update([choice] if choice else question.choices)
