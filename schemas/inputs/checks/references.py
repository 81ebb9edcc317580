"""Names that one table takes from another."""

from collections.abc import Collection

import polars as pl

from schemas.inputs.checks.markets import market_key
from schemas.inputs.checks.rule import Rule
from schemas.inputs.names import market_of, rolled_up
from schemas.problems import suggest
from schemas.rows import Row
from tco_model import Market


def listed(column: str, known: Collection[str], where: str) -> Rule:
    return Rule(
        column,
        ~pl.col(column).is_in(pl.Series(list(known), dtype=pl.String).implode()),
        lambda row: f"is not in {where}. {suggest(row[column], known, 'Add it there, or correct it here.')}",
    )


def markets_in(rows: pl.DataFrame, detail: list[str]) -> set[Market]:
    distinct = rolled_up(rows, detail).select(Market._fields).drop_nulls().unique()
    return {market_of(row) for row in distinct.iter_rows(named=True)}


def has_a_fare(fares: pl.DataFrame, bought: pl.DataFrame, detail: list[str]) -> Rule:
    """Catches the markets that lack a fare in every month; the others show once the month is known."""
    key = pl.concat_str(market_key(detail), separator="\t")
    offered = pl.concat([rows.select(key) for rows in (fares, bought)]).to_series().drop_nulls().unique()
    destinations = set(fares["destination"].drop_nulls())

    def message(row: Row) -> str:
        remedy = "Add a fare for this market."
        hint = remedy if row["destination"] in destinations else suggest(row["destination"], destinations, remedy)
        return f"has tickets left to buy and no fare. {hint}"

    undated = pl.col("valid_from").is_null() & pl.col("valid_to").is_null()
    return Rule("destination", undated & (pl.col("tickets") > 0) & ~key.is_in(offered.implode()), message)
