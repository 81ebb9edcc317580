"""Rows that are the sum of others, as a pivot table or a report adds them."""

from functools import partial

import polars as pl

from schemas.inputs import BOUGHT, IS_KEPT, Outcome, label
from schemas.inputs.cells import distinct, per_name
from warehouse.ingest.layout import TOTAL
from warehouse.ingest.tickets.columns import says
from warehouse.ingest.tickets.findings import Findings
from warehouse.ingest.tickets.words import cabin_rank
from warehouse.reference import airline_code, find_place

_SAYS_SO = rf"(?i)(^|\W)({TOTAL}|sum|somme|summa|overall)(\W|$)|^\W*(all|alle|tous|toutes|todos)(\W*$| \w)"
_AMOUNT, _TICKETS = pl.col("amount"), pl.col("tickets")


def without_sums(rows: pl.DataFrame, found: Findings) -> pl.DataFrame:
    """It takes both a word like "Total" and the arithmetic to leave a row out. Either alone is worth a warning."""
    labels = [_says_so(rows[name]) for name in BOUGHT]
    has_counts = rows.select((_TICKETS.abs() > 1).any()).item()
    if not has_counts and not any(each.any() for each in labels):
        return rows
    kept = rows.with_columns(says_so=pl.any_horizontal(labels)).filter(IS_KEPT, _AMOUNT != 0)
    says_so = pl.col("says_so")
    plain, before = pl.when(~says_so).then(_AMOUNT).otherwise(0), says_so.cum_sum() - says_so
    groups = [["month", *(name for name in BOUGHT if name != own)] for own in BOUGHT]
    wider = [["month", name] for name in BOUGHT] + [[name] for name in ("month", *BOUGHT)]
    has_no_market = pl.col("destination").is_null() & pl.col("routing").is_null()
    blocks = [before], [says_so.cum_sum()]  # a sum may stand below its rows, or above
    adds_up = [plain.sum().over(group) == _AMOUNT for each in (groups, wider, blocks) for group in each]
    kept = kept.with_columns(is_sum=says_so & pl.any_horizontal(plain.sum() == _AMOUNT, has_no_market, *adds_up))
    sums, kept = kept.filter("is_sum")["row"], kept.filter(~pl.col("is_sum"))

    doubtful = [kept.filter(says_so)]
    for own, group in zip(BOUGHT[:4], groups, strict=False):
        halves = ((2 * each == each.sum().over(group)) for each in (_AMOUNT, _TICKETS))
        halved = kept.filter(*halves, pl.len().over(group) > 2, _TICKETS > 1, pl.col(own).is_unique().over(group))
        doubtful.append(halved.filter(~per_name(halved[own], partial(_is_one, own), pl.Boolean).fill_null(False)))
    message = (
        "may have the sum of other rows in {rows}, which then counts twice. Remove such rows, "
        "or leave them out under [input.leave_out]."
    )
    found.doubt("sum_of_rows", pl.concat(doubtful).unique("row"), "", message)
    return rows.with_columns(
        left_out=pl.coalesce("left_out", pl.when(pl.col("row").is_in(sums.implode())).then(label(Outcome.NOTE)))
    )


def _is_one(column: str, name: str) -> bool:
    """Two airlines' sums may equal a third's by chance, and All Nippon Airways is no sum."""
    if column == "airline":
        return len(name) == 2 or bool(airline_code(name)) or says(name, "air>|airways|aereas|aerea")
    if column in ("origin", "destination"):
        return len(name) == 3 or ((place := find_place(name)) is not None and place.kind in ("airport", "city"))
    return bool(cabin_rank(name))


def _says_so(names: pl.Series) -> pl.Series:
    saying = distinct(names).filter(distinct(names).str.contains(_SAYS_SO).fill_null(False))
    return names.is_in(
        [name for name in saying if name.casefold() == "all" or not _is_one(names.name, name)]
    ).fill_null(False)
