"""Limited-memory BFGS for a convex function, with some variables kept at 0 or more.

SciPy's L-BFGS-B does the same, but takes about as long to import as a typical case takes to solve.
"""

from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from tco_model.data import Flags, Floats

STEPS_REMEMBERED = 15
TRIALS_PER_STEP = 12


class Spot(NamedTuple):
    """`slope` is 0 wherever it would lead below a variable's floor."""

    point: Floats
    value: float
    slope: Floats


def descend(function: Callable[[Floats], tuple[float, Floats]], start: Floats, signed: Flags) -> Iterator[Spot]:
    """Yields the lowest spot so far after each call of the function, which gives a value and a slope."""
    floor = np.where(signed, -np.inf, 0.0)

    def visit(point: Floats) -> Spot:
        value, slope = function(point)
        return Spot(point, value, slope * ((point > floor) | (slope < 0)))

    memory: deque[tuple[Floats, Floats, float]] = deque(maxlen=STEPS_REMEMBERED)
    yield (here := visit(start))
    while True:
        free = (here.point > floor) | (here.slope < 0)
        direction = _direction(here.slope, memory) * free
        if not (fall := -float(here.slope @ direction)) > 1e-13 * abs(here.value):
            return
        # Shorten the step until it goes down, or lengthen it until the slope has eased.
        best, length, overshot = here, 1.0, False
        for _ in range(TRIALS_PER_STEP):
            trial = visit(np.maximum(here.point + length * direction, floor))
            overshot |= not trial.value < best.value
            yield (best := trial if trial.value < best.value else best)
            if best is here:
                length *= min(0.5, max(0.02, fall * length / (2 * (trial.value - here.value + fall * length))))
            elif overshot or -trial.slope @ direction < 0.9 * fall:
                break
            else:
                length *= 4
        if best is here and not memory:
            return
        step, change = best.point - here.point, (best.slope - here.slope) * free
        if (bend := float(step @ change)) > 1e-12 * float(change @ change):
            memory.append((step, change, bend))
        elif best is here:
            memory.clear()
        here = best


def _direction(slope: Floats, memory: deque[tuple[Floats, Floats, float]]) -> Floats:
    """The two-loop recursion: minus the slope, times the inverse curvature that the remembered steps show."""
    if not memory:
        return -slope / max(1.0, float(np.linalg.norm(slope)))
    direction, parts = -slope, []
    for step, change, bend in reversed(memory):
        parts.append(step @ direction / bend)
        direction -= parts[-1] * change
    _, change, bend = memory[-1]
    direction *= bend / (change @ change)
    for (step, change, bend), part in zip(memory, reversed(parts), strict=True):
        direction += (part - change @ direction / bend) * step
    return direction
