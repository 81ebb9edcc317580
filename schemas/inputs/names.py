"""Keys match regardless of case and padding, and the demand table sets how detailed a market is."""

import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import polars as pl

from tco_model import Market, Policy, Scope
from tco_model.data import names_in

KEY_COLUMNS = ("airline", "alliance", "region", "market_group", "ladder_name", *Market._fields)
# A cell of these columns lists names, which another column takes one at a time.
LIST_COLUMNS = {"joint_ventures": "alliance", "market_groups": "market_group"}
_NAMES_IN_A_LIMIT = ("airline", "alliance", "region")


def match_key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def listed_in(cells: pl.Series) -> set[str]:
    return {name for cell in cells.drop_nulls().unique() for name in names_in(cell)}


class Spelling:
    """The first spelling seen in a column stands for all others, so show it the defining tables first."""

    def __init__(self) -> None:
        self._first: dict[str, dict[str, str]] = defaultdict(dict)

    def of(self, column: str, name: str) -> str:
        if column in LIST_COLUMNS:
            return ", ".join(self.of(LIST_COLUMNS[column], each) for each in names_in(name))
        return self._first[column].setdefault(match_key(name), name)

    def of_policy(self, policy: Policy) -> Policy:
        changes: dict[str, Any] = {"exclude": tuple(sorted({self.of("airline", each) for each in policy.exclude}))}
        if isinstance(flights := policy.min_flights_per_week, dict):
            changes["min_flights_per_week"] = {self.of("region", region): flights[region] for region in flights}
        changes["share_limits"] = tuple(
            limit.model_copy(update={name: self.of(name, getattr(limit, name)) for name in _NAMES_IN_A_LIMIT})
            for limit in policy.share_limits
        )
        return policy.model_copy(update=changes)

    def unify(self, rows: pl.DataFrame) -> pl.DataFrame:
        for column in (column for column in (*KEY_COLUMNS, *LIST_COLUMNS) if column in rows.columns):
            names = rows[column].drop_nulls().unique(maintain_order=True)
            if changes := {name: first for name in names if (first := self.of(column, name)) != name}:
                rows = rows.with_columns(pl.col(column).replace(changes))
        return rows


def planned_markets(demand: pl.DataFrame, fares: pl.DataFrame) -> pl.DataFrame:
    """The rows that set the level of detail: the demand table's or, without one, the fares'."""
    return demand if demand.height else fares


def detail_of(markets: pl.DataFrame) -> list[str]:
    """The market columns that these rows fill in."""
    return [column for column in Market._fields if column == "destination" or markets[column].is_not_null().any()]


def rolled_up(rows: pl.DataFrame, detail: list[str]) -> pl.DataFrame:
    """The rows with every market column filled in: as given where demand has the column, else with its default."""
    return rows.with_columns(
        pl.col(column).fill_null(default) if column in detail else pl.lit(default).alias(column)
        for column, default in Market._field_defaults.items()
    )


def market_of(row: Mapping[str, Any]) -> Market:
    return Market(row["destination"], row["origin"], row["cabin"], row["trip"])


def scope_of(row: Mapping[str, Any]) -> Scope | None:
    scope = Scope(*(row[column] or "" for column in Scope._fields))
    return scope if any(scope) else None
