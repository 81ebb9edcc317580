"""Flags that make a scenario on the spot. Each is the setting of the same name."""

import inspect
import tomllib
from collections.abc import Callable
from decimal import Decimal
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from schemas.settings import EVERY

Changes = dict[str, Any]

_ONCE = {
    "min_airlines": ("N", "Use at least this many airlines."),
    "max_airlines": ("N", "Use at most this many airlines."),
    "min_carriers": ("N", "Use at least this many in each market."),
    "min_share_pct": ("PCT", "Give each carrier of a market at least this share."),
    "max_extra_minutes": ("N", "Close the fares that take longer."),
    "min_flights_per_week": ("N", "Close the fares that fly less often."),
    "margin_pct": ("PCT", "Count on a tier only if the plan clears it by this much."),
    "max_shift_pct": ("PCT", "Move at most this share of a market from the baseline's airlines."),
    "max_co2_tonnes": ("N", "Emit at most this much over the year."),
}
_LISTS = {
    "exclude": ("AIRLINE", "Do without an airline wherever another flies."),
    "lift": ("RULE", "Do without a rule of the policy."),
    "proposed_discounts": ("FILE", "Tiers that replace the contracts of the parties in the file."),
    "proposed_fares": ("FILE", "Fares that replace today's."),
}
_TABLES = {
    "add_discount_pts": ("PARTY=POINTS", "Add points to every tier of a volume ladder."),
    "scale_demand": ("[REGION=]FACTOR", "Scale the tickets left to buy."),
    "scale_fares": ("[NAME=]FACTOR", "Scale all fares, or an airline's, an alliance's or a region's."),
}
_FLAGS = _ONCE | _LISTS | _TABLES | {"set": ("SETTING=VALUE", "Any other line of a scenario, as in tco.toml.")}


def with_change_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command all the flags, and hands it those that were used as its `changes`."""

    @wraps(command)
    def flagged(**arguments: Any) -> None:
        given = {name: value for name in _FLAGS if (value := arguments.pop(name))}
        command(**arguments, changes=_changes(given))

    own = [each for each in inspect.signature(command).parameters.values() if each.name != "changes"]
    flagged.__signature__ = inspect.Signature([*own, *map(_flag, _FLAGS)])  # type: ignore[attr-defined]
    return flagged


def _flag(name: str) -> inspect.Parameter:
    metavar, meaning = _FLAGS[name]
    option = typer.Option(f"--{name.replace('_', '-')}", metavar=metavar, help=meaning)
    annotation = Annotated[str | None, option] if name in _ONCE else Annotated[list[str] | None, option]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


def _changes(given: dict[str, Any]) -> Changes:
    changes = _lines(given.pop("set", []))
    for name, value in given.items():
        if name in _TABLES:
            value = {key.strip() or EVERY: figure for key, _, figure in (each.rpartition("=") for each in value)}
        elif name.startswith("proposed_"):
            value = [str(Path(file).absolute()) for file in value]
        changes[name] = value
    return changes


def _lines(lines: list[str]) -> Changes:
    try:
        return tomllib.loads("\n".join(lines), parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        raise typer.BadParameter(
            f"{error}. Write it as in tco.toml, like max_airlines=5.", param_hint="--set"
        ) from None
