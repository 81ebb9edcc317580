"""Limited-memory BFGS for a convex function, with some variables kept at 0 or more.

SciPy's L-BFGS-B solves as quickly, but its import adds about half to a typical solve; see docs/measurements.md.
"""

from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from tco_model.data import Flags, Floats

CORRECTIONS = 15
TRIALS_PER_STEP = 12


class Iterate(NamedTuple):
    """`gradient` is 0 wherever it would lead below a variable's floor."""

    point: Floats
    value: float
    gradient: Floats


def minimise(function: Callable[[Floats], tuple[float, Floats]], start: Floats, signed: Flags) -> Iterator[Iterate]:
    """Yields the lowest iterate so far after each call of the function, which gives a value and a gradient."""
    floor = np.where(signed, -np.inf, 0.0)

    def visit(point: Floats) -> Iterate:
        value, gradient = function(point)
        return Iterate(point, value, gradient * ((point > floor) | (gradient < 0)))

    memory: deque[tuple[Floats, Floats, float]] = deque(maxlen=CORRECTIONS)
    yield (here := visit(start))
    while True:
        free = (here.point > floor) | (here.gradient < 0)
        direction = _direction(here.gradient, memory) * free
        if not (fall := -float(here.gradient @ direction)) > 1e-13 * abs(here.value):
            return
        # Shorten the step until it goes down, or lengthen it until the gradient has eased.
        best, length, overshot = here, 1.0, False
        for _ in range(TRIALS_PER_STEP):
            trial = visit(np.maximum(here.point + length * direction, floor))
            overshot |= not trial.value < best.value
            yield (best := trial if trial.value < best.value else best)
            if best is here:
                length *= min(0.5, max(0.02, fall * length / (2 * (trial.value - here.value + fall * length))))
            elif overshot or -trial.gradient @ direction < 0.9 * fall:
                break
            else:
                length *= 4
        if best is here and not memory:
            return
        step, change = best.point - here.point, (best.gradient - here.gradient) * free
        if (curvature := float(step @ change)) > 1e-12 * float(change @ change):
            memory.append((step, change, curvature))
        elif best is here:
            memory.clear()
        here = best


def _direction(gradient: Floats, memory: deque[tuple[Floats, Floats, float]]) -> Floats:
    """The two-loop recursion: minus the gradient, times the inverse curvature that the remembered steps show."""
    if not memory:
        return -gradient / max(1.0, float(np.linalg.norm(gradient)))
    direction, parts = -gradient, []
    for step, change, curvature in reversed(memory):
        parts.append(step @ direction / curvature)
        direction -= parts[-1] * change
    _, change, curvature = memory[-1]
    direction *= curvature / (change @ change)
    for (step, change, curvature), part in zip(memory, reversed(parts), strict=True):
        direction += (part - change @ direction / curvature) * step
    return direction
