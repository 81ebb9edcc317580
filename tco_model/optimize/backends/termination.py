"""What a back end is asked for, and what it answers."""

from dataclasses import dataclass
from math import inf
from time import monotonic
from typing import NamedTuple

from tco_model.data import Floats


@dataclass(frozen=True, kw_only=True)
class Termination:
    """`deadline` is on the clock of `time.monotonic`, and solutions that cost `cutoff` or more are of no interest.

    A `strict` solve uses the finest tolerances there are. One with `most_nodes` only looks for a good solution.
    """

    gap: float
    deadline: float = inf
    cutoff: float = inf
    most_nodes: int | None = None
    strict: bool = False

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - monotonic())


@dataclass(frozen=True, kw_only=True)
class SolverResult:
    """The best values found, if any. Finished with no values means that none is below the cutoff."""

    values: Floats | None
    bound: float
    finished: bool


class Proof(NamedTuple):
    """No plan in question costs less than `bound`. Unless `finished`, the time ran out first."""

    bound: float
    finished: bool


STRICT_TOLERANCE = 1e-9

# Both solvers' presolve can drop the best plan when another misses a threshold by about their tolerance. That costs
# most where plans are few, and there presolve saves no time.
PRESOLVE_FROM_COLUMNS = 500
