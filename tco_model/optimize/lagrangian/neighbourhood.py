"""A sub-MIP around what the relaxation takes, small enough for the solver to find a good plan in at once."""

import numpy as np

from tco_model.data import Floats
from tco_model.optimize.backends import Box
from tco_model.optimize.lagrangian.coupling import Coupling
from tco_model.optimize.lagrangian.decomposition import Decomposition
from tco_model.optimize.lagrangian.dual import Dual
from tco_model.optimize.lagrangian.subproblem import Subproblem

LEAST_WEIGHT_OF_TIER = 0.02
LEAST_WEIGHT_OF_COLUMN = 1e-3
SMOOTHING = 1e-3
SPARE_COLUMNS = 2


def neighbourhood(
    decomposition: Decomposition, coupling: Coupling, subproblem: Subproblem, multipliers: Floats, weights: Floats
) -> Box | None:
    near = subproblem.keeping((weights > LEAST_WEIGHT_OF_TIER) | ~decomposition.integral[subproblem.options])
    if near is None:
        return None
    dual = Dual(coupling, near)
    kept = (dual.weights(multipliers, SMOOTHING) > LEAST_WEIGHT_OF_COLUMN) | decomposition.integral[near.options]

    # Each airline also keeps the columns where one more ticket costs least: to reach a threshold, or to count as used.
    tickets = (decomposition.sets @ decomposition.divisible_tickets)[near.options]
    spare = np.flatnonzero(~kept & (tickets > 0))
    parent = near.layers[0].above[spare]
    order = np.lexsort((dual.bound(multipliers)[1][spare] / tickets[spare], parent))
    rank = np.arange(len(order)) - np.searchsorted(parent[order], parent[order])
    kept[spare[order[rank < SPARE_COLUMNS]]] = True
    return decomposition.box(near.options[kept], on=np.empty(0, np.intp))
