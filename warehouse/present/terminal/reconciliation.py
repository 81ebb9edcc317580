"""What was read and what became of it, for the terminal."""

from collections.abc import Iterator
from fractions import Fraction

import polars as pl
from rich.console import RenderableType

from schemas.inputs import Outcome
from schemas.words import counted
from tco_model.data import rounded_parts
from warehouse.present.terminal.printing import new_table, plain


def reconciled(reconciliation: pl.DataFrame, currency: str) -> Iterator[RenderableType]:
    """Money is in each file's own currency, so that it can be held against the file."""
    if reconciliation.is_empty():
        return
    table = new_table("Files of tickets", "Rows", "Amount")
    for (code,), rows in reconciliation.sort("file_currency").partition_by("file_currency", as_dict=True).items():
        parts = {outcome: rows.filter(pl.col("outcome") == str(outcome)) for outcome in Outcome}
        amounts = rounded_parts((Fraction(its["amount"].sum()) for its in parts.values()), 2)
        table.add_row("Read", f"{rows['rows'].sum():,}", plain(f"{code} {sum(amounts):,}"), style="bold")
        for (outcome, its), amount in zip(parts.items(), amounts, strict=True):
            if its.height or outcome is Outcome.KEPT:
                name = "  Kept" if outcome is Outcome.KEPT else f"  Left out: {outcome}"
                table.add_row(name, f"{its['rows'].sum():,}", f"{amount:,}")
    yield table
    yield plain(f"That makes {counted_in_all(reconciliation, currency)}, net of refunds.")


def counted_in_all(reconciliation: pl.DataFrame, currency: str) -> str:
    tickets, amount = reconciliation["counted_tickets"].sum(), reconciliation["counted_amount"].sum()
    return f"{counted(int(tickets), 'ticket')} and {currency} {amount:,.2f}"
