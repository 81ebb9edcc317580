"""`tco init`: a new workspace."""

from pathlib import Path
from typing import Annotated

import typer

from flows.cli.asking import ask, can_ask
from flows.cli.check import checked, findings_in
from flows.cli.console import show, working
from schemas.problems import BadInputError, Choice, Problem
from schemas.settings import currency_code
from warehouse.present.terminal import plain, what_was_bought
from warehouse.samples import set_in, settle_start, write_from_history, write_sample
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
    answered: set[Choice] = set()
    while True:
        with working(otherwise=f"Put the answers in {workspace.settings}, and run this command again."):
            guesses = settle_start(workspace)
            try:
                found = checked(workspace)
                break
            except BadInputError as error:
                if not can_ask() or not (
                    questions := [each for each in error.problems if each.choices and answered.isdisjoint(each.choices)]
                ):
                    raise
        _answer(questions, answered, workspace)
    for guess in guesses:
        if can_ask() and guess.choices[0].key == "currency":
            set_in(
                workspace,
                Choice(
                    "", "currency", typer.prompt(f"{guess} Which is it?", guess.choices[0].value, value_proc=_currency)
                ),
            )
            with working():
                found = checked(workspace)
        else:
            show([plain(f"{guess} Check it in {workspace.settings}.", "yellow")])
    show([*findings_in(workspace, found), *what_was_bought(found.inputs), plain(f"Next: tco run {folder}")])


def _answer(questions: list[Problem], answered: set[Choice], workspace: Workspace) -> None:
    """An answer holds for every file, and for every cell that raised the question."""
    for question in questions:
        if answered.isdisjoint(question.choices):
            if choice := ask(question):
                set_in(workspace, choice)
            answered.update([choice] if choice else question.choices)
