"""The coupling constraints, in the form in which the dual function takes them."""

import numpy as np
from scipy.sparse import csr_array, vstack

from tco_model.data import Floats
from tco_model.optimize.lagrangian.decomposition import Decomposition


class Coupling:
    """Each turned to read `row ≥ limit` or `row = limit`, with what each option costs and adds to them."""

    def __init__(self, decomposition: Decomposition) -> None:
        program, rows = decomposition.program, decomposition.coupling
        rows = rows[np.isfinite(program.row_lower[rows]) | np.isfinite(program.row_upper[rows])]
        lower, upper = program.row_lower[rows], program.row_upper[rows]
        sign = np.where(np.isfinite(lower), 1.0, -1.0)
        matrix = csr_array(program.matrix[rows] * sign[:, None])
        self.limits, self.equal = np.where(sign > 0, lower, -upper), lower == upper
        self.magnitude, self.curvature = _scales(decomposition, matrix, self.limits)
        self.first_multipliers = np.where(self.equal, _cheapest_cover(decomposition, matrix), 0.0)

        # The defined column is substituted out: its row takes the multiplier that makes its reduced cost 0.
        self.defined, self.defined_as = np.zeros(len(rows)), 0.0
        definition = csr_array((1, len(program.cost)))
        if decomposition.definition:
            row, column = decomposition.definition
            self.defined, self.defined_as = -matrix[:, [column]].toarray().ravel(), float(program.row_lower[row])
            definition = program.matrix[[row]]
        self.size = decomposition.size
        self.offset, self.cost = program.offset, decomposition.sets @ program.cost
        self.adds = csr_array(decomposition.sets @ csr_array(vstack([matrix, definition]).T))


def _scales(decomposition: Decomposition, matrix: csr_array, limits: Floats) -> tuple[Floats, Floats]:
    """Per row, the size of its sums, and roughly the curvature of the smoothed dual function in its multiplier."""
    program, entries = decomposition.program, matrix.tocoo()
    buys = np.bincount(decomposition.ticket_columns, minlength=len(program.cost)) > 0
    reach = np.abs(entries.data) * np.maximum(np.abs(program.lower), np.abs(program.upper))[entries.col]
    magnitude, curvature = np.abs(limits), np.full(len(limits), 1e-9)
    np.maximum.at(magnitude, entries.row, np.where(buys[entries.col], 0, reach))
    size = np.where(buys, np.maximum(decomposition.gross, 1e-8 * decomposition.size), decomposition.size / 10)
    np.maximum.at(curvature, entries.row, reach * np.minimum(reach, magnitude[entries.row]) / size[entries.col])
    return magnitude, curvature


def _cheapest_cover(decomposition: Decomposition, matrix: csr_array) -> Floats:
    """A little over the lowest cost at which any column fills one unit of each row."""
    columns = decomposition.ticket_columns
    entries = matrix[:, columns].tocoo()
    multipliers = np.full(matrix.shape[0], np.inf)
    np.minimum.at(multipliers, entries.row, decomposition.program.cost[columns][entries.col] / entries.data)
    return np.where(np.isfinite(multipliers), 1.05 * multipliers, 0.0)
