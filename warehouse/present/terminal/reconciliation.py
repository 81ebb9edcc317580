"""What was read and what became of it, for the terminal."""

from collections.abc import Iterator

import polars as pl
from rich.console import RenderableType

from schemas.inputs import Outcome
from schemas.words import counted
from warehouse.present.terminal.printing import new_table, plain


def reconciled(reconciliation: pl.DataFrame, currency: str) -> Iterator[RenderableType]:
    """Money is in each file's own currency, so that it can be held against the file."""
    if reconciliation.is_empty():
        return
    table = new_table("Files of tickets", "Rows", "Amount")
    for (code,), rows in reconciliation.sort("file_currency").partition_by("file_currency", as_dict=True).items():
        read = plain(f"{code} {rows['amount'].sum():,.2f}")
        table.add_row("Read", f"{rows['rows'].sum():,}", read, style="bold")
        for outcome in Outcome:
            its = rows.filter(pl.col("outcome") == str(outcome))
            if its.height or outcome is Outcome.KEPT:
                name = "  Kept" if outcome is Outcome.KEPT else f"  Left out: {outcome}"
                table.add_row(name, f"{its['rows'].sum():,}", f"{its['amount'].sum():,.2f}")
    yield table
    tickets, amount = reconciliation["counted_tickets"].sum(), reconciliation["counted_amount"].sum()
    yield plain(f"That makes {counted(int(tickets), 'ticket')} and {currency} {amount:,.2f}, net of refunds.")
