"""A ticket that is charged to several cost centres has a row for each. Its rows become one."""

import polars as pl

from schemas.inputs import IS_KEPT, REVERSES, Kind, is_a
from schemas.inputs.cells import is_repeated
from schemas.problems import QUESTION, Choice
from schemas.settings import InputSettings
from warehouse.ingest.tickets.columns import says
from warehouse.ingest.tickets.export.privacy import is_private, names_travellers
from warehouse.ingest.tickets.export.unread import Unread, booking_reference
from warehouse.ingest.tickets.findings import Findings, ignoring
from warehouse.ingest.tickets.routings import ROUTE

_SAME = ("document", "transaction_type", "day", "airline", *ROUTE, "segment", "travel_date", "nth")
_MONEY = ("amount", "total", "exchange_amount", "taxes", "published_fare", "surcharge", "penalty")
_CHARGED_TO = (
    "cost|ctr>|cent(re|er)|cc>|dep|project|unit|account|gl>|wbs|budget|entity|compan|order|kostenst|fund|client|kostenpl|"
    "centro|imputa"
)
_ROUNDING = 0.015  # shares of 34, 34 and 33% make one ticket
_SHARE = pl.col("allocation_pct")
_ADD = Choice("input", "split_amounts", "add", "each row has a part of the fare")
_REPEAT = Choice("input", "split_amounts", "repeat", "each row has the whole fare")


def with_splits_joined(
    rows: pl.DataFrame, unread: list[Unread], settings: InputSettings, found: Findings
) -> pl.DataFrame:
    """Rows that differ in nothing are repeats, and the ledger counts them once."""
    if (shared := _sharing_a_ticket(rows, unread)).is_empty():
        return rows
    is_whole = _SHARE.sum().cast(pl.Float64).round(0).is_in([1.0, 100.0]) & (_SHARE.max() < _SHARE.sum())
    differing = [each for each in unread if shared.select(_differs(each.name).any()).item()]
    allocated = shared.filter(is_whole.over(_SAME))
    others = shared.filter(
        ~is_whole.over(_SAME).fill_null(False), pl.any_horizontal(False, *(_differs(each.name) for each in differing))
    )
    if settings.split_amounts:
        return _joined(rows, pl.concat([allocated, others]), adding=settings.split_amounts == "add")
    if differing:
        _question_others(others, [each.title for each in differing], found)
    if (uneven := allocated.filter(_differs("allocation_pct"))).height:
        return _joined(rows, allocated, adding=uneven.select(_differs("amount").any()).item())
    # Halves look like a fare that is repeated, unless they are cheaper than any whole ticket.
    even = allocated.filter(~_differs("amount"))
    wholes = rows.filter(IS_KEPT, is_a(Kind.SALE), pl.col("amount") > 0, _SHARE.is_in([1, 100]).fill_null(True))
    message = "splits tickets evenly over {rows} with one amount."
    if wholes.height and even.select((pl.col("amount").abs() >= wholes["amount"].min()).any()).item():
        found.doubt(QUESTION, even, "allocation_pct", message, _ADD, _REPEAT)
        return rows
    found.doubt("split_ticket", even, "allocation_pct", f"{message} They were added up.", _REPEAT, _ADD)
    return _joined(rows, allocated, adding=True)


def _sharing_a_ticket(rows: pl.DataFrame, unread: list[Unread]) -> pl.DataFrame:
    """By its number. Without one, `nth` tells tickets apart: by shares that fill up a whole, or by their traveller."""
    numbered = rows.filter(is_repeated(rows["document"].hash()), pl.col("document").is_not_null(), IS_KEPT)
    # A sale that is credited and billed again has not been split.
    numbered = numbered.filter((REVERSES.sum().over("document") != 1) | REVERSES | _SHARE.is_not_null()).with_columns(
        nth=0.0
    )
    share = _SHARE.cast(pl.Float64) / pl.when(_SHARE.max() > 1).then(100).otherwise(1)
    parts = rows.with_columns(nth=share).filter(pl.col("document").is_null(), IS_KEPT, share.is_between(0, 1, "none"))
    parts = parts.with_columns((pl.col("nth").cum_sum().over(_SAME[:-1]) - _ROUNDING).ceil())
    travellers = [each.name for each in unread if names_travellers(each.title)]
    if (
        (reference := booking_reference(unread))
        and travellers
        and any(says(each.title, _CHARGED_TO) for each in unread)
    ):
        booked = rows.filter(pl.col("document").is_null(), _SHARE.is_null(), IS_KEPT).drop_nulls(
            [reference.name, *travellers]
        )
        parts = pl.concat(
            [parts, booked.with_columns(nth=-pl.col("row").min().over(reference.name, *travellers).cast(pl.Float64))]
        )
    return pl.concat([numbered, parts]).filter(pl.len().over(_SAME) > 1)


def _differs(column: str) -> pl.Expr:
    return pl.col(column).n_unique().over(_SAME) > 1


def _question_others(rows: pl.DataFrame, titles: list[str], found: Findings) -> None:
    message = "differs between {rows} of one ticket, whose amounts are not added up."
    if private := next(filter(is_private, titles), None):
        apart = ignoring(found.titles.get("document", private))._replace(
            means="the number is a booking's or an invoice's"
        )
        found.doubt("split_ticket", rows, private, message, apart, ignoring(private))
    elif account := next((title for title in titles if says(title, _CHARGED_TO)), None):
        found.doubt(QUESTION, rows, account, message, _ADD, _REPEAT)
    else:
        found.doubt(
            "split_ticket",
            rows,
            titles[0],
            message,
            _ADD._replace(means="each row has a part of the fare, and none a tax or fee"),
            ignoring(titles[0]),
        )


def _joined(rows: pl.DataFrame, parts: pl.DataFrame, *, adding: bool) -> pl.DataFrame:
    sums = (pl.when(pl.col(name).count() > 0).then(pl.col(name).sum()).over(_SAME) for name in _MONEY if adding)
    tickets = parts.with_columns(*sums, row_count=pl.len().over(_SAME).cast(pl.Int32)).unique(_SAME, keep="first")
    others = rows.filter(~pl.col("row").is_in(parts["row"].implode()))
    return pl.concat([others, tickets.select(rows.columns)], how="vertical_relaxed").sort("row")
