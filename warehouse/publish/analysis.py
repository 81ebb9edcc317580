"""An analysis in the warehouse: rows that a command works out beside the monthly run, and the input that it saw."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from importlib.metadata import version
from uuid import uuid4

from schemas.rows import Row
from warehouse.cases import Job
from warehouse.store import Connection, insert_rows


@dataclass(frozen=True)
class Analysis:
    """Rows by published table, for the job's last year, without the columns that every table has.

    They replace the month's earlier rows. With a `part`, they replace only those that have one of its values in each of
    its columns, and those made from other input. An empty cell counts as "".
    """

    job: Job
    tables: Mapping[str, Sequence[Row]]
    part: Mapping[str, Sequence[str]] = field(default_factory=dict)
    run_id: str = field(default_factory=lambda: str(uuid4()))


def record_analysis(db: Connection, analysis: Analysis) -> None:
    job, year = analysis.job, analysis.job.years[-1]
    about = analysis.run_id, year.year_start, job.as_of, year.currency, job.input_digest, version("airline-tco")
    db.execute(
        "insert into analyses values (?, (select coalesce(max(sequence), 0) + 1 from analyses), ?, ?, ?, ?, ?)", about
    )
    in_part = " and ".join(["true", *(f"list_contains(?, coalesce(\"{column}\", ''))" for column in analysis.part)])
    for name, rows in analysis.tables.items():
        db.execute(
            f"delete from analysis_{name} using analyses where analysis_{name}.run_id = analyses.run_id "
            f"and as_of = ? and (input_digest <> ? or {in_part})",
            [job.as_of, job.input_digest, *map(list, analysis.part.values())],
        )
        insert_rows(db, f"analysis_{name}", [{"run_id": analysis.run_id, **row} for row in rows])
