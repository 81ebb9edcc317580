"""What is measured. Each section yields the rows of a table, the first being its header."""

import csv
import os
import subprocess
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from statistics import geometric_mean, median
from tempfile import TemporaryDirectory
from time import monotonic

from benchmarks.contracts import variants
from benchmarks.generator import generate
from benchmarks.measure import Measured, baseline, product
from tco_model import Case, Policy, SolverOptions
from tco_model.data import parse_month
from warehouse.cases import current_year
from warehouse.samples import write_sample
from warehouse.validate import validate
from warehouse.workspace import Workspace

CASES = Path(__file__).parents[2] / "shared" / "cases"
HIGHS = SolverOptions(backend="highs", time_limit=120)
Rows = Iterator[tuple[str, ...]]


def paper_size() -> Rows:
    """The reference cases of 34 airlines × 56 markets, gap 1e-4"""
    return _race(_references("alcatel"), HIGHS)


def unseen() -> Rows:
    """Generated cases of that size, from seeds that played no part in tuning, gap 1e-4"""
    backup, few = Policy(min_carriers=2, min_share_pct=Fraction(10)), Policy(max_airlines=5)
    cases = {
        "opening": generate(1001),
        "mid-year": generate(1002, months_flown=6),
        "back-up carrier": replace(generate(1003), policy=backup),
        "alliances": generate(1004, alliances=3),
        "alliances, mid-year": generate(1005, alliances=3, months_flown=6),
        "alliances, five airlines": replace(generate(1006, alliances=3), policy=few),
    }
    return _race(cases.items(), HIGHS.model_copy(update={"time_limit": 60}))


def large() -> Rows:
    """Large reference cases"""
    yield "Case", "Gap asked", "Seconds", "MiB", "TCO", "Gap", "Baseline seconds", "Baseline gap"
    for name, gap, limit in (("gsa_city_pairs", 1e-4, 60), ("multinational", 1e-3, 120), ("orlib_capa", 0, 120)):
        case, options = _load(name), SolverOptions(backend="highs", gap=gap, time_limit=limit)
        ours, theirs = _both(case, options)
        size = f"{ours.mebibytes:,.0f}"
        yield name, f"{gap:g}", _seconds(ours), size, f"{ours.tco:,.2f}", _gap(ours), _seconds(theirs), _gap(theirs)


def time_limit() -> Rows:
    """`time_limit = 10` with a gap of 0"""
    yield "Case", "Seconds", "Gap"
    backup, few = Policy(min_carriers=2, min_share_pct=Fraction(10)), Policy(max_airlines=8)
    multinational = _load("multinational")
    for name, case in (
        ("alcatel_size_5", _load("alcatel_size_5")),
        ("gsa_city_pairs", _load("gsa_city_pairs")),
        ("multinational", multinational),
        ("multinational, back-up carrier", replace(multinational, policy=backup)),
        ("multinational, eight airlines", replace(multinational, policy=few)),
    ):
        ours = _solved(product(case, SolverOptions(backend="highs", gap=0, time_limit=10)))
        yield name, f"{ours.seconds:.1f}", _gap(ours)


def growth() -> Rows:
    """Ten times the markets, and ten times the tickets: geometric means of three generated cases, gap 1e-4"""
    yield "Size", "Seconds", "MiB", "Widest gap"
    for name, size in (
        ("56 markets of 160 tickets", {}),
        ("560 markets", {"markets": 560}),
        ("1,600 tickets a market", {"tickets": 1600}),
    ):
        runs = [_solved(product(generate(seed, alliances=3, **size), HIGHS)) for seed in (2001, 2002, 2003)]
        seconds, memory = geometric_mean(run.seconds for run in runs), geometric_mean(run.mebibytes for run in runs)
        yield name, f"{seconds:.1f}", f"{memory:,.0f}", _gap(max(runs, key=lambda run: run.gap))


def contracts() -> Rows:
    """Each further kind of term, on three generated cases of the paper's size, gap 1e-4"""
    yield "Case", "First seconds", "Second", "Third", "Widest gap"
    options = HIGHS.model_copy(update={"time_limit": 60})
    for alike in zip(*map(variants, (3001, 3002, 3003)), strict=True):
        runs = [_solved(product(case, options)) for _, case in alike]
        yield alike[0][0], *map(_seconds, runs), _gap(max(runs, key=lambda run: run.gap))


def gurobi() -> Rows:
    """Gurobi, on the reference cases where both formulations fit its bundled licence, gap 1e-4"""
    cases = (each for each in _references("paper", "dft", "orlib_cap7") if each[0].split()[1] == "base")
    return _race(cases, SolverOptions(backend="gurobi", time_limit=60))


def start_up() -> Rows:
    """`tco solve` on the paper's example, whole process: medians of seven"""
    yield "Command", "Seconds"
    libraries = "duckdb, gurobipy, highspy, numpy, pandera.polars, polars, pydantic, rich.console, scipy.sparse, typer"
    with TemporaryDirectory() as folder:
        write_sample("paper", Workspace(Path(folder)))
        tco = [str(Path(sys.executable).with_name("tco")), "solve", folder]
        commands = {
            "Importing its libraries": [sys.executable, "-c", f"import {libraries}"],
            "`tco solve`": tco,
            "`tco solve --solver highs`": [*tco, "--solver", "highs"],
        }
        # An installed copy has its bytecode, which a checkout may lack. The first round writes it.
        compiled = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(Path(folder, "bytecode"))}
        _, *rounds = [[_wall_time(command, compiled) for command in commands.values()] for _ in range(8)]
    for name, times in zip(commands, zip(*rounds, strict=True), strict=True):
        yield name, f"{median(times):.2f}"


def _race(cases: Iterable[tuple[str, Case]], options: SolverOptions) -> Rows:
    yield "Case", "Seconds", "Baseline seconds", "Ratio"
    ratios, capped = [], False
    for name, case in cases:
        ours, theirs = product(case, options), baseline(case, options)
        if ours and theirs:
            _agree(ours, theirs)
            ratios.append(theirs.seconds / ours.seconds)
            capped |= not theirs.finished
            yield name, _seconds(ours), _seconds(theirs), f"{'' if theirs.finished else '> '}{ratios[-1]:.1f}"
    yield "Geometric mean", "", "", f"{'> ' if capped else ''}{geometric_mean(ratios):.1f}"


def _both(case: Case, options: SolverOptions) -> tuple[Measured, Measured]:
    ours, theirs = _solved(product(case, options)), _solved(baseline(case, options))
    _agree(ours, theirs)
    return ours, theirs


def _agree(ours: Measured, theirs: Measured) -> None:
    """Two independent formulations: neither may find a plan below the other's bound."""
    if max(ours.bound, theirs.bound) > min(ours.tco, theirs.tco) + 1e-7 * abs(ours.tco):
        raise AssertionError(f"the product and the baseline disagree: {ours} and {theirs}")


def _solved(measured: Measured | None) -> Measured:
    if measured is None:
        raise AssertionError("no plan was found")
    return measured


def _references(*prefixes: str) -> Iterator[tuple[str, Case]]:
    for row in csv.DictReader((CASES / "expected.csv").read_text().splitlines()):
        if row["case"].startswith(prefixes):
            yield f"{row['case']} {row['scenario']} {row['as_of']}", _load(row["case"], row["scenario"], row["as_of"])


def _load(name: str, scenario: str = "base", as_of: str | None = None) -> Case:
    return current_year(validate(Workspace(CASES / name)), parse_month(as_of) if as_of else None, scenario).case


def _wall_time(command: list[str], environment: dict[str, str]) -> float:
    started = monotonic()
    subprocess.run(command, check=True, capture_output=True, env=environment)
    return monotonic() - started


def _seconds(measured: Measured) -> str:
    return f"{measured.seconds:.2f}" + ("" if measured.finished else " (stopped)")


def _gap(measured: Measured) -> str:
    return "no plan" if measured.tco == float("inf") else f"{measured.gap:.1e}"
