"""Writes an answer into `tco.toml`, and leaves the rest of it as the user has it."""

from typing import cast

import tomlkit
from tomlkit.items import Item

from schemas.problems import Choice
from schemas.settings import SETTINGS_FILE
from warehouse.ingest.formats import decode, read_bytes
from warehouse.workspace import Workspace


def settings_text(workspace: Workspace) -> str:
    return decode(read_bytes(workspace.settings, SETTINGS_FILE), SETTINGS_FILE)


def set_in(workspace: Workspace, choice: Choice, comment: str = "") -> None:
    """A list grows, and so do a column's titles: each file has its own."""
    table = document = tomlkit.parse(settings_text(workspace))
    for name in filter(None, choice.section.split(".")):
        table = table.setdefault(name, tomlkit.table())
    value, before = choice.value, table.get(choice.key)
    if before is not None and (isinstance(value, tuple) or (choice.section == "input.columns" and value)):
        value = tuple(dict.fromkeys(filter(None, (*_texts(before), *_texts(value)))))
    table[choice.key] = list(value) if isinstance(value, tuple) else value
    if comment:
        cast(Item, table.item(choice.key)).comment(comment)
    workspace.settings.write_text(tomlkit.dumps(document), encoding="utf-8")


def _texts(value: object) -> list[str]:
    return [str(each) for each in value] if isinstance(value, list | tuple) else [str(value)]
