"""The Lagrangian subproblem: a tree of choices, solved by dynamic programming.

Each group takes one of its options, and an option brings in the groups below it. Every plan is a solution, though most
solutions break the coupling constraints.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from tco_model.data import Flags, Floats, Indices, sums

# Options this many times τ above the best have no weight to speak of, and a lower exponent is slow to compute.
_LEAST_EXPONENT = -40.0


@dataclass(frozen=True, kw_only=True)
class Layer:
    """`group` has an entry per option, and the rest one per group.

    A group lies under a `parent` option of the next layer. It may be `optional`, unless the column that it is
    `needed_by` is taken. Its `size` is the money at stake.
    """

    group: Indices
    parent: Indices
    optional: Flags
    needed_by: Indices
    size: Floats

    @cached_property
    def nothing(self) -> Floats:
        """What it costs each group to take no option."""
        return np.where(self.optional, 0.0, np.inf)

    @cached_property
    def above(self) -> Indices:
        """Each option's parent option."""
        return self.parent[self.group]

    def cheapest(self, costs: Floats) -> Floats:
        least = self.nothing.copy()
        np.minimum.at(least, self.group, costs)
        return least


@dataclass(frozen=True)
class Subproblem:
    """Layers from the bottom up. `options` runs through them in that order, with their numbers at the root."""

    layers: tuple[Layer, ...]
    options: Indices

    def solve(self, costs: Floats) -> tuple[float, Floats]:
        """The least cost, and each option's reduced cost: how much more the best solution that takes it costs."""
        reduced_costs, below = [], np.zeros(1)
        for layer, part, width_above in self._upwards:
            values = costs[part] + below
            least = layer.cheapest(values)
            reduced_costs.append(values - least[layer.group])
            below = sums(layer.parent, least, width_above)
        for place in reversed(range(len(reduced_costs) - 1)):
            reduced_costs[place] += reduced_costs[place + 1][self.layers[place].above]
        return float(below[0]), np.concatenate(reduced_costs)

    def smoothed(self, costs: Floats, smoothing: float) -> tuple[float, Floats]:
        """That cost with each minimum smoothed to −τ log Σ exp(−cost / τ), and each option's weight in it.

        The weights are its gradient in the costs. A group's τ is `smoothing` × its size.
        """
        weights, below = [], np.zeros(1)
        for layer, part, width_above in self._upwards:
            values, tau = costs[part] + below, smoothing * layer.size
            least = layer.cheapest(values)
            weight = np.exp(np.maximum((least[layer.group] - values) / tau[layer.group], _LEAST_EXPONENT))
            total = np.exp(np.maximum((least - layer.nothing) / tau, _LEAST_EXPONENT))
            total += sums(layer.group, weight, len(total))
            weights.append(weight / total[layer.group])
            below = sums(layer.parent, least - tau * np.log(total), width_above)
        for place in reversed(range(len(weights) - 1)):
            weights[place] *= weights[place + 1][self.layers[place].above]
        return float(below[0]), np.concatenate(weights)

    def totals(self, amounts: Floats) -> Floats:
        """Each option's amount, plus those of all options under it."""
        totals, below = [], np.zeros(1)
        for layer, part, width_above in self._upwards:
            totals.append(amounts[part] + below)
            below = sums(layer.above, totals[-1], width_above)
        return np.concatenate(totals)

    def requiring(self, columns: Indices) -> "Subproblem":
        """With no group optional that these columns need."""
        layers = (replace(each, optional=each.optional & ~np.isin(each.needed_by, columns)) for each in self.layers)
        return Subproblem(tuple(layers), self.options)

    def keeping(self, options: Flags) -> "Subproblem | None":
        """The subproblem with only these options, or None if that has no solution."""
        alive = [options[part].copy() for _, part, _ in self._upwards] + [np.ones(1, dtype=bool)]
        for place, layer in enumerate(self.layers):
            stuck = ~layer.optional & (sums(layer.group, alive[place], len(layer.parent)) == 0)
            alive[place + 1][layer.parent[stuck]] = False
        if not alive[-1][0]:
            return None
        layers = []
        for place, layer in reversed(list(enumerate(self.layers))):
            groups = alive[place + 1][layer.parent]
            alive[place] &= groups[layer.group]
            smaller = Layer(
                group=(np.cumsum(groups) - 1)[layer.group[alive[place]]],
                parent=(np.cumsum(alive[place + 1]) - 1)[layer.parent[groups]],
                optional=layer.optional[groups],
                needed_by=layer.needed_by[groups],
                size=layer.size[groups],
            )
            layers.append(smaller)
        return Subproblem(tuple(reversed(layers)), self.options[np.concatenate(alive[:-1])])

    @cached_property
    def _upwards(self) -> list[tuple[Layer, slice, int]]:
        """Each layer, where its options lie among all, and how many options the next layer has."""
        widths = [len(layer.group) for layer in self.layers]
        parts = (slice(*ends) for ends in pairwise(np.cumsum([0, *widths]).tolist()))
        return list(zip(self.layers, parts, [*widths[1:], 1], strict=True))
