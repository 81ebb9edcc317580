"""What the rows that have a mark say of it themselves: a refund or a void repeats the sale that it takes back."""

from dataclasses import dataclass
from functools import cached_property

import polars as pl

from schemas.inputs import IS_KEPT, Kind, is_a
from warehouse.ingest.tickets.columns import says
from warehouse.ingest.tickets.export.mark_words import Meaning, State
from warehouse.ingest.tickets.export.unread import Unread
from warehouse.ingest.tickets.routings import ROUTE

IS_CHARGED = (is_a(Kind.SALE) | is_a(Kind.EXCHANGE)) & IS_KEPT

_BY_CHANCE, _FIRST_FEW = 0.01, 50
_AMOUNT = pl.col("amount")


@dataclass
class MarkedRows:
    """`booking` has the columns that a refund shares with its sale, beside the trip."""

    rows: pl.DataFrame
    column: Unread
    booking: list[Unread]

    def of(self, cells: list[str]) -> pl.DataFrame:
        return self.rows.filter(self.column.among(cells), IS_CHARGED, _AMOUNT > 0)

    def have_twins(self, cells: list[str]) -> bool:
        """Each such row repeats an earlier one's trip and amount, as a refund would, and not by chance."""
        sales = self._trips.select("trip", marked=self.column.among(cells))
        marked, trip = pl.col("marked"), pl.col("trip")
        if not 0 < 2 * (count := int(sales["marked"].sum())) <= self.rows.height:
            return False
        first = sales.filter(marked)["trip"].head(_FIRST_FEW).unique()
        if sales.filter(trip.is_in(first.implode()), ~marked)["trip"].n_unique() < len(first):
            return False  # as nearly always, and far quicker to see
        earlier = (~marked).cum_sum().over(trip)
        found = sales.select(all=(earlier > 0).filter(marked).all(), others=(earlier > 1).filter(~marked).mean())
        have_all, share_of_others = found.row(0)
        return bool(have_all and share_of_others**count < _BY_CHANCE)

    @cached_property
    def _trips(self) -> pl.DataFrame:
        booking = (each.name for each in self.booking if each != self.column)
        trip = pl.struct(pl.col("airline", *ROUTE, *booking).to_physical(), "amount").hash()
        return self.rows.lazy().filter(IS_CHARGED, _AMOUNT > 0).select(self.column.name, trip=trip).collect()

    def follow_a_sale(self, cell: str) -> bool:
        """By its number and flight, or as a twin."""
        marked = self.column.among([cell])
        is_sold = (~marked).any().over("document", *ROUTE) & pl.col("document").is_not_null()
        names_one = pl.col("original_document").is_not_null()
        follows = self.rows.select((is_sold | names_one).filter(marked, IS_CHARGED, _AMOUNT > 0).any()).item()
        return bool(follows) or (self.rows["document"].has_nulls() and self.have_twins([cell]))

    def event_of(self, cells: list[str], meaning: Meaning) -> Kind | None:
        """What rows with this state may be instead, going by the rows before them."""
        if meaning is State.UNDONE and self.of(cells)["document"].has_nulls() and self.have_twins(cells):
            return Kind.REFUND
        if (
            meaning is State.CHANGED
            and says(f"{self.column.title} {cells[0]}", "exch|re ?issu")
            and not self.rows.select(is_a(Kind.EXCHANGE).any()).item()
        ):
            marked = self.column.among(cells)
            has_its_like = (IS_CHARGED & ~marked).any().over("airline", *ROUTE)
            return Kind.EXCHANGE if self.rows.select(has_its_like.filter(marked).any()).item() else None
        return None
