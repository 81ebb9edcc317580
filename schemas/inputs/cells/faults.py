"""From cells at fault to problems, with the settings that answer them."""

import re
from dataclasses import replace

import polars as pl

from schemas.inputs.cells.cell_formats import FORMATTED_AS
from schemas.inputs.cells.numbers import STORED_NUMBER
from schemas.problems import ERROR, Choice, Problem, problems_in

# Two words, or a long number, could be a traveller's name or card.
_PERSONAL = re.compile(r"[^\W\d]{2}[ ,/]+[^\W\d]{2}|(\d[ *Xx-]?){13}")


def problems_at(
    cells: pl.DataFrame, file: str, column: str, kind: str = ERROR, choices: tuple[Choice, ...] = ()
) -> list[Problem]:
    """`cells` has a row, a value and a message each. A doubt is raised once, and an error for every cell."""
    shown = pl.col("value").cast(pl.String).str.strip_prefix(STORED_NUMBER).str.replace(f"{FORMATTED_AS}.*", "")
    cells = cells.select("row", shown, "message")
    problems = problems_in(cells if kind == ERROR else cells.head(1), file, column)
    if kind == ERROR and not choices:
        return problems
    harmless = [text for text in cells["value"].unique(maintain_order=True).head(3) if not _PERSONAL.search(text)]
    return [
        replace(each, kind=kind, choices=choices, samples=(*harmless,), value=_quoted(each.value)) for each in problems
    ]


def _quoted(value: str | None) -> str | None:
    return None if value and _PERSONAL.search(value) else value
