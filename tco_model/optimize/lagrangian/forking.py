"""Which fork to take. The choice affects how long a search takes, and never its result."""

from typing import NamedTuple

import numpy as np

from tco_model.data import Floats
from tco_model.optimize.lagrangian.decomposition import Outline
from tco_model.optimize.lagrangian.tree import Tree

# A discount moves the cost by about a twentieth of the gross behind it, and a fixed cost by all of itself.
GROSS_PER_FIXED_COST = 20
# Only forks nearly as undecided as the worst are weighed by what they gained before.
SHORTLIST = 0.3


class Doubts(NamedTuple):
    """Per fork: how much of its upper side the relaxation takes, and the gross that hangs on that side."""

    share: Floats
    stake: Floats

    @property
    def size(self) -> Floats:
        return np.minimum(self.share, 1 - self.share) * self.stake


class Turn(NamedTuple):
    """One side of a fork, and the gross that taking it moves."""

    fork: int
    upper: bool
    moved: float


class Forking:
    """Remembers by how much each side of each fork has raised the bound, per unit of gross moved."""

    def __init__(self, outline: Outline) -> None:
        self._outline = outline
        self._gross = outline.sets @ outline.gross
        self._fixed = GROSS_PER_FIXED_COST * self._upper_side(np.abs(outline.program.cost)) * outline.forks.major
        self._gained, self._taken = np.zeros((2, 2, len(outline.forks.split)))

    def doubts(self, tree: Tree, weights: Floats) -> Doubts:
        share = np.clip(self._upper_side(self._outline.by_column(tree, weights)), 0, 1)
        gross = self._upper_side(self._outline.by_column(tree, tree.totals(weights * self._gross[tree.options])))
        return Doubts(share, gross / np.maximum(share, 1e-6) + self._fixed)

    def choose(self, doubts: Doubts) -> tuple[Turn, Turn]:
        """Both sides of the most promising fork, the likelier first."""
        usual = self._gained.sum(axis=1, keepdims=True) / np.maximum(self._taken.sum(axis=1, keepdims=True), 1) + 1e-9
        down, up = (self._gained + usual / 2) / (self._taken + 1 / 2)
        share, stake = doubts
        promise = np.sqrt(down * share * up * (1 - share)) * stake
        fork = int(np.where(doubts.size >= SHORTLIST * doubts.size.max(), promise, -1).argmax())
        lower, upper = Turn(fork, False, share[fork] * stake[fork]), Turn(fork, True, (1 - share[fork]) * stake[fork])
        return (upper, lower) if share[fork] > 0.5 else (lower, upper)

    def learn(self, turn: Turn, gain: float) -> None:
        self._gained[int(turn.upper), turn.fork] += max(gain, 0) / turn.moved
        self._taken[int(turn.upper), turn.fork] += 1

    def _upper_side(self, values: Floats) -> Floats:
        # Forks run over columns of at most 1; the others would swamp the running sum.
        running = np.concatenate([[0], np.cumsum(np.where(self._outline.program.upper == 1, values, 0))])
        return np.asarray(running[self._outline.forks.stop] - running[self._outline.forks.split])
