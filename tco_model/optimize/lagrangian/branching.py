"""Branch and bound. Every plan ends up under a proven bound, in an open node, or with the solver."""

import heapq
from dataclasses import dataclass, field, replace
from itertools import count
from math import inf
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from tco_model.data import Floats, Indices
from tco_model.optimize.backends import Box, Goal, Proof
from tco_model.optimize.lagrangian.decomposition import Outline
from tco_model.optimize.lagrangian.dual import Dual, Ties
from tco_model.optimize.lagrangian.forking import Doubts, Forking, Turn
from tco_model.optimize.lagrangian.nearby import nearby
from tco_model.optimize.lagrangian.tree import Tree

# Cooling gives ever better prices. The root starts warmer, as it has none to inherit.
ROOT_WARMTHS, WARMTHS = (1e-2, 3e-3), (1e-3, 3e-4, 1e-4, 3e-5)
# Cooling on from a warmth lifts the bound by at most about this × the warmth × the case's size.
LIFT = 0.7
# As shares of the case's size: with no larger doubt about a party, look for a plan; with none at all, stop forking.
DECIDED, RIPE = 2e-3, 5e-5


class Judge(Protocol):
    """Holds the best plan, which sets the goal's cutoff, and runs the solver."""

    goal: Goal

    def settle(self, box: Box) -> Proof: ...
    def probe(self, box: Box) -> None: ...
    def round_off(self, values: Floats) -> None: ...


@dataclass(order=True, frozen=True, kw_only=True)
class Node:
    """The plans that keep to the `options` (a bit each), leave the columns `off` at 0 and take those `on`.

    A `ripe` node is left to the solver.
    """

    bound: float
    number: int
    options: NDArray[np.uint8] = field(compare=False)
    off: Indices = field(compare=False)
    on: Indices = field(compare=False)
    prices: Floats = field(compare=False)
    turn: Turn | None = field(default=None, compare=False)
    ripe: bool = field(default=False, compare=False)


class Relaxed(NamedTuple):
    node: Node
    tree: Tree
    weights: Floats
    doubts: Doubts
    decided: bool


class Search:
    def __init__(self, outline: Outline, judge: Judge) -> None:
        self._outline, self._judge = outline, judge
        self._ties, self._forking = Ties(outline), Forking(outline)
        self._numbers = count()
        self._open: list[Node] = []
        self._closed_bound = inf
        self._probed: set[bytes] = set()
        self._root: Tree | None = outline.tree
        self._root_prices: list[Floats] = []
        self._root_cutoff = inf
        self._last: Relaxed | None = None

    def run(self) -> Proof:
        program, tree = self._outline.program, self._outline.tree
        on, prices = np.flatnonzero(program.integer & (program.lower > 0)), self._ties.first_prices
        root = Node(bound=-inf, number=next(self._numbers), options=self._bits(tree), off=on[:0], on=on, prices=prices)
        self._dive(root, tree)
        while self._open and self._open[0].bound < self._cutoff and self._judge.goal.seconds_left:
            node = heapq.heappop(self._open)
            self._dive(node, self._tree_of(node))
        open_bound = self._open[0].bound if self._open else inf
        if open_bound < self._cutoff and self._last:
            self._judge.round_off(self._outline.by_column(self._last.tree, self._last.weights))
        return Proof(min(self._closed_bound, open_bound), finished=open_bound >= self._cutoff)

    @property
    def _cutoff(self) -> float:
        return self._judge.goal.cutoff

    def _dive(self, node: Node, tree: Tree | None) -> None:
        """Follows the likelier side of each fork, until a plan is near, and then while its bound is among the best."""
        while tree := tree and self._outline.narrowed(tree, node.off, node.on):
            if node.ripe:
                return self._settle(node, tree)
            if not (relaxed := self._relax(node, tree)):
                return None
            self._last, tree = relaxed, relaxed.tree
            node = replace(relaxed.node, options=self._bits(tree))
            if not self._judge.goal.seconds_left:
                return heapq.heappush(self._open, node)
            if relaxed.decided:
                self._probe(relaxed)
            if relaxed.doubts.size.max(initial=0) < RIPE * self._outline.size:
                return heapq.heappush(self._open, replace(node, ripe=True))
            node, other = [self._child(node, turn) for turn in self._forking.choose(relaxed.doubts)]
            heapq.heappush(self._open, other)
            if self._probed and node.bound > (self._open[0].bound + self._cutoff) / 2:
                return heapq.heappush(self._open, node)
        return None

    def _relax(self, node: Node, tree: Tree) -> Relaxed | None:
        """Cools until the node is closed (None), or until cooling further could not close it."""
        dual, prices, bound, relaxed = self._pruned(Dual(self._ties, tree), node.prices), node.prices, node.bound, None
        for warmth in WARMTHS if node.turn else (*ROOT_WARMTHS, *WARMTHS):
            if dual:
                prices = dual.improve(prices, warmth, self._judge.goal)
                least, extras = dual.bound(prices)
                bound, dual = max(bound, least), self._without_hopeless(dual, least, extras)
            if not dual:
                bound, relaxed = self._cutoff, None
                break
            if not node.turn:
                self._root_prices.append(prices)
            if warmth in WARMTHS:
                relaxed = self._assess(replace(node, bound=bound, prices=prices), dual, warmth)
                if self._cool_enough(relaxed, warmth):
                    break
        if node.turn:
            self._forking.learn(node.turn, bound - node.bound)
        return relaxed

    def _assess(self, node: Node, dual: Dual, warmth: float) -> Relaxed:
        weights = dual.weights(node.prices, warmth)
        doubts = self._forking.doubts(dual.tree, weights)
        decided = doubts.size[self._outline.forks.major].max(initial=0) < DECIDED * self._outline.size
        return Relaxed(node, dual.tree, weights, doubts, bool(decided))

    def _cool_enough(self, relaxed: Relaxed, warmth: float) -> bool:
        if relaxed.decided:
            return warmth <= max(1e-4, self._judge.goal.gap / 3)
        return relaxed.node.bound + LIFT * warmth * self._outline.size < self._cutoff

    def _pruned(self, dual: Dual, prices: Floats) -> Dual | None:
        return self._without_hopeless(dual, *dual.bound(prices))

    def _without_hopeless(self, dual: Dual, bound: float, extras: Floats) -> Dual | None:
        """Drops each whole option under which no plan beats the cutoff. None if no way through is left."""
        hopeless = self._outline.whole[dual.tree.options] & (bound + extras >= self._cutoff)
        if not hopeless.any():
            return dual
        self._closed_bound = min(self._closed_bound, bound + extras[hopeless].min())
        tree = dual.tree.keeping(~hopeless)
        return Dual(self._ties, tree) if tree else None

    def _tree_of(self, node: Node) -> Tree | None:
        """Whenever the cutoff has fallen, the root's prices first rule out more, for all nodes at once."""
        if self._root and self._cutoff < self._root_cutoff:
            dual: Dual | None = Dual(self._ties, self._root)
            for prices in self._root_prices:
                dual = dual and self._pruned(dual, prices)
            self._root, self._root_cutoff = dual.tree if dual else None, self._cutoff
        return self._root and self._root.keeping(np.unpackbits(node.options)[self._root.options] > 0)

    def _bits(self, tree: Tree) -> NDArray[np.uint8]:
        return np.packbits(np.bincount(tree.options, minlength=len(self._outline.whole)) > 0)

    def _child(self, node: Node, turn: Turn) -> Node:
        start, split, stop, needs, _ = (part[turn.fork] for part in self._outline.forks)
        off = np.arange(start, split) if turn.upper else np.arange(split, stop)
        on = np.concatenate([node.on, needs[needs >= 0]]) if turn.upper else node.on
        return replace(node, number=next(self._numbers), off=off, on=on, turn=turn)

    def _probe(self, relaxed: Relaxed) -> None:
        """Looks for a plan, unless the same sides were taken before with about as much doubt left."""
        doubts = relaxed.doubts
        sides = np.packbits(doubts.share[self._outline.forks.major] > 0.5).tobytes()
        signature = sides + bytes([int(3 * np.log1p(doubts.size.max(initial=0)))])
        if signature not in self._probed:
            self._probed.add(signature)
            if box := nearby(self._outline, self._ties, relaxed.tree, relaxed.node.prices, relaxed.weights):
                self._judge.probe(box)

    def _settle(self, node: Node, tree: Tree) -> None:
        if dual := self._pruned(Dual(self._ties, tree), node.prices):
            bound, finished = self._judge.settle(self._outline.box(dual.tree.options, node.on))
            if finished:
                self._closed_bound = min(self._closed_bound, max(bound, node.bound))
            else:
                heapq.heappush(self._open, replace(node, bound=max(bound, node.bound)))
