"""The data dictionary. `python -m schemas.published.dictionary > docs/tables.md` writes it."""

from collections.abc import Iterable, Iterator

import pandera.polars as pa

from schemas.published.columns import COUNT, CURRENT, DATE, FLAG, MOMENT, MONEY, RUN, TEXT
from schemas.published.tables import PUBLISHED

_TYPES = {TEXT: "text", COUNT: "integer", MONEY: "decimal", FLAG: "boolean", DATE: "date", MOMENT: "timestamp"}
_IN_EVERY_TABLE = RUN | CURRENT


def dictionary() -> str:
    lines = [
        "# Data dictionary\n",
        "<!-- Generated: python -m schemas.published.dictionary > docs/tables.md -->\n",
        "The tables in `published/`. [Output](output.md) says how to add them up. Each has these columns:\n",
        *_columns(PUBLISHED["runs"], _IN_EVERY_TABLE),
    ]
    for name, table in PUBLISHED.items():
        key = f"Key: {', '.join(f'`{column}`' for column in table.unique)}." if table.unique else "It has no key."
        lines += [f"\n## {name}\n", f"{table.description}\n", f"{key}\n"]
        lines += _columns(table, [column for column in table.columns if column not in _IN_EVERY_TABLE])
    return "\n".join(lines)


def _columns(table: pa.DataFrameSchema, names: Iterable[str]) -> Iterator[str]:
    yield "| Column | Type | Meaning |\n|---|---|---|"
    for name in names:
        column = table.columns[name]
        kind = _TYPES[column.dtype.type] + (", or empty" if column.nullable else "")
        yield f"| `{name}` | {kind} | {column.description} |"


if __name__ == "__main__":
    print(dictionary())
