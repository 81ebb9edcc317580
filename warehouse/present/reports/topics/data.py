"""How far the data can be trusted."""

import polars as pl

from schemas.inputs import Outcome
from schemas.problems import Problem, worst_first
from schemas.words import counted, kind_in_words
from warehouse.present.reports.figures import Style
from warehouse.present.reports.listing import Field, Listing
from warehouse.present.reports.report import Report


def warnings(report: Report) -> Listing:
    found = (
        Problem(**{name: row[name] for name in ("file", "row", "kind", "message", "at_stake")})
        for row in report.rows("quality")
    )
    rows = [vars(each) | {"kind": kind_in_words(each.kind)} for its in worst_first(found) for each in its]
    fields = (
        Field("kind", "Warning", needs="desk"),
        Field("message", "What was found", Style.PROSE),
        Field("at_stake", "At stake", Style.MONEY, sparse=True),
        Field("file", "File", needs="desk", sparse=True),
        Field("row", "Row", Style.COUNT, "desk", sparse=True),
    )
    note = "What the run noticed in the input, with the most money at stake first."
    return Listing("Data quality", note, fields, rows, "The run gave no warnings.")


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
