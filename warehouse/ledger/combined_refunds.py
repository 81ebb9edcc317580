"""A refund that names several tickets gives one sum for them all. It is shared out by what each had cost."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction

import polars as pl

from schemas.inputs import REVERSES, Kind, is_a
from schemas.problems import Problem
from schemas.rows import Row
from tco_model.data import rounded_parts

_MONEY = ("amount", "counted", "published_fare", "surcharge")
_ESTIMATED = (
    "refunds several tickets in one sum, which is not what they had cost together{}. "
    "Its split between them is an estimate."
)


def shared_out(rows: pl.DataFrame) -> tuple[pl.DataFrame, list[tuple[date, Problem]]]:
    """Such a refund comes as a row for each `original`, and leaves as a refund of each under the ticket's own `key`."""
    refund = is_a(Kind.REFUND)
    if not rows.select((refund & (pl.col("row_count") == 0)).any()).item():
        return rows, []
    combined = rows.select(refund & (refund.sum().over("file", "row") > 1)).to_series()
    sales = rows.filter(~REVERSES).drop_nulls("key").sort(pl.col("left_out").is_not_null(), maintain_order=True)
    sales = sales.unique("key", keep="first").select("key", "original", "amount", "currency")
    by_key = {sale["key"]: sale for sale in sales.iter_rows(named=True)}

    shares, warnings = [], []
    for group in rows.filter(combined).partition_by("file", "row"):
        parts = _one_a_ticket(group.sort("row_count", "original", descending=[True, False]).to_dicts())
        first, costs = parts[0], [_cost(part, by_key) for part in parts]
        shares += _shared(parts, costs) if len(parts) > 1 else parts
        is_exact = None not in costs and sum(filter(None, costs)) == -first["amount"]
        if len(parts) > 1 and any(costs) and not is_exact and not first["left_out"]:
            message = _ESTIMATED.format(" as far as the files show" if None in costs else "")
            warning = Problem(file=first["file"], row=first["row"], kind="combined_refund", message=message)
            warnings.append((first["month"], warning))
    rows = pl.concat([rows.filter(~combined), pl.DataFrame(shares, schema=rows.schema)])
    return rows.sort("month", "file", "row", maintain_order=True), warnings


def _one_a_ticket(parts: list[Row]) -> list[Row]:
    """The numbers of one long ticket have all become its first."""
    tickets: dict[str, Row] = {}
    for part in parts:
        first = tickets.setdefault(part["original"], part)
        first["tickets"] = min(first["tickets"], part["tickets"])
    return list(tickets.values())


def _cost(part: Row, sales: Mapping[str, Row]) -> Fraction | None:
    """An exchange carries only the extra amount, so those before it add to it. None if no file says."""
    chain: dict[str, Decimal] = {}
    key = part["original"]
    while key in sales and key not in chain and sales[key]["currency"] == part["currency"]:
        chain[key], key = sales[key]["amount"], sales[key]["original"]
    return max(Fraction(sum(chain.values())), Fraction(0)) if chain else None


def _shared(parts: list[Row], costs: list[Fraction | None]) -> list[Row]:
    """Unused tickets come first, then those partly flown, then unknown ones. Only the last may exceed their cost."""
    ranks = [2 if cost is None else int(not part["tickets"]) for part, cost in zip(parts, costs, strict=True)]
    total = left = abs(Fraction(parts[0]["amount"])) or Fraction(1)
    fractions = [Fraction(0)] * len(parts)
    for rank in sorted(set(ranks)):
        weights = {index: costs[index] or Fraction(0) for index, its in enumerate(ranks) if its == rank}
        cost = sum(weights.values(), Fraction(0))
        taken = left if rank == max(ranks) else min(left, cost)
        for index, weight in weights.items():
            fractions[index] = taken / total * (weight / cost if cost else Fraction(1, len(weights)))
        left -= taken
    money = {name: _split(parts[0][name], fractions) for name in _MONEY if parts[0][name] is not None}
    return [
        part | {"key": part["original"]} | {name: its[index] for name, its in money.items()}
        for index, part in enumerate(parts)
    ]


def _split(amount: Decimal, fractions: list[Fraction]) -> list[Decimal]:
    """To the cent, or finer where the amount is, so that the parts add up to it."""
    places = max(2, -int(amount.normalize().as_tuple().exponent))
    return rounded_parts((Fraction(amount) * fraction for fraction in fractions), places)
