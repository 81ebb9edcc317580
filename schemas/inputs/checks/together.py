"""Validates the input tables together, so that every problem is listed at once."""

from collections.abc import Collection, Iterator

import polars as pl

from schemas.inputs.checks import coverage, keys, ladders, markets, references
from schemas.inputs.checks.rule import Rule, apply_rules, apply_schema
from schemas.inputs.names import detail_of, planned_markets
from schemas.inputs.tables import SCHEMAS
from schemas.problems import Problem
from schemas.rows import Tables
from schemas.settings import Settings


def check_tables(tables: Tables, settings: Settings, unread: Collection[str], known: list[Problem]) -> list[Problem]:
    """The `known` problems and all further ones, of tables in one spelling. None is checked against an `unread` one."""
    problems = list(known)
    for name, rules in _rules(tables, settings, set(unread)).items():
        problems = check_table(name, tables[name], rules, problems)
    return problems


def check_table(name: str, rows: pl.DataFrame, rules: list[Rule], known: list[Problem]) -> list[Problem]:
    uncast = {(problem.file, problem.row, problem.column) for problem in known}
    found = [each for each in apply_schema(SCHEMAS[name], rows) if (each.file, each.row, each.column) not in uncast]
    return [*known, *found, *apply_rules(rules, rows, known + found)]


def markets_to_plan(tables: Tables, settings: Settings) -> pl.DataFrame:
    """The rows that set the level of detail. Estimates need all the detail that the tickets have."""
    from_history = settings.estimates.from_history and tables["bsp"].height
    return planned_markets(tables["demand"], tables["bsp" if from_history else "fares"])


def _rules(tables: Tables, settings: Settings, unread: set[str]) -> dict[str, list[Rule]]:
    detail = detail_of(markets_to_plan(tables, settings))
    market = markets.market_key(detail)
    rules = {
        "alliances": [keys.once("alliance", ["alliance"], "alliance")],
        "airlines": [
            keys.DATES_IN_ORDER,
            keys.once_at_a_time("airline", ["airline"], "airline"),
            keys.ONE_AIRLINE_A_PREFIX,
        ],
        "demand": [keys.DATES_IN_ORDER, keys.once_at_a_time("destination", market, "market")],
        "fares": [keys.DATES_IN_ORDER],
        "discounts": [keys.DATES_IN_ORDER, *ladders.within_table(tables["discounts"], settings.year_start)],
        "baseline": keys.exactly_one("tickets", "share_pct"),
        "rates": [keys.once("currency", ["month", "currency"], "month and currency")],
        "bsp": [],
    }
    for name, rule in _across_tables(tables, settings, unread):
        rules[name].append(rule)
    return rules


def _across_tables(tables: Tables, settings: Settings, unread: set[str]) -> Iterator[tuple[str, Rule]]:
    airlines, alliances = tables["airlines"], tables["alliances"]
    if "airlines" not in unread:
        for name in ("fares", "discounts"):
            yield name, references.listed("airline", set(airlines["airline"].drop_nulls()), "the airline table")
        yield "discounts", coverage.known_alliance(airlines)
    if alliances.height:
        yield "airlines", references.listed("alliance", set(alliances["alliance"].drop_nulls()), "the alliance table")
    if "demand" in unread:
        return

    planned = markets_to_plan(tables, settings)
    detail = detail_of(planned)
    # Where the tickets set the detail, those without a cabin or origin are a market apart.
    for name in ("demand", "fares", "baseline", *(() if planned is tables["bsp"] else ("bsp",))):
        yield from ((name, rule) for rule in markets.as_detailed_as_demand(detail))
    if (planned["trip"] == "one_way").any():
        yield "bsp", markets.tells_trips_apart()
    yield "fares", keys.once_at_a_time("airline", ["airline", *markets.market_key(detail)], "fare")
    yield from (("fares", rule) for rule in markets.comparable_fares(detail))
    yield from (("baseline", rule) for rule in markets.addable_baseline(detail))
    yield from (("discounts", rule) for rule in markets.measurable_scopes(detail))
    if not unread & {"fares", "bsp"}:
        if all(tables["fares"][column].is_not_null().any() for column in detail if column != "trip"):
            yield "demand", references.has_a_fare(tables["fares"], tables["bsp"], detail)
        known = set().union(*(references.markets_in(tables[name], detail) for name in ("demand", "fares", "bsp")))
        yield from (("discounts", rule) for rule in coverage.sound_scopes(tables, known, detail, settings.year_start))
