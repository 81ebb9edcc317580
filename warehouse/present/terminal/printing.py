"""Text, tables and figures as the terminal shows them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from io import StringIO
from itertools import chain, islice, zip_longest

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from schemas.problems import Problem, worst_first
from tco_model.data import first_few

MOST_ROWS = 15
_FEW = 3


def plain(text: object, style: str = "") -> Text:
    """Users' text as typed: never markup, and never a control code that the terminal would obey."""
    return Text(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", lambda code: repr(code[0])[1:-1], str(text)), style=style)


def as_markdown(parts: Iterable[RenderableType]) -> str:
    """An indented code block, in which users' text can be neither a link nor HTML."""
    text = StringIO()
    Console(file=text, width=110, color_system=None).print(*parts, sep="\n")
    return "".join(f"    {line.rstrip()}\n" for line in text.getvalue().splitlines())


def warnings(problems: Sequence[Problem], most: int = MOST_ROWS) -> Iterator[RenderableType]:
    """The worst of each kind comes before the second of any."""
    kinds = worst_first(problems)
    shown = {*islice(filter(None, chain.from_iterable(zip_longest(*kinds))), most)}
    yield from (plain(f"Warning: {problem}", "yellow") for its in kinds for problem in its if problem in shown)
    if more := sum(map(len, kinds)) - len(shown):
        yield plain(f"... and {more:,} more warnings; `tco check` lists them all.", "yellow")


def one_line_a_cause(problems: Sequence[Problem]) -> Iterator[str]:
    """Many cells of a column that are wrong in the same way are one thing to mend."""
    causes = defaultdict(list)
    for problem in problems:
        causes[problem.file, problem.column, problem.message].append(problem)
    for problem in problems:
        alike = causes[problem.file, problem.column, problem.message]
        if len(alike) <= _FEW:
            yield str(problem)
        elif problem is alike[0]:
            yield f"{problem} The same goes for rows {first_few([each.row for each in alike[1:]], _FEW, ', ')}."


def capped(titles: Sequence[str], rows: Sequence[Sequence[str]], most: int = MOST_ROWS) -> Iterator[Table]:
    if rows:
        table = new_table(*titles)
        for row in rows[:most]:
            table.add_row(*map(plain, row))
        table.caption = f"... and {len(rows) - most:,} more" if len(rows) > most else None
        yield table


def new_table(first: str, *others: str) -> Table:
    """Names wrap, so that a figure is never cut short."""
    table = Table(box=box.SIMPLE_HEAD, caption_justify="left")
    table.add_column(first, overflow="fold")
    for title in others:
        table.add_column(
            title, justify="left" if title == "Airline" else "right", overflow="fold", no_wrap=title != "Airline"
        )
    return table
