"""Prices that no ticket has: the sign of a wrong currency, rate or decimal mark, or of a sum among tickets."""

from collections.abc import Iterator
from decimal import Decimal
from math import inf

import polars as pl

from schemas.inputs import IS_KEPT, PRICE
from schemas.inputs.cells import per_name
from schemas.problems import Problem
from warehouse.ingest.tickets import cabin_rank
from warehouse.reference import last_rate_day, monthly_rate
from warehouse.validate import Inputs

# Real tickets cost up to 11 times their market's usual price, and 37 times their file's. Some cost a cent.
_TIMES_THE_MARKETS, _TIMES_IN_A_HIGHER_CABIN, _TIMES_THE_COMPANYS = 15, 40, 100
_TIMES_FOR_A_FILE = 30
_USUAL_EUROS = 10, 20_000
_ENOUGH_TICKETS, _MOST_LISTED = 4, 20
_CAUSES = "Check its currency, its rate and its decimal mark."
_TICKETS = pl.col("tickets")


def odd_prices(prices: pl.DataFrame, inputs: Inputs) -> Iterator[Problem]:
    counted, rate = (
        pl.col("counted").cast(pl.Float64),
        pl.col("counted").cast(pl.Float64) / pl.col("amount").cast(pl.Float64),
    )
    prices = prices.filter(counted > 0).with_columns(highest=pl.col("dearest") * rate)
    # Without its dearest ticket, so that one wrong price does not become the usual one.
    others = (counted - pl.col("highest")) / (_TICKETS - 1)
    prices = prices.with_columns(price=pl.when(_TICKETS > 1).then(others).otherwise(counted))
    if prices.height:
        yield from (files := list(_odd_files(prices, inputs.settings.currency)))
        yield from (each for each in _odd_tickets(prices, inputs) if each.file not in {its.file for its in files})


def _usual(*market: str) -> pl.Expr:
    usual = pl.col("price").quantile(0.5, "lower")
    return pl.when(_TICKETS.sum() >= _ENOUGH_TICKETS).then(usual).over(market) if market else usual


def _odd_tickets(prices: pl.DataFrame, inputs: Inputs) -> Iterator[Problem]:
    is_higher = per_name(prices["cabin"], lambda cabin: cabin_rank(cabin) > 1, pl.Boolean).fill_null(False)
    # A market's few tickets may mostly be small charges.
    in_market = _usual("origin", "destination").clip(_usual() / 2)
    in_cabin = _usual("origin", "destination", "cabin")
    times = pl.when(is_higher).then(_TIMES_IN_A_HIGHER_CABIN).otherwise(_TIMES_THE_MARKETS)
    most = pl.coalesce(
        pl.max_horizontal(in_market * times, in_cabin * _TIMES_THE_MARKETS), _usual() * _TIMES_THE_COMPANYS
    )
    odd = prices.with_columns(usual=pl.coalesce(in_market, _usual())).filter(pl.col("highest") > most)
    files, currency = {file.file: file.rows for file in inputs.extracts}, inputs.settings.currency
    for its in odd.sort("highest", "file", "row", descending=[True, False, False]).head(_MOST_LISTED).to_dicts():
        rows = files[its["file"]].filter(
            IS_KEPT, pl.col("row") >= its["row"], its["dearest"] == PRICE, month=its["month"]
        )
        message = f"has a ticket at {currency} {its['highest']:,.0f}, where {its['usual']:,.0f} is usual. {_CAUSES}"
        row, stake = min(rows["row"], default=its["row"]), Decimal(round(its["highest"] - its["usual"]))
        yield Problem(file=its["file"], row=row, kind="odd_price", message=message, at_stake=stake)


def _odd_files(prices: pl.DataFrame, currency: str) -> Iterator[Problem]:
    """A file, or one currency in it, may be wrong throughout."""
    parts = prices.group_by("file", "currency", maintain_order=True).agg(
        pl.min("row"), pl.sum("tickets", "counted"), usual=_usual()
    )
    low, high = _plausible(prices, currency)
    overall = prices.select(_usual()).item()
    if low <= overall <= high:
        low = max(low, overall / _TIMES_FOR_A_FILE)
    odd = parts.filter(~pl.col("usual").is_between(low, high), _TICKETS >= _ENOUGH_TICKETS)
    for file, code, row, spend, usual in odd.select("file", "currency", "row", "counted", "usual").rows():
        which = f"tickets in {code}" if code and code != currency else "tickets"
        message = f"has {which} that usually cost {currency} {usual:,.2f}. {_CAUSES}"
        yield Problem(file=file, row=row, kind="odd_price", message=message, at_stake=spend)


def _plausible(prices: pl.DataFrame, currency: str) -> tuple[float, float]:
    """What a company's usual ticket may cost. Anything, in a currency whose worth is not known."""
    rate = (
        1
        if currency == "EUR"
        else monthly_rate("EUR", currency, min(prices["month"][0], last_rate_day().replace(day=1)))
    )
    return (_USUAL_EUROS[0] * float(rate), _USUAL_EUROS[1] * float(rate)) if rate else (0, inf)
