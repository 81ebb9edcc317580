"""Branch and bound. Every plan ends up under a proven bound, in an open node, or with the solver."""

import heapq
from dataclasses import dataclass, field, replace
from itertools import count
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tco_model.data import Floats, Indices
from tco_model.optimize.backends import Proof
from tco_model.optimize.incumbent import Incumbent
from tco_model.optimize.lagrangian.branching import Child, Fractionality, Pseudocosts
from tco_model.optimize.lagrangian.coupling import Coupling
from tco_model.optimize.lagrangian.decomposition import Decomposition
from tco_model.optimize.lagrangian.dual import Dual
from tco_model.optimize.lagrangian.neighbourhood import neighbourhood
from tco_model.optimize.lagrangian.subproblem import Subproblem

# Each smoothing parameter starts from the multipliers of the one before. The root has none to inherit, so it has more.
ROOT_SMOOTHINGS, SMOOTHINGS = (1e-2, 3e-3), (1e-3, 3e-4, 1e-4, 3e-5)
# Smaller parameters raise the bound by at most about this × the present one × the case's size.
SMOOTHING_ERROR = 0.7
# Fractionality, as a share of the case's size: of the parties at which to try a sub-MIP, and of everything in a leaf.
NEARLY_INTEGRAL, LEAF = 2e-3, 5e-5


@dataclass(order=True, frozen=True, kw_only=True)
class Node:
    """The plans that keep to the `options` (a bit each), leave the columns `off` at 0 and take those `on`."""

    bound: float
    number: int
    options: NDArray[np.uint8] = field(compare=False)
    off: Indices = field(compare=False)
    on: Indices = field(compare=False)
    multipliers: Floats = field(compare=False)
    child: Child | None = field(default=None, compare=False)
    is_leaf: bool = field(default=False, compare=False)


class Relaxation(NamedTuple):
    node: Node
    subproblem: Subproblem
    weights: Floats
    fractionality: Fractionality
    is_nearly_integral: bool


class BranchAndBound:
    def __init__(self, decomposition: Decomposition, incumbent: Incumbent) -> None:
        self._decomposition, self._incumbent = decomposition, incumbent
        self._size, self._branches = decomposition.size, decomposition.branches
        self._coupling, self._pseudocosts = Coupling(decomposition), Pseudocosts(decomposition)
        self._numbers = count()
        self._open: list[Node] = []
        self._closed_bound = inf
        self._searched: set[bytes] = set()
        self._root: Subproblem | None = decomposition.subproblem
        self._root_multipliers: list[Floats] = []
        self._root_cutoff = inf
        self._last: Relaxation | None = None

    def run(self) -> Proof:
        program, whole = self._decomposition.program, self._decomposition.subproblem
        on, start = np.flatnonzero(program.integer & (program.lower > 0)), self._coupling.first_multipliers
        self._dive(Node(bound=-inf, number=-1, options=self._bits(whole), off=on[:0], on=on, multipliers=start), whole)
        while self._open and self._open[0].bound < self._cutoff and self._incumbent.termination.seconds_left:
            node = heapq.heappop(self._open)
            self._dive(node, self._subproblem_of(node))
        open_bound = self._open[0].bound if self._open else inf
        if open_bound < self._cutoff and self._last:
            self._incumbent.round_relaxation(self._decomposition.by_column(self._last.subproblem, self._last.weights))
        return Proof(min(self._closed_bound, open_bound), finished=open_bound >= self._cutoff)

    @property
    def _cutoff(self) -> float:
        return self._incumbent.termination.cutoff

    def _dive(self, node: Node, subproblem: Subproblem | None) -> None:
        """Follows the likelier child until a sub-MIP has been tried, and then while its bound is among the best."""
        while subproblem := subproblem and self._decomposition.narrowed(subproblem, node.off, node.on):
            if node.is_leaf:
                return self._solve_leaf(node, subproblem)
            if not (relaxation := self._relax(node, subproblem)):
                return None
            self._last, subproblem = relaxation, relaxation.subproblem
            node = replace(relaxation.node, options=self._bits(subproblem))
            if not self._incumbent.termination.seconds_left:
                return heapq.heappush(self._open, node)
            if relaxation.is_nearly_integral:
                self._search_neighbourhood(relaxation)
            if relaxation.fractionality.size.max(initial=0) < LEAF * self._size:
                return heapq.heappush(self._open, replace(node, is_leaf=True))
            node, other = [self._node_of(node, child) for child in self._pseudocosts.choose(relaxation.fractionality)]
            heapq.heappush(self._open, other)
            if self._searched and node.bound > (self._open[0].bound + self._cutoff) / 2:
                return heapq.heappush(self._open, node)
        return None

    def _relax(self, node: Node, subproblem: Subproblem) -> Relaxation | None:
        """Smooths ever less, until the node is pruned (None) or less smoothing could not prune it."""
        multipliers, bound, relaxation = node.multipliers, node.bound, None
        dual = self._reduced(Dual(self._coupling, subproblem), multipliers)
        for smoothing in SMOOTHINGS if node.child else (*ROOT_SMOOTHINGS, *SMOOTHINGS):
            if dual:
                multipliers = dual.maximise(multipliers, smoothing, self._incumbent.termination)
                least, reduced_costs = dual.bound(multipliers)
                bound, dual = max(bound, least), self._fix_by_reduced_cost(dual, least, reduced_costs)
            if not dual:
                bound, relaxation = self._cutoff, None
                break
            if not node.child:
                self._root_multipliers.append(multipliers)
            if smoothing in SMOOTHINGS:
                relaxation = self._assess(replace(node, bound=bound, multipliers=multipliers), dual, smoothing)
                if self._is_tight_enough(relaxation, smoothing):
                    break
        if node.child:
            self._pseudocosts.update(node.child, bound - node.bound)
        return relaxation

    def _assess(self, node: Node, dual: Dual, smoothing: float) -> Relaxation:
        weights = dual.weights(node.multipliers, smoothing)
        fractionality = self._pseudocosts.fractionality(dual.subproblem, weights)
        of_parties = fractionality.size[self._branches.major].max(initial=0)
        return Relaxation(node, dual.subproblem, weights, fractionality, of_parties < NEARLY_INTEGRAL * self._size)

    def _is_tight_enough(self, relaxation: Relaxation, smoothing: float) -> bool:
        if relaxation.is_nearly_integral:
            return smoothing <= max(1e-4, self._incumbent.termination.gap / 3)
        return relaxation.node.bound + SMOOTHING_ERROR * smoothing * self._size < self._cutoff

    def _reduced(self, dual: Dual, multipliers: Floats) -> Dual | None:
        return self._fix_by_reduced_cost(dual, *dual.bound(multipliers))

    def _fix_by_reduced_cost(self, dual: Dual, bound: float, reduced_costs: Floats) -> Dual | None:
        """Drops each integral option under which no plan beats the cutoff. None if that leaves no solution."""
        fixed = self._decomposition.integral[dual.subproblem.options] & (bound + reduced_costs >= self._cutoff)
        if not fixed.any():
            return dual
        self._closed_bound = min(self._closed_bound, bound + reduced_costs[fixed].min())
        subproblem = dual.subproblem.keeping(~fixed)
        return Dual(self._coupling, subproblem) if subproblem else None

    def _subproblem_of(self, node: Node) -> Subproblem | None:
        """Whenever the cutoff has fallen, the root's reduced costs first fix more, for all nodes at once."""
        if self._root and self._cutoff < self._root_cutoff:
            dual: Dual | None = Dual(self._coupling, self._root)
            for multipliers in self._root_multipliers:
                dual = dual and self._reduced(dual, multipliers)
            self._root, self._root_cutoff = dual.subproblem if dual else None, self._cutoff
        return self._root and self._root.keeping(np.unpackbits(node.options)[self._root.options] > 0)

    def _bits(self, subproblem: Subproblem) -> NDArray[np.uint8]:
        return np.packbits(np.bincount(subproblem.options, minlength=len(self._decomposition.integral)) > 0)

    def _node_of(self, parent: Node, child: Child) -> Node:
        start, split, stop, needs, _ = (part[child.branch] for part in self._branches)
        off = np.arange(start, split) if child.up else np.arange(split, stop)
        on = np.concatenate([parent.on, needs[needs >= 0]]) if child.up else parent.on
        return replace(parent, number=next(self._numbers), off=off, on=on, child=child)

    def _search_neighbourhood(self, relaxation: Relaxation) -> None:
        """Unless it was searched before, with the parties rounded alike and about as much fractionality."""
        node, subproblem, weights, fractionality, _ = relaxation
        rounded = np.packbits(fractionality.share[self._branches.major] > 0.5).tobytes()
        signature = rounded + bytes([int(3 * np.log1p(fractionality.size.max(initial=0)))])
        if signature not in self._searched:
            self._searched.add(signature)
            if box := neighbourhood(self._decomposition, self._coupling, subproblem, node.multipliers, weights):
                self._incumbent.solve_sub_mip(box)

    def _solve_leaf(self, node: Node, subproblem: Subproblem) -> None:
        if dual := self._reduced(Dual(self._coupling, subproblem), node.multipliers):
            bound, finished = self._incumbent.prove(self._decomposition.box(dual.subproblem.options, node.on))
            if finished:
                self._closed_bound = min(self._closed_bound, max(bound, node.bound))
            else:
                heapq.heappush(self._open, replace(node, bound=max(bound, node.bound)))
