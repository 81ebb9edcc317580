"""Replays an input that was kept, in this process: `python -m benchmarks.fuzzing FOLDER`."""

import sys
from pathlib import Path

from benchmarks.fuzzing.running import outcome_of

print(outcome_of(Path(sys.argv[1])))
