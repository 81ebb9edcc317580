"""A small part of the program, around what the relaxation takes, in which the solver finds a good plan at once."""

import numpy as np

from tco_model.data import Floats
from tco_model.optimize.backends import Box
from tco_model.optimize.lagrangian.decomposition import Outline
from tco_model.optimize.lagrangian.dual import Dual, Ties
from tco_model.optimize.lagrangian.tree import Tree

LEAST_WEIGHT_OF_TIER = 0.02
LEAST_WEIGHT_OF_LOT = 1e-3
WARMTH = 1e-3
SPARE_LOTS = 2


def nearby(outline: Outline, ties: Ties, tree: Tree, prices: Floats, weights: Floats) -> Box | None:
    near = tree.keeping((weights > LEAST_WEIGHT_OF_TIER) | ~outline.whole[tree.options])
    if near is None:
        return None
    dual = Dual(ties, near)
    kept = (dual.weights(prices, WARMTH) > LEAST_WEIGHT_OF_LOT) | outline.whole[near.options]

    # Each airline also keeps the lots where one more ticket costs least: to reach a threshold, or to count as used.
    tickets = (outline.sets @ outline.loose_tickets)[near.options]
    spare = np.flatnonzero(~kept & (tickets > 0))
    parent = near.layers[0].above[spare]
    order = np.lexsort((dual.bound(prices)[1][spare] / tickets[spare], parent))
    rank = np.arange(len(order)) - np.searchsorted(parent[order], parent[order])
    kept[spare[order[rank < SPARE_LOTS]]] = True
    return outline.box(near.options[kept], on=np.empty(0, np.intp))
