"""A problem says where to look and what to do. Errors and warnings have the same shape."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from typing import NamedTuple

import polars as pl

LONGEST_VALUE = 60
MOST_PROBLEMS = 1000
"""Of one kind in one file. More than that share a cause, and would take long to list."""

ERROR, QUESTION = "error", "question"
"""The kinds that stop a run. Any other is a warning. So is a question, where an earlier release ran without asking."""
# These say what was done, and doubt no figure.
FOR_INFORMATION = ("inferred", "looked_up", "fares_estimated", "demand_forecast")


class Choice(NamedTuple):
    """A setting that answers a problem, and what the user says by it. `section` is blank at the top of `tco.toml`."""

    section: str
    key: str
    value: str | int | tuple[str, ...]
    means: str = ""

    def __str__(self) -> str:
        return toml_line(self.key, self.value) + (f" under [{self.section}]" if self.section else "")

    @property
    def remedy(self) -> str:
        return f"If {self.means}, set {self}."


@dataclass(frozen=True, kw_only=True)
class Problem:
    """`message` continues the sentence that the value starts, if there is one.

    `tco init` offers the `choices`, of which the first is proposed, beside `samples` of the cells in question.
    `at_stake` is the money that a warning bears on, in the workspace's currency. A reader knows no rates, and gives
    it as `amounts` by currency.
    """

    message: str
    file: str = ""
    row: int | None = None
    column: str = ""
    value: str | None = None
    kind: str = ERROR
    choices: tuple[Choice, ...] = ()
    samples: tuple[str, ...] = ()
    at_stake: Decimal | None = None
    amounts: tuple[tuple[str | None, Decimal], ...] = ()

    @property
    def stops(self) -> bool:
        return self.kind in (ERROR, QUESTION)

    def __str__(self) -> str:
        row = f"{'line' if self.file.endswith('.toml') else 'row'} {self.row}" if self.row else ""
        place = ", ".join(part for part in (self.file, row, self.column) if part)
        return f"{place}: {self.text}" if place else self.text

    @property
    def text(self) -> str:
        if self.value is None:
            return self.message
        shown = self.value if len(self.value) <= LONGEST_VALUE else f"{self.value[:LONGEST_VALUE]}..."
        return f'"{shown}" {self.message}'


class BadInputError(Exception):
    """Every problem found, in the order of the files, and the warnings that were found beside them."""

    def __init__(self, problems: Iterable[Problem], warnings: Iterable[Problem] = ()) -> None:
        self.warnings = list(warnings)
        self.problems = sorted(dict.fromkeys(problems), key=lambda problem: (problem.file, problem.row or 0))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def problems_in(faults: pl.DataFrame, file: str, column: str) -> list[Problem]:
    """`faults` has a row, a value and a message for each cell at fault."""
    problems = [
        Problem(file=file, row=row, column=column, value=value, message=message)
        for row, value, message in faults.head(MOST_PROBLEMS).rows()
    ]
    if more := faults.height - len(problems):
        problems.append(Problem(file=file, column=column, message=f"has {more:,} more problems than are listed."))
    return problems


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    spellings = {name.casefold(): name for name in known}
    matches = get_close_matches(word.casefold(), spellings, n=1, cutoff=cutoff)
    return spellings[matches[0]] if matches else None


def suggest(word: str, known: Iterable[str], otherwise: str) -> str:
    match = nearest(word, known)
    return f'Did you mean "{match}"?' if match else otherwise


def toml_line(key: str, value: str | int | Iterable[str]) -> str:
    """Users' text as a line for `tco.toml`. JSON's strings and lists are TOML's too."""
    name = key if re.fullmatch("[A-Za-z_]+", key) else json.dumps(key, ensure_ascii=False)
    return f"{name} = {json.dumps(value if isinstance(value, str | int) else list(value), ensure_ascii=False)}"


def worst_first(warnings: Iterable[Problem]) -> list[list[Problem]]:
    """By kind, and within it, by the money at stake. Of kinds without any, the rarest come first."""
    kinds = defaultdict(list)
    for warning in sorted(dict.fromkeys(warnings), key=lambda warning: -(warning.at_stake or 0)):
        kinds[warning.kind].append(warning)
    return sorted(kinds.values(), key=lambda its: (its[0].kind in FOR_INFORMATION, -at_stake(its), len(its)))


def at_stake(warnings: Iterable[Problem]) -> Decimal:
    return sum((warning.at_stake or Decimal(0) for warning in warnings), Decimal(0))
