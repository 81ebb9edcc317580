"""The published tables as a BI tool meets them: two contract years, three as-of months and a scenario."""

import re
from datetime import date
from pathlib import Path

import duckdb
import pyarrow.parquet as pq
import pytest

from schemas.published import PUBLISHED
from tests.workspaces import append, buy, published, run_without_prefect, write_small
from warehouse.workspace import Workspace

MANUAL = Path(__file__).parents[3] / "docs" / "bi.md"
DECEMBER, JANUARY, FEBRUARY = date(2000, 12, 1), date(2001, 1, 1), date(2001, 2, 1)

# Parquet's physical type, with the logical type on top of it.
PROFILE = (
    r"BYTE_ARRAY String",
    r"(BOOLEAN|DOUBLE|INT32|INT64) None",
    r"INT(32|64) Int\(bitWidth=\d+, isSigned=true\)",
    r"INT32 Date",
    r"INT64 Timestamp\(isAdjustedToUTC=false, timeUnit=microseconds.*",
    r"INT64 Decimal\(precision=18, scale=[0-4]\)",
)


def current(workspace):
    """The years, as-of months and scenarios that any table marks."""
    rows = [row for path in workspace.published.iterdir() for row in published(workspace, path.stem).to_dicts()]
    return {(row["year_start"], row["as_of"], row.get("scenario", "base")) for row in rows if row["is_current"]}


@pytest.fixture(scope="module")
def two_years(tmp_path_factory):
    """Yields the workspace, and what was current after each run. December is run last."""
    workspace = write_small(Workspace(tmp_path_factory.mktemp("bi")))
    append(workspace, "tco.toml", '[scenarios.no_kl]\nexclude = ["KL"]')
    buy(workspace, "2000-12", SN=120)
    buy(workspace, "2001-01", KL=4, SN=6)
    marked = []
    for month in ("2001-01", "2001-02", "2000-12"):
        run_without_prefect(workspace, month)
        marked.append(current(workspace))
    return workspace, marked


def test_only_the_base_case_of_the_newest_year_and_month_is_current(two_years):
    workspace, marked = two_years
    assert marked == [{(JANUARY, JANUARY, "base")}, {(JANUARY, FEBRUARY, "base")}, {(JANUARY, FEBRUARY, "base")}]
    for table in ("tco", "plan", "airlines"):
        assert published(workspace, table).filter("is_current")["paid"].sum() == 10830


def test_the_manuals_queries_give_the_right_answers(two_years, monkeypatch):
    monkeypatch.chdir(two_years[0].root)
    queries = re.findall(r"```sql\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    with duckdb.connect() as db:
        assert [db.sql(query).fetchall() for query in queries] == [
            [("KL", 10260), ("SN", 570)],
            [(JANUARY, 10800, 0, 600, 0), (FEBRUARY, 10830, -20, 590, 30)],
            [(date(2000, 1, 1), 11400)],
            [("KL volume", 1140)],
            [(DECEMBER, 120, 11400), (JANUARY, 10, 970)],
            [("kept", 3, 12370)],
            [("no_kl", 590)],
        ]


def test_every_footer_fits_the_profile_that_bi_tools_read(two_years):
    files = list(two_years[0].published.iterdir())
    assert {path.name for path in files} == {f"{name}.parquet" for name in PUBLISHED}
    for path in files:
        footer = pq.read_metadata(path)
        assert (footer.format_version, footer.schema.names) == ("1.0", list(PUBLISHED[path.stem].columns))
        for place, column in enumerate(footer.schema):
            assert (column.path, column.max_repetition_level) == (column.name, 0)
            assert re.fullmatch("|".join(PROFILE), f"{column.physical_type} {column.logical_type}")
            for chunk in (footer.row_group(group).column(place) for group in range(footer.num_row_groups)):
                assert chunk.compression == "SNAPPY"
                assert {*chunk.encodings} <= {"PLAIN", "PLAIN_DICTIONARY", "RLE", "BIT_PACKED"}
