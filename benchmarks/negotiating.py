"""The whole negotiation brief, against solves of the paper's formulation."""

import json
import resource
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic

from benchmarks.measure import baseline
from benchmarks.sections import CASES, HIGHS, Rows
from warehouse.cases import current_year
from warehouse.validate import validate
from warehouse.workspace import Workspace

CASE = "alcatel_size_1"
PARTS = {"The whole brief": [], "One airline, A01": ["--party", "A01"], "Walk-away values": ["--only", "walk_away"]}


def negotiation() -> Rows:
    """`tco negotiate` on alcatel_size_1 as a whole process, on all cores"""
    yield "Part", "Findings", "Seconds", "Processor seconds", "In solves of the paper's formulation"
    theirs = baseline(current_year(validate(Workspace(CASES / CASE)), None).case, HIGHS)
    assert theirs
    yield "One solve of the paper's formulation", "", f"{theirs.seconds:.1f}", "", "1.0"
    with TemporaryDirectory() as folder:
        shutil.copytree(CASES / CASE, root := Path(folder, CASE), copy_function=shutil.copyfile)
        root.chmod(0o755)
        for part, flags in PARTS.items():
            command = [
                str(Path(sys.executable).with_name("tco")),
                "negotiate",
                str(root),
                "--solver",
                "highs",
                "--json",
            ]
            started, used = monotonic(), _processor_seconds()
            findings = json.loads(subprocess.run([*command, *flags], check=True, capture_output=True).stdout)[
                "findings"
            ]
            seconds, used = monotonic() - started, _processor_seconds() - used
            if any(each["status"] == "unanswered" for each in findings):
                raise AssertionError("a question was left unanswered")
            yield part, f"{len(findings):,}", f"{seconds:.1f}", f"{used:.1f}", f"{seconds / theirs.seconds:.1f}"


def _processor_seconds() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
