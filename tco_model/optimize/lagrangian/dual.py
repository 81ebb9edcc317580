"""The Lagrangian dual function.

It is a lower bound at any multipliers, so the smoothing and the optimiser decide only how good the bound is.
"""

import numpy as np

from tco_model.data import Floats
from tco_model.optimize.backends import Termination
from tco_model.optimize.lagrangian.coupling import Coupling
from tco_model.optimize.lagrangian.lbfgs import minimise
from tco_model.optimize.lagrangian.subproblem import Subproblem

# Comes off every bound, for each unit of money that the multipliers move: far more than floats can lose.
ROUNDING = 1e-13
# The multipliers are improved until the violation is small, or moderate after a few steps, or else for the most steps.
SMALL_VIOLATION, MODERATE_VIOLATION, FEWEST_STEPS, MOST_STEPS = 1e-3, 0.03, 25, 100


class Dual:
    """The bound on one subproblem, as a function of the multipliers."""

    def __init__(self, coupling: Coupling, subproblem: Subproblem) -> None:
        self.subproblem, self._coupling = subproblem, coupling
        self._cost, self._adds = coupling.cost[subproblem.options], coupling.adds[subproblem.options]
        self._adds_by_row = self._adds.T
        entries = np.bincount(self._adds.indices, minlength=len(coupling.limits) + 1)[:-1]
        self._live = (entries > 0) | (coupling.limits != 0)

    def bound(self, multipliers: Floats) -> tuple[float, Floats]:
        """A bound on every plan in the subproblem, and each option's reduced cost."""
        constant, costs = self._lagrangian_costs(multipliers)
        least, reduced_costs = self.subproblem.solve(costs)
        return constant + least, reduced_costs

    def weights(self, multipliers: Floats, smoothing: float) -> Floats:
        """How much of each option the relaxation takes."""
        return self.subproblem.smoothed(self._lagrangian_costs(multipliers)[1], smoothing)[1]

    def maximise(self, multipliers: Floats, smoothing: float, termination: Termination) -> Floats:
        """Multipliers that about maximise the smoothed function, which lies below the true one, or pass the cutoff."""
        coupling, live = self._coupling, self._live
        scale = np.sqrt(smoothing / coupling.curvature[live])

        def unscaled(scaled: Floats) -> Floats:
            multipliers = np.zeros(len(live))
            multipliers[live] = scaled * scale
            return multipliers

        def negated_bound(scaled: Floats) -> tuple[float, Floats]:
            constant, costs = self._lagrangian_costs(unscaled(scaled))
            least, weights = self.subproblem.smoothed(costs, smoothing)
            added = self._adds_by_row @ weights
            unmet = coupling.limits - added[:-1] + coupling.defined * (coupling.defined_as - added[-1])
            return -(constant + least), -unmet[live] * scale

        for step, iterate in enumerate(minimise(negated_bound, multipliers[live] / scale, coupling.equal[live])):
            # The gradient is the constraints' violation: here as a share of them, weighted by their money.
            violation = np.linalg.norm(iterate.gradient) / np.sqrt(smoothing * coupling.size)
            enough = violation < SMALL_VIOLATION or step >= (
                FEWEST_STEPS if violation < MODERATE_VIOLATION else MOST_STEPS
            )
            if enough or -iterate.value >= termination.cutoff or not termination.seconds_left:
                break
        return unscaled(iterate.point)

    def _lagrangian_costs(self, multipliers: Floats) -> tuple[float, Floats]:
        coupling = self._coupling
        of_definition = coupling.defined @ multipliers
        constant = coupling.offset + coupling.limits @ multipliers + coupling.defined_as * of_definition
        allowance = ROUNDING * (coupling.magnitude @ np.abs(multipliers))
        return float(constant - allowance), self._cost - self._adds @ np.append(multipliers, of_definition)
