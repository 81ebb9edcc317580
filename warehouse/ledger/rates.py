"""Other currencies, at the company's own monthly rates."""

from datetime import date
from decimal import Context, Decimal

import polars as pl

from schemas.problems import BadInputError, Problem
from tco_model.data import add_months

_WIDE = Context(prec=60)
_TEN_DECIMALS = Decimal("1e-10")


def converted(sums: pl.DataFrame, rates: pl.DataFrame, currency: str) -> tuple[pl.DataFrame, list[Problem]]:
    """Turns `counted` into the workspace's currency, at the rate of `rate_month`."""
    needed = (pl.col("currency") != currency) & pl.col("left_out").is_null() & (pl.col("counted") != 0)
    foreign = sums.with_row_index().filter(needed) if currency else sums.with_row_index().clear()
    known, amounts = _by_month(rates), []
    missing: dict[tuple[str, date], Problem] = {}
    for file, row, month, code, amount in foreign.select("file", "row", "rate_month", "currency", "counted").rows():
        if (code, month) not in known:
            missing.setdefault((code, month), _no_rate(file, row, code, month))
        amounts.append(_times(amount, known.get((code, month), Decimal(0))))
    return _with_amounts(sums, "counted", foreign["index"], amounts), list(missing.values())


def converted_fares(fares: pl.DataFrame, rates: pl.DataFrame, currency: str, month: date) -> pl.DataFrame:
    """The month to plan has only begun, so the rate of the month before will do."""
    foreign = fares.with_row_index().filter(pl.col("currency") != currency)
    known, prices = _by_month(rates), []
    missing: dict[str, Problem] = {}
    for file, row, code, price in foreign.select("file", "row", "currency", "price").rows():
        if not (rate := known.get((code, month)) or known.get((code, add_months(month, -1)))):
            missing.setdefault(code, _no_rate(file, row, code, month))
        prices.append(_times(price, rate or Decimal(0)))
    if missing:
        raise BadInputError(missing.values())
    return _with_amounts(fares, "price", foreign["index"], prices)


def _by_month(rates: pl.DataFrame) -> dict[tuple[str, date], Decimal]:
    return {(code, month): rate for code, month, rate in rates.select("currency", "month", "rate").drop_nulls().rows()}


def _times(amount: Decimal, rate: Decimal) -> Decimal:
    return _WIDE.multiply(amount, rate).quantize(_TEN_DECIMALS, context=_WIDE)


def _with_amounts(rows: pl.DataFrame, column: str, places: pl.Series, amounts: list[Decimal]) -> pl.DataFrame:
    if not amounts:
        return rows
    new = pl.int_range(pl.len()).replace_strict(places, pl.Series(amounts, dtype=pl.Decimal(38, 10)), default=None)
    return rows.with_columns(pl.coalesce(new, column).alias(column))


def _no_rate(file: str, row: int, code: str, month: date) -> Problem:
    message = f"has no rate for {month:%Y-%m}. Add a row with month, currency and rate to input/rates.csv."
    return Problem(file=file, row=row, column="currency", value=code, message=message)
