"""Bounds from prices on the rows that tie the tree's groups together: a Lagrangian relaxation.

A plan meets those rows, so paying it for any surplus in them, at any prices, cannot raise its cost. With that payment
the groups are independent, and the cheapest way through the tree is a bound. It holds for whatever prices there are:
the smoothing and the optimiser decide only how good it is.
"""

import numpy as np
from scipy.sparse import csr_array, vstack

from tco_model.data import Floats
from tco_model.optimize.backends import Goal
from tco_model.optimize.lagrangian.decomposition import Outline
from tco_model.optimize.lagrangian.descent import descend
from tco_model.optimize.lagrangian.tree import Tree

# Comes off every bound, for each unit of money that the prices move: far more than floats can lose.
ROUNDING = 1e-13
# Prices are improved until the rows are met closely, or roughly after a few steps, or else for the most steps.
CLOSE_FIT, ROUGH_FIT, FEWEST_STEPS, MOST_STEPS = 1e-3, 0.03, 25, 100


class Ties:
    """The priced rows, each turned to read `row ≥ limit` or `row = limit`, and what each option costs and adds."""

    def __init__(self, outline: Outline) -> None:
        program = outline.program
        rows = outline.ties[np.isfinite(program.row_lower[outline.ties]) | np.isfinite(program.row_upper[outline.ties])]
        lower, upper = program.row_lower[rows], program.row_upper[rows]
        sign = np.where(np.isfinite(lower), 1.0, -1.0)
        matrix = csr_array(program.matrix[rows] * sign[:, None])
        self.limits, self.equal = np.where(sign > 0, lower, -upper), lower == upper
        self.magnitude, self.curvature = _scales(outline, matrix, self.limits)
        self.first_prices = np.where(self.equal, _cheapest_cover(outline, matrix), 0.0)

        # The defined column gives way to its definition, whose row takes the price that leaves the column none.
        self.defined, self.defined_as = np.zeros(len(rows)), 0.0
        definition = csr_array((1, len(program.cost)))
        if outline.definition:
            row, column = outline.definition
            self.defined, self.defined_as = -matrix[:, [column]].toarray().ravel(), float(program.row_lower[row])
            definition = program.matrix[[row]]
        self.size = outline.size
        self.offset, self.cost = program.offset, outline.sets @ program.cost
        self.adds = csr_array(outline.sets @ csr_array(vstack([matrix, definition]).T))


def _scales(outline: Outline, matrix: csr_array, limits: Floats) -> tuple[Floats, Floats]:
    """Per row, the size of its sums, and roughly how sharply the smoothed bound bends in its price."""
    program, entries = outline.program, matrix.tocoo()
    is_lot = np.bincount(outline.lots, minlength=len(program.cost)) > 0
    reach = np.abs(entries.data) * np.maximum(np.abs(program.lower), np.abs(program.upper))[entries.col]
    magnitude, curvature = np.abs(limits), np.full(len(limits), 1e-9)
    np.maximum.at(magnitude, entries.row, np.where(is_lot[entries.col], 0, reach))
    size = np.where(is_lot, np.maximum(outline.gross, 1e-8 * outline.size), outline.size / 10)[entries.col]
    np.maximum.at(curvature, entries.row, reach * np.minimum(reach, magnitude[entries.row]) / size)
    return magnitude, curvature


def _cheapest_cover(outline: Outline, matrix: csr_array) -> Floats:
    """A little over the lowest cost at which any lot fills one unit of each row."""
    entries = matrix[:, outline.lots].tocoo()
    prices = np.full(matrix.shape[0], np.inf)
    np.minimum.at(prices, entries.row, outline.program.cost[outline.lots][entries.col] / entries.data)
    return np.where(np.isfinite(prices), 1.05 * prices, 0.0)


class Dual:
    """The bound on one tree, as a function of the prices."""

    def __init__(self, ties: Ties, tree: Tree) -> None:
        self.tree, self._ties = tree, ties
        self._cost, self._adds = ties.cost[tree.options], ties.adds[tree.options]
        self._adds_by_row = self._adds.T
        self._live = (np.bincount(self._adds.indices, minlength=len(ties.limits) + 1)[:-1] > 0) | (ties.limits != 0)

    def bound(self, prices: Floats) -> tuple[float, Floats]:
        """A bound on every plan in the tree, and how much higher it is for those that take each option."""
        constant, costs = self._priced(prices)
        least, extras = self.tree.cheapest(costs)
        return constant + least, extras

    def weights(self, prices: Floats, warmth: float) -> Floats:
        """How much of each option the relaxation takes."""
        return self.tree.smoothed(self._priced(prices)[1], warmth)[1]

    def improve(self, prices: Floats, warmth: float, goal: Goal) -> Floats:
        """Climbs the smoothed bound, which lies below the true one, until it passes the cutoff or the steps run out."""
        ties, live = self._ties, self._live
        scale = np.sqrt(warmth / ties.curvature[live])

        def unscaled(scaled: Floats) -> Floats:
            prices = np.zeros(len(live))
            prices[live] = scaled * scale
            return prices

        def negated_bound(scaled: Floats) -> tuple[float, Floats]:
            constant, costs = self._priced(unscaled(scaled))
            least, weights = self.tree.smoothed(costs, warmth)
            added = self._adds_by_row @ weights
            shortfall = ties.limits - added[:-1] + ties.defined * (ties.defined_as - added[-1])
            return -(constant + least), -shortfall[live] * scale

        for step, spot in enumerate(descend(negated_bound, prices[live] / scale, ties.equal[live])):
            # The slope is what the rows lack or have too much of: here as a share of them, weighted by their money.
            misfit = np.linalg.norm(spot.slope) / np.sqrt(warmth * ties.size)
            enough = misfit < CLOSE_FIT or step >= (FEWEST_STEPS if misfit < ROUGH_FIT else MOST_STEPS)
            if enough or -spot.value >= goal.cutoff or not goal.seconds_left:
                break
        return unscaled(spot.point)

    def _priced(self, prices: Floats) -> tuple[float, Floats]:
        ties = self._ties
        of_definition = ties.defined @ prices
        constant = ties.offset + ties.limits @ prices + ties.defined_as * of_definition
        allowance = ROUNDING * (ties.magnitude @ np.abs(prices))
        return float(constant - allowance), self._cost - self._adds @ np.append(prices, of_definition)
