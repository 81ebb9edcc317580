"""Rules within the discounts table: ladders that contradict themselves, or stop in the middle of a year."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import combinations

import polars as pl

from schemas.inputs.checks.keys import exactly_one
from schemas.inputs.checks.rule import Rule
from schemas.inputs.validity import SINCE, UNTIL
from schemas.rows import Row
from tco_model import Scope
from tco_model.data import Measure, add_months

LIMITS = (*Scope._fields, "region", "market_group")
LADDER = ["airline", "alliance", "ladder_name", *LIMITS]
VERSION = [*LADDER, "valid_from"]
THRESHOLDS: dict[str, Measure] = {
    "from_amount": "amount",
    "from_share_pct": "share_pct",
    "from_tickets": "tickets",
    "from_share_gap_pts": "share_gap_pts",
}
_INCREMENTAL = pl.col("incremental").fill_null(False)


def within_table(discounts: pl.DataFrame, year_start: date) -> list[Rule]:
    return [*_whole_tiers(), *_consistent_tiers(), _unbroken_years(discounts, year_start)]


def _given(*columns: str) -> pl.Expr:
    return pl.any_horizontal(False, *(pl.col(column).is_not_null() for column in columns))


def _whole_tiers() -> Iterator[Rule]:
    yield from exactly_one("airline", "alliance")
    message = "is blank, and so is from_share_pct. Fill in one of them, or from_tickets or from_share_gap_pts."
    yield Rule("from_amount", ~_given(*THRESHOLDS), message)
    for first, second in combinations(THRESHOLDS, 2):
        yield Rule(second, _given(first) & _given(second), f"stands beside {first}. Fill in only one of them.")

    always = pl.coalesce("from_amount", "from_share_pct", "from_tickets") == 0
    message = "would be paid even if nothing were bought. For a signing bonus, give it a threshold of 1."
    yield Rule("bonus_amount", always & (pl.col("bonus_amount") > 0), message)
    yield Rule("cap_amount", pl.col("cap_amount") == 0, "would cancel the rebate. For no cap, leave it blank.")
    message = "needs bands of money on all spend. Use from_amount, with applies_to blank or total."
    other_measure = _given(*list(THRESHOLDS)[1:]) | (pl.col("applies_to").fill_null("total") != "total")
    yield Rule("incremental", _INCREMENTAL & other_measure, message)


def _consistent_tiers() -> Iterator[Rule]:
    first_row = pl.col("row").first().over(VERSION)
    for column, term in (
        ("applies_to", pl.col("applies_to").fill_null("total")),
        ("valid_to", UNTIL),
        ("incremental", _INCREMENTAL),
        ("cap_amount", pl.col("cap_amount")),
    ):
        message = "differs from row {context}, a tier of the same ladder. Give all its tiers the same."
        yield Rule(column, term.ne_missing(term.first().over(VERSION)), message.format_map, first_row)

    for column in THRESHOLDS:
        others = [other for other in THRESHOLDS if other != column]
        filled = _given(column) & ~_given(*others)
        rival = pl.col("row").filter(_given(*others)).min().over(VERSION)
        message = (
            "is in a ladder that row {context} measures by another column. "
            "Use one for all its tiers or, if these are two ladders, give each its own ladder_name."
        )
        yield Rule(column, filled & (rival < pl.col("row")), message.format_map, rival)

        twin = pl.col("row").min().over([*VERSION, column])
        message = "is also the threshold of row {context}, in the same ladder. Keep one of the two."
        yield Rule(column, filled & (twin < pl.col("row")), message.format_map, twin)

        def below(name: str, column: str = column) -> pl.Expr:
            return pl.col(name).shift().over(VERSION, order_by=[column, "row"])

        falls = (below(column) < pl.col(column)) & (pl.col("discount_pct") < below("discount_pct")) & ~_INCREMENTAL
        message = "is less than the lower tier in row {context} earns. Give each tier its whole rate, not the increase."
        yield Rule("discount_pct", falls, message.format_map, below("row"))


def _unbroken_years(discounts: pl.DataFrame, year_start: date) -> Rule:
    """A ladder is measured over a whole contract year, so only a successor can end one early."""
    versions = versions_of(discounts)
    cut_short = [
        version["row"]
        for its in versions.values()
        for version in its
        if year_start <= version["until"] < date(date.max.year, 1, 1)
        and (after := add_months(version["until"], 1)).month != year_start.month
        and not any(version["since"] < later["since"] <= after <= later["until"] for later in its)
    ]
    message = (
        "ends this ladder in the middle of a contract year, and no version follows. "
        "Extend it to the year's last month, or add the tiers that follow it."
    )
    return Rule("valid_to", pl.col("row").is_in(cut_short) & pl.col("valid_to").is_not_null(), message)


def versions_of(discounts: pl.DataFrame) -> dict[tuple[object, ...], list[Row]]:
    """Per ladder, the first row of each version."""
    versions: dict[tuple[object, ...], list[Row]] = defaultdict(list)
    firsts = discounts.unique(VERSION, keep="first", maintain_order=True).with_columns(since=SINCE, until=UNTIL)
    for row in firsts.iter_rows(named=True):
        versions[tuple(row[column] for column in LADDER)].append(row)
    return versions
