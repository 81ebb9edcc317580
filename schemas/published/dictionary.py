"""The data dictionary. `python -m schemas.published.dictionary > docs/tables.md` writes it."""

from collections.abc import Iterable, Iterator

from schemas.published.declaration import CURRENT, RUN, Table
from schemas.published.tables import PUBLISHED

_IN_EVERY_TABLE = RUN | CURRENT


def dictionary() -> str:
    lines = [
        "# Data dictionary\n",
        "<!-- Generated: python -m schemas.published.dictionary > docs/tables.md -->\n",
        "The tables in `published/`. [Output](output.md) says how to add them up. Each has these columns:\n",
        *_columns(PUBLISHED["runs"], _IN_EVERY_TABLE),
    ]
    for name, table in PUBLISHED.items():
        key = f"Key: {', '.join(f'`{column}`' for column in table.key)}." if table.key else "It has no key."
        lines += [f"\n## {name}\n", f"{table.grain}\n", f"{key}\n"]
        lines += _columns(table, [column for column in table.columns if column not in _IN_EVERY_TABLE])
    return "\n".join(lines)


def _columns(table: Table, names: Iterable[str]) -> Iterator[str]:
    yield "| Column | Type | Meaning |\n|---|---|---|"
    for name in names:
        column = table.columns[name]
        kind = column.unit.name + (", or empty" if column.optional else "")
        yield f"| `{name}` | {kind} | {column.meaning} |"


if __name__ == "__main__":
    print(dictionary())
