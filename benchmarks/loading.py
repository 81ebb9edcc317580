"""How long a large agency export takes to load, beside DuckDB reading the same file as it stands."""

import subprocess
import sys
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from string import ascii_uppercase
from tempfile import TemporaryDirectory
from time import monotonic

import duckdb

from benchmarks.measure import peak_mebibytes
from warehouse.publish import publish, sole_writer
from warehouse.reference import find_place
from warehouse.validate import validate
from warehouse.workspace import Workspace

SETTINGS = 'currency = "EUR"\nyear_start = "2026-01"\n[estimates]\nfrom_history = true\n'

# Made up: 30 airlines in 600 markets, half of them through a hub. Every 50th row refunds the ticket before it.
_EXPORT = """
copy (
    with tickets as (
        select i, i % 50 = 49 as refund, i - refund::int as sale,
            ['BRU', 'AMS', 'CDG'][1 + (hash(sale, 1) % 3)::int] as home,
            $places[1 + (hash(sale, 2) % 100)::int] as away,
        from range($rows) as numbers(i)
    )
    select
        (1250000000001 + 7 * sale)::varchar as "Ticket Number",
        strftime(date '2026-01-01' + (365 * i // $rows)::int, '%d/%m/%Y') as "Issue Date",
        if(refund, 'Refund', 'Sale') as "Transaction Type",
        'TRAVELLER/' || hash(sale, 3) % 100000 as "Passenger Name",
        'A' || (hash(away) % 30 + hash(sale, 4) % 4) % 30 as "Validating Carrier",
        concat_ws('/', home, if(hash(sale, 5) % 2 = 0, 'FRA', null), away, home) as "Routing",
        if(hash(sale, 6) % 5 = 0, 'Business', 'Economy') as "Cabin",
        ((10000 + hash(sale, 7) % 300000)::int * if(refund, -0.01, 0.01))::decimal(9, 2) as "Base Fare",
        'EUR' as "Currency",
    from tickets
) to '{path}'
"""


def loading() -> Iterator[tuple[str, ...]]:
    """An export of tickets: its first `tco run`, and that run's load beside DuckDB's `read_csv` into a table"""
    yield "Rows", "MB", "`tco run` seconds", "Load seconds", "DuckDB seconds", "Ratio", "MiB of the load"
    for rows in (500_000, 1_500_000, 5_000_000):
        with TemporaryDirectory() as folder:
            workspace = Workspace(Path(folder))
            megabytes = write_export(workspace, rows).stat().st_size / 1e6
            (bare, _), (ours, memory) = (_apart(step, folder) for step in ("bare", "ours"))
            workspace.database.unlink()
            started = monotonic()
            subprocess.run([Path(sys.executable).with_name("tco"), "run", folder], check=True, capture_output=True)
            figures = (f"{each:.1f}" for each in (monotonic() - started, ours, bare, ours / bare))
            yield f"{rows:,}", f"{megabytes:.0f}", *figures, f"{memory:,.0f}"


def write_export(workspace: Workspace, rows: int) -> Path:
    workspace.bsp.mkdir(parents=True)
    workspace.settings.write_text(SETTINGS)
    far = [code for code in map("".join, product(ascii_uppercase, repeat=3)) if _is_an_airport_in_the_us(code)]
    path = workspace.bsp / "export.csv"
    duckdb.execute(_EXPORT.format(path=path), {"rows": rows, "places": far[:100]})
    return path


def _is_an_airport_in_the_us(code: str) -> bool:
    place = find_place(code)
    return place is not None and (place.kind, place.country, place.is_open) == ("airport", "US", True)


def _apart(step: str, folder: str) -> list[float]:
    printed = subprocess.check_output([sys.executable, "-m", __name__, step, folder], text=True)
    return [float(figure) for figure in printed.split()]


def _bare(workspace: Workspace) -> None:
    with duckdb.connect(workspace.root / "bare.duckdb") as db:
        db.execute("create table tickets as from read_csv($path)", {"path": str(workspace.bsp / "export.csv")})


def _ours(workspace: Workspace) -> None:
    with sole_writer(workspace):
        publish(workspace, validate(workspace), [])


if __name__ == "__main__":
    started = monotonic()
    {"bare": _bare, "ours": _ours}[sys.argv[1]](Workspace(Path(sys.argv[2])))
    print(monotonic() - started, peak_mebibytes())
