"""Which rows of an export are no trip by air, or not the company's concern, and why."""

from collections.abc import Collection

import polars as pl

from schemas.inputs import BOUGHT, Outcome, label, match_key
from schemas.inputs.cells import STORED_NUMBER, TEXT, distinct, per_name, per_text
from schemas.problems import Choice, Problem, nearest
from schemas.settings import InputSettings
from warehouse.ingest.formats import Header, column_name
from warehouse.ingest.layout import TOTAL, is_total
from warehouse.ingest.tickets.columns import place_of
from warehouse.ingest.tickets.findings import Findings
from warehouse.ingest.tickets.words import is_flight, is_railway, kind_of, reason_in

_FILTERS = ("keep", "leave_out")
_FIGURES = (
    "tickets",
    "amount",
    "taxes",
    "share_pct",
    "amount_share_pct",
    "market_tickets",
    "market_amount",
    "segment",
    "refund_amount",
)


def filter_places(header: Header, settings: InputSettings, found: Findings) -> dict[str, int]:
    """A filter holds for the files that have its column. A near miss is more likely a slip than another file's."""
    places = {}
    for section in _FILTERS:
        for title in getattr(settings, section):
            if (place := place_of(title, header.titles)) is not None:
                places[f"{section} {title}"] = place
            elif meant := nearest(column_name(title), header.names, 0.8):
                message = f'has no column "{title}" for [input.{section}]. Did you mean "{meant}"?'
                found.errors.append(Problem(file=found.file, row=header.row, message=message))
            elif found.titles:
                found.warn("setting_unused", f'has no column "{title}", so [input.{section}] does not sift it.')
    return places


def left_out(cells: pl.DataFrame, read: Collection[str], settings: InputSettings, *, is_ours: bool) -> pl.Series:
    """Each row's first reason, or null. Whether it is a heading or a total is judged by the columns that are `read`."""
    # A pivot table writes "KL Total". In our own table, that could be a name of the user's choice.
    subtotal = TEXT.str.contains(rf"(?i)(^{'' if is_ours else '| '}){TOTAL}$")
    is_note = pl.any_horizontal(per_text(cells[name], subtotal) for name in BOUGHT if name in cells.columns)
    labels = [name for name in read if name in cells.columns and name not in ("currency", *_FIGURES)]
    is_note |= is_total(cells, labels) if is_ours else _is_note(cells, labels)
    reasons: list[pl.Expr] = [pl.when(is_note).then(label(Outcome.NOTE))]
    for section in _FILTERS:
        for title, values in getattr(settings, section).items():
            if (column := f"{section} {title}") in cells.columns:
                listed = _is_among(cells[column], set(map(match_key, values)))
                reasons.append(pl.when(~listed if section == "keep" else listed).then(label(Outcome.FILTERED)))
    if "travel_type" in cells.columns:
        reasons.append(pl.lit(per_name(cells["travel_type"], reason_in).cast(pl.Categorical)))
    if "transaction_type" in cells.columns:

        def reason(word: str) -> Outcome | None:
            return kind if isinstance(kind := kind_of(word, settings.transactions), Outcome) else None

        reasons.append(pl.lit(per_name(cells["transaction_type"], reason)))
    if not is_ours:
        reasons.append(pl.when(per_name(cells["airline"], is_railway, pl.Boolean)).then(label(Outcome.NOT_A_FLIGHT)))
    return cells.with_columns(left_out=pl.coalesce(reasons))["left_out"]


def _is_among(cells: pl.Series, values: set[str]) -> pl.Series:
    listed = per_name(cells, lambda text: match_key(text.removeprefix(STORED_NUMBER)) in values, pl.Boolean)
    return listed.fill_null("" in values)


def _is_note(cells: pl.DataFrame, labels: list[str]) -> pl.Expr:
    """A heading or footer has one label and no figure. A total has no label, or one that says so."""
    count = pl.sum_horizontal(pl.col(name).is_not_null().cast(pl.Int8) for name in labels)
    few = cells.filter(count <= 1)
    says = TEXT.str.contains(r"(?i)total|totaal|gesamt|\bsum(me)?\b")
    no_figure = pl.all_horizontal(pl.col(name).is_null() for name in _FIGURES if name in cells.columns)
    notes = few.filter((count == 0) | no_figure | pl.any_horizontal(per_text(few[name], says) for name in labels))
    return pl.col("row").is_in(notes["row"].implode())


def question_products(cells: pl.DataFrame, left_out: pl.Series, settings: InputSettings, found: Findings) -> None:
    """Where some rows say that they are flights, the others need not be."""
    title, flights = found.titles["travel_type"], per_name(cells["travel_type"], is_flight, pl.Boolean)
    if flights.any() and column_name(title) not in map(column_name, settings.keep):
        keep = Choice(
            "input.keep", title, tuple(sorted(distinct(cells["travel_type"].filter(flights)))), "only these are flights"
        )
        others = cells.with_columns(left_out).filter(~flights & left_out.is_null())
        message = f"may be no flight. List those that are, like {keep} in tco.toml."
        choices = keep, Choice("input.columns", "travel_type", "", "all rows are flights")
        found.refuse(others, pl.col("travel_type").is_first_distinct(), "travel_type", message, choices)
