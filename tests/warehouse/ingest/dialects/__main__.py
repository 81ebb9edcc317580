"""Tries more seeds than the test does: `python -m tests.warehouse.ingest.dialects FIRST LAST [--shrink]`."""

from argparse import ArgumentParser
from collections import Counter
from pathlib import Path
from tempfile import mkdtemp

from tests.warehouse.ingest.dialects.dialect import AXES, draw_dialect
from tests.warehouse.ingest.dialects.ledger import draw_ledger
from tests.warehouse.ingest.dialects.trial import RIGHT, try_out


def shrunk(ledger, dialect, trial, folder):
    """The same verdict with no quirk that it can do without."""
    for axis in dialect.quirks:
        plainer = dialect._replace(**{axis: AXES[axis][0]}).legible()
        if plainer != dialect and (again := try_out(ledger, plainer, folder / axis)).verdict == trial.verdict:
            dialect, trial = plainer, again
    return trial


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int)
    parser.add_argument("last", type=int)
    parser.add_argument("--shrink", action="store_true", help="drop the quirks that play no part in a failure")
    arguments, folder, verdicts = parser.parse_args(), Path(mkdtemp(prefix="tco-dialects-")), Counter()
    for seed in range(arguments.first, arguments.last + 1):
        ledger, dialect = draw_ledger(seed), draw_dialect(seed)
        trial = try_out(ledger, dialect, folder / str(seed))
        verdicts[trial.verdict] += 1
        if trial.verdict not in RIGHT:
            trial = shrunk(ledger, dialect, trial, folder / f"{seed}-shrunk") if arguments.shrink else trial
            print(f"Seed {seed}, {trial.verdict}: {trial.story}\n", flush=True)
    print(", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common()))
    return int(not set(verdicts) <= set(RIGHT))


if __name__ == "__main__":
    raise SystemExit(main())
