"""Text, tables and figures as the terminal shows them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from io import StringIO

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from schemas.problems import Problem

MOST_ROWS = 15


def plain(text: object, style: str = "") -> Text:
    """Users' text as typed: never markup, and never a control code that the terminal would obey."""
    return Text(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", lambda code: repr(code[0])[1:-1], str(text)), style=style)


def as_markdown(parts: Iterable[RenderableType]) -> str:
    """An indented code block, in which users' text can be neither a link nor HTML."""
    text = StringIO()
    Console(file=text, width=110, color_system=None).print(*parts, sep="\n")
    return "".join(f"    {line.rstrip()}\n" for line in text.getvalue().splitlines())


def warnings(problems: Sequence[Problem], most: int = MOST_ROWS) -> Iterator[RenderableType]:
    for problem in problems[:most]:
        yield plain(f"Warning: {problem}", "yellow")
    if len(problems) > most:
        yield plain(f"... and {len(problems) - most:,} more warnings; `tco check` lists them all.", "yellow")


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
