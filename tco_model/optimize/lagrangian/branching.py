"""Pseudocost branching. The choice affects how long a search takes, and never its result."""

from typing import NamedTuple

import numpy as np

from tco_model.data import Floats
from tco_model.optimize.lagrangian.decomposition import Decomposition
from tco_model.optimize.lagrangian.subproblem import Subproblem

# A discount moves the cost by about a twentieth of the gross behind it, and a fixed cost by all of itself.
GROSS_PER_FIXED_COST = 20
# Only branches nearly as fractional as the worst are scored by their pseudocosts.
SHORTLIST = 0.3


class Fractionality(NamedTuple):
    """Per branch: how much of its up child the relaxation takes, and the gross that hangs on that child."""

    share: Floats
    stake: Floats

    @property
    def size(self) -> Floats:
        return np.minimum(self.share, 1 - self.share) * self.stake


class Child(NamedTuple):
    """One side of a branch, and the gross that taking it moves."""

    branch: int
    up: bool
    moved: float


class Pseudocosts:
    """By how much each child of each branch has raised the bound, per unit of gross moved."""

    def __init__(self, decomposition: Decomposition) -> None:
        self._decomposition = decomposition
        self._gross = decomposition.sets @ decomposition.gross
        fixed_costs = self._of_up_child(np.abs(decomposition.program.cost))
        self._fixed = GROSS_PER_FIXED_COST * fixed_costs * decomposition.branches.major
        self._gained, self._taken = np.zeros((2, 2, len(decomposition.branches.split)))

    def fractionality(self, subproblem: Subproblem, weights: Floats) -> Fractionality:
        share = np.clip(self._of_up_child(self._decomposition.by_column(subproblem, weights)), 0, 1)
        under_each = subproblem.totals(weights * self._gross[subproblem.options])
        gross = self._of_up_child(self._decomposition.by_column(subproblem, under_each))
        return Fractionality(share, gross / np.maximum(share, 1e-6) + self._fixed)

    def choose(self, fractionality: Fractionality) -> tuple[Child, Child]:
        """The children of the branch with the best score, the likelier first."""
        usual = self._gained.sum(axis=1, keepdims=True) / np.maximum(self._taken.sum(axis=1, keepdims=True), 1) + 1e-9
        down, up = (self._gained + usual / 2) / (self._taken + 1 / 2)
        share, stake = fractionality
        score = np.sqrt(down * share * up * (1 - share)) * stake
        branch = int(np.where(fractionality.size >= SHORTLIST * fractionality.size.max(), score, -1).argmax())
        part, gross = share[branch], stake[branch]
        children = Child(branch, False, part * gross), Child(branch, True, (1 - part) * gross)
        return children[::-1] if part > 0.5 else children

    def update(self, child: Child, gain: float) -> None:
        self._gained[int(child.up), child.branch] += max(gain, 0) / child.moved
        self._taken[int(child.up), child.branch] += 1

    def _of_up_child(self, values: Floats) -> Floats:
        # Branches run over columns of at most 1; the others would swamp the running sum.
        running = np.concatenate([[0], np.cumsum(np.where(self._decomposition.program.upper == 1, values, 0))])
        return np.asarray(running[self._decomposition.branches.stop] - running[self._decomposition.branches.split])
