"""How far the data can be trusted."""

from collections import Counter

import polars as pl

from schemas.inputs import Outcome
from schemas.words import counted
from warehouse.present.reports.figures import Style
from warehouse.present.reports.listing import Field, Listing
from warehouse.present.reports.report import Report


def warnings(report: Report) -> Listing:
    """The rarest kinds come first, so that hundreds of one kind cannot bury the others."""
    found = report.rows("quality")
    alike = Counter(row["kind"] for row in found)
    rows = [
        row | {"kind": row["kind"].replace("_", " ").capitalize()}
        for row in sorted(found, key=lambda row: alike[row["kind"]])
    ]
    fields = (
        Field("kind", "Warning", needs="desk"),
        Field("message", "What was found", Style.PROSE),
        Field("file", "File", needs="desk", sparse=True),
        Field("row", "Row", Style.COUNT, "desk", sparse=True),
    )
    return Listing("Data quality", "What the run noticed in the input.", fields, rows, "The run gave no warnings.")


def reconciliation(report: Report) -> Listing:
    """The run files it under its last year, but it covers every year's tickets."""
    read = report.tables["reconciliation"].filter(as_of=report.as_of)
    in_year = pl.col("month") >= report.year_start
    sums = read.group_by("file", "file_currency", "outcome", maintain_order=True).agg(
        pl.sum("rows", "amount", "counted_tickets", "counted_amount"),
        pl.max("month"),
        year_amount=pl.col("counted_amount").filter(in_year).sum(),
    )
    newest_file_first = pl.max("month").over("file").rank("dense", descending=True)
    rows = [
        row | {"outcome": "Kept" if row["outcome"] == Outcome.KEPT else f"Left out: {row['outcome']}"}
        for row in sums.sort(newest_file_first, "file", pl.col("outcome") != str(Outcome.KEPT), "outcome").to_dicts()
    ]
    has_one_currency = read["file_currency"].n_unique() == 1
    fields = (
        Field("file", "File"),
        Field("outcome", "Outcome"),
        Field("rows", "Rows", Style.COUNT, summed=True),
        Field("file_currency", "Currency", needs="desk"),
        Field("amount", "Amount read", Style.HUNDREDTHS, "desk", summed=has_one_currency),
        Field("counted_tickets", "Tickets counted", Style.COUNT, "desk", summed=True),
        Field("counted_amount", "Amount counted", Style.CENTS, summed=True),
        Field("year_amount", f"Of it, in {report.year}", Style.CENTS, "desk", summed=True, sparse=True),
    )
    left_out = int(read.filter(pl.col("outcome") != str(Outcome.KEPT))["rows"].sum())
    note = (
        f"{counted(int(read['rows'].sum()), 'row')} read from {counted(read['file'].n_unique(), 'file')} of tickets, "
        f"{f'of which {left_out:,}' if left_out else 'and none'} left out."
    )
    return Listing("Reconciliation", note, fields, rows)
