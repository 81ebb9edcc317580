"""Rules within one table: no key twice at a time, and cells that belong together."""

from collections.abc import Sequence

import polars as pl

from schemas.inputs.checks.rule import Rule
from schemas.inputs.validity import SINCE, UNTIL

DATES_IN_ORDER = Rule("valid_to", pl.col("valid_to") < pl.col("valid_from"), "is before valid_from. Correct either.")
ONE_AIRLINE_A_PREFIX = Rule(
    "prefix",
    pl.col("prefix").is_not_null() & (pl.col("airline") != pl.col("airline").first().over("prefix")),
    "is also another airline's. Give it to one of them.",
)


def once(column: str, key: Sequence[str | pl.Expr], what: str) -> Rule:
    first = pl.col("row").min().over(key)
    return Rule(
        column,
        (pl.col("row") > first) & pl.col(column).is_not_null(),
        lambda row: f"repeats the {what} of row {row['context']}. Keep one of the two.",
        first,
    )


def once_at_a_time(column: str, key: Sequence[str | pl.Expr], what: str) -> Rule:
    order = [SINCE, pl.col("row")]
    return Rule(
        column,
        (UNTIL.cum_max().shift().over(key, order_by=order) >= SINCE) & pl.col(column).is_not_null(),
        lambda row: (
            f"repeats the {what} of row {row['context']}. "
            "Keep one of the two, or give them valid_from and valid_to that do not overlap."
        ),
        pl.when(UNTIL.cum_max() == UNTIL).then("row").forward_fill().shift().over(key, order_by=order),
    )


def exactly_one(first: str, second: str) -> list[Rule]:
    has_first, has_second = pl.col(first).is_not_null(), pl.col(second).is_not_null()
    return [
        Rule(first, ~has_first & ~has_second, f"is blank, and so is {second}. Fill in one of them."),
        Rule(second, has_first & has_second, f"stands beside {first}. Fill in only one of them."),
    ]
