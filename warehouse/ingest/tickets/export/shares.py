"""Market-share extracts that give each airline's share and the market's total, in place of tickets and amounts."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import floor

import polars as pl

from schemas.inputs import match_key
from schemas.inputs.cells import per_name
from warehouse.ingest.tickets.findings import Findings

_MARKET = ("origin", "destination", "cabin", "trip")
_UNITS_OF_MONEY = 10_000


def with_shares_applied(rows: pl.DataFrame, given: Sequence[str], found: Findings) -> pl.DataFrame:
    """The parts add up to the market's total exactly, although the shares were rounded."""
    rows = rows.with_columns(market=pl.struct("month", *(per_name(rows[column], match_key) for column in _MARKET)))
    if "tickets" not in given:
        rows = _split(rows, "share_pct", "market_tickets", "tickets", 1, found)
    if "amount" not in given:
        share = "amount_share_pct" if "amount_share_pct" in given else "share_pct"
        rows = _split(rows, share, "market_amount", "amount", _UNITS_OF_MONEY, found)
        if share == "share_pct":
            message = (
                "splits the money as it does the tickets, as if every airline cost the same. Add amount_share_pct."
            )
            found.warn("amounts_by_share", message, column=share)
    return rows


def _split(rows: pl.DataFrame, share: str, total: str, part: str, units: int, found: Findings) -> pl.DataFrame:
    shares, totals = pl.col(share), pl.col(total)
    found.refuse(rows, shares.is_null(), share, "is blank. Fill it in.")
    found.refuse(rows, shares < 0, share, "must be 0 or more.")
    first = totals.drop_nulls().first().over("market")
    found.refuse(rows, first.is_null(), total, "is blank on every row of this market and month. Fill it in.")
    found.refuse(rows, totals != first, total, "differs from another row of this market and month. Give each the same.")
    # A market's shares cover the airlines that a filter leaves out, too.
    step = pl.when((shares == shares.round(0)).all()).then(0.5).otherwise(0.05)
    off = ((shares.sum().cast(pl.Float64) - 100).abs() > step * pl.len() + 1e-9) & shares.is_not_null().all()
    message = "is in a market whose shares do not add up to 100 this month. Write 60 for 60%, and list every airline."
    found.refuse(rows, off.over("market") & pl.col("market").is_first_distinct(), share, message)

    parts: dict[int, Decimal] = {}
    markets = rows.group_by("market").agg("row", shares.fill_null(0).abs(), totals.drop_nulls().first())
    for _, numbers, weights, whole in markets.rows():
        amounts = _apportion(int((whole or 0) * units), weights)
        parts |= {row: Decimal(amount) / units for row, amount in zip(numbers, amounts, strict=True)}
    return rows.with_columns(pl.Series(part, [parts[row] for row in rows["row"]], pl.Decimal(28, 10)))


def _apportion(whole: int, weights: Sequence[Decimal]) -> list[int]:
    """Rounds up the largest remainders."""
    if not (total := Fraction(sum(weights))):
        return [0] * len(weights)
    exact = [whole * Fraction(weight) / total for weight in weights]
    parts = [floor(each) for each in exact]
    for place in sorted(range(len(parts)), key=lambda place: parts[place] - exact[place])[: whole - sum(parts)]:
        parts[place] += 1
    return parts
