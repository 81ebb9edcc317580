"""Typed terms that can hardly be meant as they stand."""

from collections.abc import Iterator

import polars as pl

from schemas.problems import Problem
from tco_model import Case
from warehouse.validate import Inputs

# The most that a column's percentages may all be, and still look like fractions. A commission of 1% is usual.
_AS_FRACTIONS: dict[str, dict[str, float]] = {
    "discounts": {"discount_pct": 1, "from_share_pct": 1},
    "demand": {"min_share_pct": 1},
    "fares": {"fair_share_pct": 1},
    "airlines": {"commission_pct": 0.25, "override_pct": 0.25},
}


def percentages_as_fractions(inputs: Inputs) -> Iterator[Problem]:
    for table, columns in _AS_FRACTIONS.items():
        for column, most in columns.items():
            rows = inputs.tables[table].filter(pl.col(column) > 0).sort(column, descending=True, maintain_order=True)
            if rows.height and (largest := rows[column][0]) <= most:
                written, meant = (f"{each.normalize():f}" for each in (largest, 100 * largest))
                message = (
                    f"is the largest percentage in {column}, and is read as {written}%. If it means {meant}%, "
                    f"write {meant}."
                )
                yield Problem(
                    file=rows["file"][0],
                    row=rows["row"][0],
                    column=column,
                    value=written,
                    kind="percent_as_fraction",
                    message=message,
                )


def idle_contracts(case: Case, discounts: pl.DataFrame) -> Iterator[Problem]:
    """Its tickets may go by another name."""
    active = {row.airline for rows in (case.fares, case.flown) for row in rows}
    idle = {ladder.airline or ladder.alliance for ladder in case.ladders if not active & case.members(ladder)}
    for row in discounts.unique(["airline", "alliance"], keep="first", maintain_order=True).iter_rows(named=True):
        if (party := row["airline"] or row["alliance"]) in idle:
            message = (
                "has a contract but neither tickets nor fares, so it earns nothing. "
                "If the tickets call it something else, say so under [input.airlines]."
            )
            column = "airline" if row["airline"] else "alliance"
            yield Problem(
                file=row["file"], row=row["row"], column=column, value=party, kind="idle_contract", message=message
            )
