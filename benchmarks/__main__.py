"""Prints each section as a Markdown table: `python -m benchmarks [SECTION ...]`."""

import os
import platform
import sys
from importlib.metadata import version

from benchmarks import sections
from benchmarks.backtest import backtest
from benchmarks.fuzzing import fuzzing
from benchmarks.loading import loading
from benchmarks.negotiating import negotiation
from benchmarks.reporting import reports
from benchmarks.risk import risk, spreads

_SOLVES = (sections.paper_size, sections.large, sections.time_limit, sections.gurobi)
ON_REFERENCE_CASES = (*_SOLVES, backtest, negotiation, risk, spreads)
ON_GENERATED_CASES = (sections.unseen, sections.contracts, sections.growth, sections.start_up, loading, reports)
SECTIONS = {each.__name__: each for each in (*ON_REFERENCE_CASES, *ON_GENERATED_CASES, fuzzing)}


def main(names: list[str]) -> None:
    if unknown := set(names) - SECTIONS.keys():
        sys.exit(f"No section is called {', '.join(unknown)}. Choose from {', '.join(SECTIONS)}.")
    versions = ", ".join(f"{name} {version(name)}" for name in ("highspy", "gurobipy", "scipy"))
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}, {versions}")
    for section in (SECTIONS[name] for name in names or SECTIONS):
        print(f"\n## {section.__doc__}\n")
        if section in ON_REFERENCE_CASES and not sections.CASES.is_dir():
            print("Skipped: the reference cases in ../shared are not here.")
            continue
        for number, row in enumerate(section()):
            print(f"| {' | '.join(row)} |", flush=True)
            if number == 0:
                print(f"|---{'|--:' * (len(row) - 1)}|")


if __name__ == "__main__":
    main(sys.argv[1:])
