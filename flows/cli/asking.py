"""Puts a problem's question to the user at the terminal."""

import sys

import typer

from flows.cli.console import show
from schemas.problems import Choice, Problem
from warehouse.present.terminal import plain


def can_ask() -> bool:
    return sys.stdin.isatty() and sys.stdout.isatty()


def ask(problem: Problem) -> Choice | None:
    """Enter takes the proposed answer. None if the user wants none of them."""
    lines = [
        f"  {number}. {choice}{f'  ({choice.means})' if choice.means else ''}"
        for number, choice in enumerate(problem.choices, 1)
    ]
    samples = [f"  It holds: {', '.join(problem.samples)}"] if problem.samples else []
    show([plain(f"\n{problem}", "bold"), *map(plain, [*samples, *lines, "  0. None of these: I will edit tco.toml"])])
    while not 0 <= (number := typer.prompt("Your answer", default=1, type=int)) <= len(lines):
        show([plain(f"Give a number from 0 to {len(lines)}.")])
    return problem.choices[number - 1] if number else None
