"""Other currencies, at the company's own monthly rates or else at the European Central Bank's."""

from collections.abc import Iterable
from datetime import date
from decimal import Context, Decimal
from typing import NamedTuple

import polars as pl

from schemas.problems import BadInputError, Problem
from tco_model.data import add_months
from warehouse.reference import last_rate_day, monthly_rate

_WIDE = Context(prec=60)
_TEN_DECIMALS = Decimal("1e-10")
_MONTHS_OF_GRACE = 2


class Rate(NamedTuple):
    """One with a `file` and `row` is the user's. The bank's `is_borrowed` where it is that of an earlier month."""

    currency: str
    month: date
    value: Decimal
    file: str = ""
    row: int | None = None
    is_borrowed: bool = False


class Conversion(NamedTuple):
    """What a month's tickets cost in the rate's own currency."""

    month: date
    rate: Rate
    amount: Decimal


class Rates:
    def __init__(self, table: pl.DataFrame, currency: str) -> None:
        self.currency = currency
        rows = table.drop_nulls(["currency", "month", "rate"]).select("currency", "month", "rate", "file", "row").rows()
        self._own = {(row[0], row[1]): Rate(*row) for row in rows}

    def of_ticket(self, code: str, month: date) -> Rate | None:
        return self._own.get((code, month)) or self._looked_up(code, month)

    def of_fare(self, code: str, month: date) -> Rate | None:
        """The month to plan has only begun, so the user's rate of the month before will do."""
        own = self._own.get((code, month)) or self._own.get((code, add_months(month, -1)))
        return own or self._looked_up(code, month)

    def of_fares(self, fares: pl.DataFrame, month: date) -> dict[str, Rate | None]:
        codes = fares.filter(pl.col("currency") != self.currency)["currency"].unique()
        return {code: self.of_fare(code, month) for code in codes}

    def banks(self, code: str, month: date) -> Rate | None:
        """The bank's rate of that month or, past the end of its data, of the last."""
        for each in (month, min(month, last_rate_day().replace(day=1))):
            if value := monthly_rate(code, self.currency, each):
                return Rate(code, each, value, is_borrowed=each != month)
        return None

    def _looked_up(self, code: str, month: date) -> Rate | None:
        rate = self.banks(code, month)
        return rate if rate and month <= add_months(rate.month, _MONTHS_OF_GRACE) else None


def converted(sums: pl.DataFrame, rates: Rates) -> tuple[pl.DataFrame, list[Conversion], list[Problem]]:
    """Turns `counted` into the workspace's currency, at the rate of `rate_month`."""
    needed = (pl.col("currency") != rates.currency) & pl.col("left_out").is_null() & (pl.col("counted") != 0)
    foreign = sums.with_row_index().filter(needed) if rates.currency else sums.with_row_index().clear()
    firsts = foreign.unique(["currency", "rate_month"], keep="first", maintain_order=True)
    known, missing = {}, []
    for file, row, code, month in firsts.select("file", "row", "currency", "rate_month").rows():
        if rate := rates.of_ticket(code, month):
            known[code, month] = rate
        else:
            missing.append(_no_rate(file, row, code, month))
    cells = foreign.select("currency", "rate_month", "counted").rows()
    amounts = (_times(amount, known.get((code, month))) for code, month, amount in cells)
    totals = foreign.group_by("month", "currency", "rate_month", maintain_order=True).agg(pl.sum("counted")).rows()
    used = [Conversion(month, known[code, its], amount) for month, code, its, amount in totals if (code, its) in known]
    return _with_amounts(sums, "counted", foreign["index"], amounts), used, missing


def converted_fares(fares: pl.DataFrame, rates: pl.DataFrame, currency: str, month: date) -> pl.DataFrame:
    foreign = fares.with_row_index().filter(pl.col("currency") != currency)
    known = Rates(rates, currency).of_fares(foreign, month)
    firsts = foreign.unique("currency", keep="first").select("file", "row", "currency").rows()
    if missing := [_no_rate(file, row, code, month) for file, row, code in firsts if not known[code]]:
        raise BadInputError(missing)
    prices = (_times(price, known[code]) for code, price in foreign.select("currency", "price").rows())
    return _with_amounts(fares, "price", foreign["index"], prices)


def _times(amount: Decimal, rate: Rate | None) -> Decimal:
    return _WIDE.multiply(amount, rate.value if rate else 0).quantize(_TEN_DECIMALS, context=_WIDE)


def _with_amounts(rows: pl.DataFrame, column: str, places: pl.Series, amounts: Iterable[Decimal]) -> pl.DataFrame:
    if places.is_empty():
        return rows
    new = pl.int_range(pl.len()).replace_strict(
        places, pl.Series(list(amounts), dtype=pl.Decimal(38, 10)), default=None
    )
    return rows.with_columns(pl.coalesce(new, column).alias(column))


def _no_rate(file: str, row: int, code: str, month: date) -> Problem:
    message = f"has no rate for {month:%Y-%m}. Add a row with month, currency and rate to input/rates.csv."
    return Problem(file=file, row=row, column="currency", value=code, message=message)
