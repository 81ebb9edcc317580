"""What `tco check` and `tco init` say about a workspace's files."""

from collections.abc import Iterator, Sequence

import polars as pl
from rich.console import RenderableType

from schemas.inputs import rolled_up
from schemas.problems import Problem, at_stake, worst_first
from schemas.words import counted, kind_in_words
from tco_model import Market
from warehouse.present.terminal.printing import new_table, plain
from warehouse.present.terminal.reconciliation import counted_in_all, reconciled
from warehouse.validate import Inputs, suggested_settings

_TOP = 5


def how_it_was_read(inputs: Inputs) -> Iterator[RenderableType]:
    for file in inputs.extracts:
        if file.titles:
            columns = ", ".join(f'{column} from "{title}"' for column, title in file.titles.items())
            yield plain(f"{file.file} gives {columns}.")
    yield from reconciled(inputs.ledger.reconciliation, inputs.settings.currency)
    if lines := suggested_settings(inputs):
        advice = "Where they are right, put these lines under their headings in tco.toml:"
        yield plain("\n".join(["", advice, "", *lines]))


def warnings_by_kind(warnings: Sequence[Problem], currency: str) -> Iterator[RenderableType]:
    for its in worst_first(warnings):
        stake = f", with {currency} {at_stake(its):,.2f} at stake" if at_stake(its) else ""
        yield plain(f"\n{kind_in_words(its[0].kind)}: {counted(len(its), 'warning')}{stake}", "bold")
        yield from (plain(f"Warning: {warning}", "yellow") for warning in its)


def what_was_bought(inputs: Inputs) -> Iterator[RenderableType]:
    bought, currency = rolled_up(inputs.tables["bsp"], inputs.detail), inputs.settings.currency
    if bought.is_empty():
        return
    markets = bought.group_by("origin", "destination").agg(pl.sum("tickets", "amount"))
    routes = [str(Market(destination, origin)) for origin, destination in markets["origin", "destination"].rows()]
    airlines = bought.group_by(name="airline").agg(pl.sum("tickets", "amount"))
    for title, sums in (("Top airlines", airlines), ("Top markets", markets.with_columns(name=pl.Series(routes)))):
        table, sums = new_table(title, "Tickets", currency), sums.sort(-pl.col("amount"), "name")
        for name, tickets, amount in sums.select("name", "tickets", "amount").head(_TOP).rows():
            table.add_row(plain(name), f"{tickets:,}", f"{amount:,.2f}")
        if (rest := sums.slice(_TOP)).height:
            table.add_row(f"{rest.height:,} more", f"{rest['tickets'].sum():,}", f"{rest['amount'].sum():,.2f}")
        yield table
    months = bought["month"].unique().sort()
    span = (
        f"{counted(len(months), 'month')} from {months[0]:%Y-%m} to {months[-1]:%Y-%m}"
        if len(months) > 1
        else f"{months[0]:%Y-%m}"
    )
    yield plain(f"Read {counted_in_all(inputs.ledger.reconciliation, currency)} in {span}, net of refunds.", "bold")
    yield plain("Hold that against the agency's own total.")
