"""Names that one table, or a setting, takes from another table."""

from collections.abc import Collection, Iterator

import polars as pl

from schemas.checks.markets import market_key
from schemas.checks.rule import Row, Rule
from schemas.names import market_of, match_key, rolled_up
from schemas.problems import Problem, suggest
from schemas.settings import Settings, setting_problem
from tco_model import Market, Policy, Scope


def listed(column: str, known: Collection[str], where: str) -> Rule:
    return Rule(
        column,
        ~pl.col(column).is_in(pl.Series(list(known), dtype=pl.String).implode()),
        lambda row: f"is not in {where}. {suggest(row[column], known, 'Add it there, or correct it here.')}",
    )


def in_currency(currency: str) -> Rule:
    message = f"is not the workspace's currency. Convert the row to {currency}."
    return Rule("currency", pl.col("currency") != currency, message)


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


def settings_references(settings: Settings, text: str, tables: dict[str, pl.DataFrame]) -> Iterator[Problem]:
    """A mistyped name in a rule would switch the rule off without a word."""
    volume = tables["discounts"].filter(pl.col(column).is_null() for column in Scope._fields)
    references = {
        "exclude": (tables["airlines"]["airline"], "is not in the airline table."),
        "min_flights_per_week": (tables["demand"]["region"], "is not a region of the demand table."),
        "add_discount_pts": (pl.concat([volume["airline"], volume["alliance"]]), "holds no volume ladder."),
    }
    sections: dict[tuple[str, ...], Policy] = {("policy",): settings.policy}
    sections |= {("scenarios", name): scenario for name, scenario in settings.scenarios.items()}
    for setting, (column, fault) in references.items():
        known = {match_key(name): name for name in column.drop_nulls().unique()}
        for path, section in sections.items():
            names = getattr(section, setting, None)
            for name in names if isinstance(names, dict | tuple) else ():
                if match_key(name) not in known:
                    hint = suggest(name, known.values(), "Correct or remove it.")
                    yield setting_problem(text, [*path, setting], name, f"{fault} {hint}")
