"""The money that a warning about a file bears on, in the workspace's currency."""

from dataclasses import replace
from decimal import Decimal

import polars as pl

from schemas.inputs import Outcome
from schemas.problems import Problem

_OF_A_WHOLE_FILE = ("total_with_taxes", "amounts_by_share", "extract_lookalike", "test_file")


def with_stakes(warnings: list[Problem], reconciliation: pl.DataFrame, currency: str) -> list[Problem]:
    """At the mean rate at which the ledger took each currency."""
    kept = reconciliation.filter(outcome=str(Outcome.KEPT))
    sums = kept.group_by("file_currency").agg(pl.col("counted_amount", "amount").abs().sum())
    rates = {code: counted / read for code, counted, read in sums.rows() if read} | {currency: Decimal(1)}
    spend = dict(kept.group_by("file").agg(pl.sum("counted_amount").abs()).rows())

    def stake(warning: Problem) -> Decimal | None:
        if warning.amounts:
            return sum((amount * rates.get(code or currency, 0) for code, amount in warning.amounts), Decimal(0))
        return spend.get(warning.file) if warning.kind in _OF_A_WHOLE_FILE else None

    return [replace(warning, at_stake=warning.at_stake or stake(warning) or None) for warning in warnings]
