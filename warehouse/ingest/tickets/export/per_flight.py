"""Cells that hold a value for each flight of their ticket, like "DL||DL" or "coach||first"."""

import re
from decimal import Decimal

import polars as pl

from schemas.inputs.cells import STORED_NUMBER, TEXT, distinct, per_name, per_text
from schemas.settings import InputSettings
from warehouse.ingest.tickets.routings import BETWEEN_POINTS
from warehouse.ingest.tickets.words import PER_FLIGHT, cabin_rank

_OTHER_MARKS = r" *[/;,+] *"
_FIRST_COUNTS = ("issue_date", "travel_date", "booking_class", "fare_basis")


def one_value_a_cell(cells: pl.DataFrame, settings: InputSettings) -> pl.DataFrame:
    """The first flight's airline stands in for the ticket's. `other_airlines` marks where the flights' differ."""
    if {"origin", "destination"} <= {*cells.columns} and _has_bars(cells["destination"]):
        cells = _with_routing(cells)
    firsts = (name for name in _FIRST_COUNTS if name in cells.columns and _has_bars(cells[name]))
    cells = cells.with_columns(per_text(cells[name], TEXT.str.replace(f"{PER_FLIGHT}.*", "")) for name in firsts)
    if "amount" in cells.columns and _has_bars(cells["amount"]):
        cells = cells.with_columns(
            per_name(cells["amount"], lambda cell: _of_all_flights(cell, settings.flight_amounts))
        )
    if "cabin" in cells.columns:  # a feeder flight is often in a lower one
        cells = cells.with_columns(per_name(cells["cabin"], lambda cell: max(_cabins(cell), key=cabin_rank)))
    return cells.with_columns(
        per_name(cells["airline"], lambda cell: _values(cell)[0]),
        other_airlines=per_name(cells["airline"], lambda cell: len(set(_values(cell))) > 1, pl.Boolean),
    )


def _values(cell: str) -> list[str]:
    """A slash may be part of a name, like AF/KL, unless the same value stands on both sides or there are more."""
    parts = [part for part in re.split(f"{PER_FLIGHT}|{_OTHER_MARKS}", cell) if part]
    if len(set(parts)) < len(parts):
        return parts
    if same := re.fullmatch(r"(\w\w)([ -]+\1)+", cell):
        return [same[1]]
    return [part for part in re.split(PER_FLIGHT, cell) if part] or [cell]


def _of_all_flights(cell: str, flight_amounts: str | None) -> str:
    """Equal amounts may each be the whole fare, so without the setting they stay as they are, and are refused."""
    parts = re.split(PER_FLIGHT, cell)
    if len(parts) == 1 or not all(re.fullmatch(r"-?\d+([.,]\d\d?)?", part) for part in parts):
        return cell
    amounts = [Decimal(part.replace(",", ".")) for part in parts]
    if len(set(amounts)) == 1 and flight_amounts != "add":
        return parts[0] if flight_amounts == "repeat" else cell
    return f"{STORED_NUMBER}{sum(amounts)}"


def _cabins(cell: str) -> list[str]:
    letters = re.split(_OTHER_MARKS, cell)
    return letters if all(len(each) == 1 and cabin_rank(each) for each in letters) else _values(cell)


def _has_bars(cells: pl.Series) -> bool:
    return bool(distinct(cells).str.contains("|", literal=True).any())


def _with_routing(cells: pl.DataFrame) -> pl.DataFrame:
    origin, destination = (pl.col(name).cast(pl.String) for name in ("origin", "destination"))
    several = destination.str.contains("|", literal=True)
    points = (
        origin.str.replace(f"{PER_FLIGHT}.*", "")
        + BETWEEN_POINTS
        + destination.str.replace_all(PER_FLIGHT, BETWEEN_POINTS)
    )
    given = pl.col("routing") if "routing" in cells.columns else None
    return cells.with_columns(
        *(pl.when(~several.fill_null(False)).then(name) for name in ("origin", "destination")),
        routing=pl.when(several).then(points.cast(pl.Categorical)).otherwise(given),
    )
