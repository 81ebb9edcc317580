"""Names that a rule or a scenario takes from a table, or from another scenario."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import polars as pl

from schemas.inputs.names import listed_in, match_key
from schemas.problems import Problem, suggest
from schemas.rows import Tables
from schemas.settings import BASE, EVERY, CircleError, Scenarios, ScenarioSettings, Settings, lineage, setting_problem
from tco_model import Policy, Scope


class Fault(NamedTuple):
    setting: str
    value: str
    message: str


def settings_references(settings: Settings, text: str, tables: Tables) -> list[Problem]:
    """A mistyped name in a rule would switch the rule off without a word."""
    known = Known(tables)
    faults = [(["policy"], fault) for fault in known.faults_in_rules(settings.policy)]
    faults += [
        (["scenarios", name], fault)
        for name, scenario in settings.scenarios.items()
        for fault in (*known.faults_in(scenario), *_faults_in_extends(settings.scenarios, name))
    ]
    return [setting_problem(text, [*path, fault.setting], fault.value, fault.message) for path, fault in faults]


class Known:
    """The names that the tables hold."""

    def __init__(self, tables: Tables) -> None:
        airlines = tables["airlines"]
        self._airlines, self._regions = _names(airlines["airline"]), _names(tables["demand"]["region"])
        self._alliances = _names([*airlines["alliance"], *listed_in(airlines["joint_ventures"])])
        volume = tables["discounts"].filter(
            pl.col(each).is_null() for each in (*Scope._fields, "region", "market_group")
        )
        holders = volume.select(pl.coalesce("airline", "alliance"), "ladder_name").rows()
        self._holders = _names(each for party, name in holders for each in (party, name and f"{party} {name}"))

    def faults_in_rules(self, rules: Policy) -> Iterator[Fault]:
        yield from _unknown("exclude", rules.exclude, self._airlines, "is not in the airline table.")
        if isinstance(rules.min_flights_per_week, dict):
            yield from self._no_region("min_flights_per_week", rules.min_flights_per_week)
        for limit in rules.share_limits:
            known = self._airlines if limit.airline else self._alliances
            fault = f"is not {'in' if limit.airline else 'an alliance of'} the airline table."
            yield from _unknown("share_limits", [limit.party], known, fault)
            yield from self._no_region("share_limits", [limit.region] if limit.region else [])

    def faults_in(self, scenario: ScenarioSettings) -> Iterator[Fault]:
        yield from self.faults_in_rules(scenario)
        yield from _unknown("add_discount_pts", scenario.add_discount_pts, self._holders, "holds no volume ladder.")
        yield from self._no_region("scale_demand", [region for region in scenario.scale_demand if region != EVERY])
        parties = self._airlines | self._alliances
        for names, _ in scenario.fare_factors:
            yield from _unknown("scale_fares", names, parties | self._regions, "is no airline, alliance or region.")
            keys = {match_key(name): name for name in sorted(names)}
            for key in keys.keys() & parties.keys() & self._regions.keys():
                yield Fault("scale_fares", keys[key], "is both a region and an airline or alliance. Rename the region.")
            if len(keys) > 1 and (keys.keys() <= parties.keys() or keys.keys() <= self._regions.keys()):
                yield Fault("scale_fares", ".".join(keys.values()), "must name an airline or alliance, and a region.")

    def _no_region(self, setting: str, names: Iterable[str]) -> Iterator[Fault]:
        return _unknown(setting, names, self._regions, "is not a region of the demand table.")


def _names(cells: Iterable[str | None]) -> dict[str, str]:
    return {match_key(name): name for name in dict.fromkeys(cells) if name}


def _unknown(setting: str, names: Iterable[str], known: dict[str, str], fault: str) -> Iterator[Fault]:
    for name in names:
        if match_key(name) not in known:
            yield Fault(setting, name, f"{fault} {suggest(name, known.values(), 'Correct or remove it.')}")


def _faults_in_extends(scenarios: Scenarios, name: str) -> Iterator[Fault]:
    for parent in scenarios[name].extends:
        if parent not in (*scenarios, BASE):
            yield Fault("extends", parent, f"is not a scenario. {suggest(parent, scenarios, 'Correct or remove it.')}")
    try:
        lineage(scenarios, name)
    except CircleError as circle:
        if name == min(circle.args) == circle.args[0]:
            yield Fault("extends", circle.args[1], f"makes a circle: {' extends '.join(circle.args)}. Break it.")
