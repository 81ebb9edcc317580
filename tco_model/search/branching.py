"""Branch and bound. Every plan ends up under a proven bound, in an open node, or with the solver."""

import heapq
from dataclasses import dataclass, field, replace
from itertools import count
from math import inf
from typing import NamedTuple, Protocol

import numpy as np
from threadpoolctl import threadpool_limits  # type: ignore[import-untyped]

from tco_model.program import Box, Floats, Indices
from tco_model.search.dual import Dual, Ties
from tco_model.search.forking import Doubts, Forking, Turn
from tco_model.search.nearby import nearby
from tco_model.search.outline import Outline
from tco_model.search.tree import Tree
from tco_model.solvers.outcome import Goal, Proof

# Cooling gives ever better prices. At a given warmth, the bound is up to about 0.7 × warmth × size short of its best.
ROOT_WARMTHS, WARMTHS, STEPS, SHORTFALL = (1e-2, 3e-3), (1e-3, 3e-4, 1e-4, 3e-5), 30, 0.7
# As shares of the case's size: with no larger doubt about a party, look for a plan; with none at all, stop forking.
DECIDED, RIPE = 2e-3, 5e-5


class Judge(Protocol):
    """Holds the best plan, which sets the goal's cutoff, and runs the solver."""

    goal: Goal

    def settle(self, box: Box) -> Proof: ...
    def probe(self, box: Box) -> None: ...
    def round_off(self, values: Floats) -> None: ...


@dataclass(order=True, frozen=True)
class Node:
    """The plans that leave the columns `off` at 0 and take those `on`. A `ripe` node is left to the solver."""

    bound: float
    number: int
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


def search(outline: Outline, judge: Judge) -> Proof:
    # The optimiser's vectors are too short to share out, and one thread always adds in the same order.
    with threadpool_limits(1, "blas"):
        return _Search(outline, judge).run()


class _Search:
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
        program = self._outline.program
        certain = np.flatnonzero(program.integer & (program.lower > 0))
        self._dive(Node(-inf, next(self._numbers), certain[:0], certain, self._ties.first_prices), self._root)
        while self._open and self._open[0].bound < self._cutoff and self._judge.goal.seconds_left:
            self._dive(heapq.heappop(self._open), self._pruned_root())
        open_bound = self._open[0].bound if self._open else inf
        if open_bound < self._cutoff and self._last:
            self._judge.round_off(self._outline.by_column(self._last.tree, self._last.weights))
        return Proof(min(self._closed_bound, open_bound), finished=open_bound >= self._cutoff)

    @property
    def _cutoff(self) -> float:
        return self._judge.goal.cutoff

    def _dive(self, node: Node, tree: Tree | None) -> None:
        """Follows the likelier side of each fork for as long as its bound stays among the best."""
        while tree := tree and self._outline.narrowed(tree, node.off, node.on):
            if node.ripe:
                return self._settle(node, tree)
            if not (relaxed := self._relax(node, tree)):
                return None
            self._last, node, tree = relaxed, relaxed.node, relaxed.tree
            if not self._judge.goal.seconds_left:
                return heapq.heappush(self._open, node)
            if relaxed.decided:
                self._probe(relaxed)
            if relaxed.doubts.size.max(initial=0) < RIPE * self._outline.size:
                return heapq.heappush(self._open, replace(node, ripe=True))
            node, other = (self._child(node, turn) for turn in self._forking.choose(relaxed.doubts))
            heapq.heappush(self._open, other)
            if self._probed and node.bound > (self._open[0].bound + self._cutoff) / 2:
                return heapq.heappush(self._open, node)
        return None

    def _relax(self, node: Node, tree: Tree) -> Relaxed | None:
        """Cools until the node is closed (None), or until cooling further could not close it."""
        dual, prices, bound, size = (
            self._pruned(Dual(self._ties, tree), node.prices),
            node.prices,
            node.bound,
            self._outline.size,
        )
        relaxed = None
        for warmth in WARMTHS if node.turn else (*ROOT_WARMTHS, *WARMTHS):
            if dual:
                prices = dual.improve(prices, warmth, STEPS if node.turn else STEPS * 3 // 2, self._judge.goal)
                bound = max(bound, dual.bound(prices)[0])
                dual = self._pruned(dual, prices)
            if not dual:
                bound, relaxed = self._cutoff, None
                break
            if not node.turn:
                self._root_prices.append(prices)
            if warmth in ROOT_WARMTHS:
                continue
            weights = dual.weights(prices, warmth)
            doubts = self._forking.doubts(dual.tree, weights)
            decided = doubts.size[self._outline.forks.major].max(initial=0) < DECIDED * size
            relaxed = Relaxed(replace(node, bound=bound, prices=prices), dual.tree, weights, doubts, decided)
            if (
                warmth <= max(1e-4, self._judge.goal.gap / 3)
                if decided
                else self._cutoff - bound > SHORTFALL * warmth * size
            ):
                break
        if node.turn:
            self._forking.learn(node.turn, bound - node.bound)
        return relaxed

    def _pruned(self, dual: Dual, prices: Floats) -> Dual | None:
        """Drops each whole option under which no plan beats the cutoff, or all of the tree if none does at all."""
        bound, extras = dual.bound(prices)
        hopeless = self._outline.whole[dual.tree.options] & (bound + extras >= self._cutoff)
        if not hopeless.any():
            return dual
        self._closed_bound = min(self._closed_bound, bound + extras[hopeless].min())
        tree = dual.tree.keeping(~hopeless)
        return Dual(self._ties, tree) if tree else None

    def _pruned_root(self) -> Tree | None:
        if self._root and self._cutoff < self._root_cutoff:
            dual: Dual | None = Dual(self._ties, self._root)
            for prices in self._root_prices:
                dual = dual and self._pruned(dual, prices)
            self._root, self._root_cutoff = dual.tree if dual else None, self._cutoff
        return self._root

    def _child(self, node: Node, turn: Turn) -> Node:
        start, split, stop, needs, _ = (part[turn.fork] for part in self._outline.forks)
        off = np.concatenate([node.off, np.arange(start, split) if turn.upper else np.arange(split, stop)])
        on = np.concatenate([node.on, needs[needs >= 0]]) if turn.upper else node.on
        return Node(node.bound, next(self._numbers), off, on, node.prices, turn)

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
