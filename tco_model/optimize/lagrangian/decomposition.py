"""What a formulation tells the search about its program."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from tco_model.data import Flags, Floats, Indices, sums
from tco_model.optimize.backends import Box, Program
from tco_model.optimize.lagrangian.tree import Tree


class Forks(NamedTuple):
    """Ways to split the plans in two, each over a run of columns from `start` to `stop`.

    On one side no column from `split` on is taken. On the other none before it is, and all that it `needs` are; −1
    pads those. `major` forks are about parties and their tiers, and the others about one fare's step.
    """

    start: Indices
    split: Indices
    stop: Indices
    needs: Indices
    major: Flags


@dataclass(frozen=True, kw_only=True)
class Outline:
    """The tree stands for the rows within each party, and `ties` are the rows between parties.

    Per option of the tree: the columns that it `sets`, `rules_out` and `needs` others to set, and whether it is
    `whole`. A plan takes a whole option or leaves it, but may mix the others.
    Per column: its `gross` and, for a lot that can be bought in
    any part, its `loose_tickets`. `definition` is the row and the column of an equation for one that no option sets.
    `size` is about the cost of a plan.
    """

    program: Program
    size: float
    tree: Tree
    sets: csr_array
    rules_out: csr_array
    needs: csr_array
    whole: Flags
    lots: Indices
    gross: Floats
    loose_tickets: Floats
    ties: Indices
    definition: tuple[int, int] | None
    forks: Forks

    def narrowed(self, tree: Tree, off: Indices, on: Indices) -> Tree | None:
        """The ways through a tree that leave some columns at 0, and take others to 1 or more."""
        is_off, is_on = np.zeros((2, len(self.program.cost)))
        is_off[off], is_on[on] = 1, 1
        fits = (self.sets @ is_off == 0) & (self.rules_out @ is_on == 0)
        narrower = tree.requiring(on).keeping(fits[tree.options])
        if narrower is None or not self.needs.nnz:
            return narrower
        unset = self.by_column(narrower, np.ones(len(narrower.options))) == 0
        return narrower.keeping((self.needs @ unset == 0)[narrower.options])

    def by_column(self, tree: Tree, amounts: Floats) -> Floats:
        """Adds up an amount per option into the columns that the options set."""
        return np.asarray(sums(tree.options, amounts, len(self.whole)) @ self.sets)

    def box(self, options: Indices, on: Indices) -> Box:
        """The bounds that keep a solver to these options."""
        off, certain = self._decided.copy(), self._ruled_out_somewhere.copy()
        off[self.sets[options].indices] = False
        certain[self.rules_out[options].indices] = False
        certain[on] = True
        return Box(np.where(certain, 1.0, self.program.lower), np.where(off, 0.0, self.program.upper))

    @cached_property
    def _decided(self) -> Flags:
        """The columns that are 0 unless an option sets them."""
        columns = np.concatenate([self.lots, self.sets[np.flatnonzero(self.whole)].indices])
        return np.bincount(columns, minlength=len(self.program.cost)) > 0

    @cached_property
    def _ruled_out_somewhere(self) -> Flags:
        """The columns that are 1 unless an option rules them out."""
        return np.bincount(self.rules_out.indices, minlength=len(self.program.cost)) > 0
