"""From the rows of the discounts table to the model's ladders."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

import polars as pl

from schemas.inputs import scope_of
from schemas.inputs.checks import LADDER, THRESHOLDS
from schemas.problems import Problem
from schemas.rows import Row
from tco_model import Ladder, Tier
from tco_model.data import ZERO


def ladders_of(tiers: pl.DataFrame) -> tuple[Ladder, ...]:
    return tuple(ladder for ladder, _ in _ladders(tiers))


def renegotiated_ladders(tiers: pl.DataFrame, start: date) -> Iterator[Problem]:
    for ladder, row in _ladders(tiers):
        if (since := row["valid_from"] or start) > start:
            message = f"The {ladder} ladder of {since:%Y-%m} starts mid-year, and applies to the whole year."
            yield Problem(file=row["file"], row=row["row"], kind="ladder_replaced", message=message)


def _ladders(tiers: pl.DataFrame) -> Iterator[tuple[Ladder, Row]]:
    """Each ladder in its newest version, with the row of its first tier."""
    versions: dict[object, list[Row]] = defaultdict(list)
    newest_first = pl.col("valid_from").rank("dense", descending=True)
    for tier in tiers.sort(newest_first, *THRESHOLDS, "row", nulls_last=True).iter_rows(named=True):
        its = versions[tuple(tier[column] for column in LADDER)]
        if not its or its[0]["valid_from"] == tier["valid_from"]:
            its.append(tier)
    for its in versions.values():
        first = its[0]
        column = next(column for column in THRESHOLDS if first[column] is not None)
        ladder = Ladder(
            tiers=tuple(Tier(row[column], row["discount_pct"], row["bonus_amount"] or ZERO) for row in its),
            measure=THRESHOLDS[column],
            airline=first["airline"] or "",
            alliance=first["alliance"] or "",
            scope=scope_of(first),
            applies_to=first["applies_to"] or "total",
            name=first["ladder_name"] or "",
            region=first["region"] or "",
            market_group=first["market_group"] or "",
            incremental=bool(first["incremental"]),
            cap=first["cap_amount"],
        )
        yield ladder, first
