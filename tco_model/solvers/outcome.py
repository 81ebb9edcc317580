"""What a back end is asked for, and what it answers."""

from dataclasses import dataclass
from math import inf
from time import monotonic

from tco_model.program import Floats


@dataclass(frozen=True, kw_only=True)
class Goal:
    """`deadline` is on the clock of `time.monotonic`. A `strict` solve uses the finest tolerances there are."""

    gap: float
    deadline: float = inf
    strict: bool = False

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - monotonic())


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """The best values found, if any. Finished with no values means that there are none."""

    values: Floats | None
    bound: float
    finished: bool


INFEASIBLE = Outcome(values=None, bound=inf, finished=True)
STRICT_TOLERANCE = 1e-9

# Both solvers' presolve can drop the best plan when another misses a threshold by about their tolerance. That costs
# most where plans are few, and there presolve saves no time.
PRESOLVE_FROM_COLUMNS = 500
