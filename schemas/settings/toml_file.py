"""Reads `tco.toml`, and explains what is wrong with it."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from decimal import Decimal

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from schemas.problems import BadInputError, Problem, suggest
from schemas.settings.scenarios import fault_in_limits
from schemas.settings.sections import SECTIONS, Settings

SETTINGS_FILE = "tco.toml"


def parse_settings(text: str) -> Settings:
    text = re.sub("\r\n?", "\n", text).replace("\u00a0", " ")  # as pasted from a mail or a web page
    try:
        return Settings.model_validate(tomllib.loads(text, parse_float=Decimal))
    except tomllib.TOMLDecodeError as error:
        message = f"is not valid TOML: {error}. Put text in quotes and write numbers like 1234.5."
        raise BadInputError([Problem(file=SETTINGS_FILE, message=message)]) from None
    except ValidationError as error:
        raise BadInputError(_explain(text, error.errors())) from None


def setting_problem(text: str, path: Sequence[str], value: str | None, message: str) -> Problem:
    return Problem(file=SETTINGS_FILE, row=_line_of(text, path), column=".".join(path), value=value, message=message)


def _explain(text: str, errors: list[ErrorDetails]) -> Iterator[Problem]:
    explained = set()
    for error in errors:
        first = str(error["loc"][0])
        # Past the setting's own name, a location only tells which branch of a union was tried.
        depth = 3 if first in ("scenarios", "input") else 2 if first in SECTIONS else 1
        path = tuple(str(part) for part in error["loc"][:depth] if part != "[key]")
        if fault := fault_in_limits(error):
            yield setting_problem(text, path, *fault)
            continue
        if path in explained or (error["type"] == "dict_type" and len(error["loc"]) > depth):
            continue
        explained.add(path)
        if error["type"] == "extra_forbidden":
            yield setting_problem(text, path, None, f"is not a setting. {_right_name(path)}")
        elif error["type"] == "missing":
            example = {"currency": "EUR", "year_start": "2026-01"}[first]
            yield setting_problem(text, path, None, f'is missing. Add a line like {first} = "{example}" at the top.')
        else:
            reason = re.sub("^Value error, ", "", error["msg"]).replace("Input should", "must")
            reason = re.sub("a valid (dictionary|tuple).*", lambda kind: _KIND_OF[kind[1]], reason)
            reason = reason.replace('["KL"]', "[0, 3, 5]") if path[-1] == "margins_pct" else reason
            reason = reason.replace("of settings", "like { CX = 1 }") if path[-1] == "add_discount_pts" else reason
            yield setting_problem(text, path, str(error["input"]), f"{reason}.")


_KIND_OF = {"dictionary": "a table of settings", "tuple": 'a list, like ["KL"]'}


def _right_name(path: Sequence[str]) -> str:
    in_scenario = path[0] == "scenarios"
    if in_scenario and path[-1] == "policy":
        return f"Put its rules straight under [scenarios.{path[1]}]."
    for section, model in SECTIONS.items():
        if path[-1] in model.model_fields:
            if in_scenario:
                return f"No scenario can change it: it belongs under [{section}]."
            return f"It belongs under [{section}{'.NAME' if section == 'scenarios' else ''}]."
    if len(path) > 1 and path[-1] in Settings.model_fields:
        return "It belongs at the top of the file."
    known = (SECTIONS[path[0]] if len(path) > 1 else Settings).model_fields
    return suggest(path[-1], known, f"The settings here are {', '.join(known)}.")


def _line_of(text: str, path: Sequence[str]) -> int | None:
    """The line that sets a key or opens its table, as TOML's parser keeps no positions."""
    table: list[str] = []
    for number, line in enumerate(text.splitlines(), 1):
        if match := re.match(r"\s*\[+([^\]]+)\]|([^#=]+)=", line):
            parts = [part.strip(" \t\"'") for part in (match[1] or match[2]).split(".")]
            table = parts if match[1] else table
            if (parts if match[1] else table + parts)[: len(path)] == list(path):
                return number
    return None
