"""What the search knows of a program."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from tco_model.data import Flags, Floats, Indices, sums
from tco_model.optimize.backends import Box, Program
from tco_model.optimize.lagrangian.subproblem import Subproblem


class Branches(NamedTuple):
    """Ways to split the plans in two, each over a run of columns from `start` to `stop`.

    In the down child no column from `split` on is taken. In the up child none before it is, and all that it `needs`
    are; −1 pads those. `major` branches are about parties and their tiers, and the others about one fare's segment.
    """

    start: Indices
    split: Indices
    stop: Indices
    needs: Indices
    major: Flags


@dataclass(frozen=True, kw_only=True)
class Decomposition:
    """The subproblem stands for the rows within each party, and `coupling` holds the rows between parties.

    Per option: the columns that it `sets`, `rules_out` and `needs` others to set, and whether it is `integral`: a plan
    takes such an option or leaves it, but may mix the others. Per column: its `gross` and, where any part of it can be
    bought, its `divisible_tickets`. `definition` is the row and the column of an equation for one that no option sets.
    `size` is about the cost of a plan.
    """

    program: Program
    size: float
    subproblem: Subproblem
    sets: csr_array
    rules_out: csr_array
    needs: csr_array
    integral: Flags
    ticket_columns: Indices
    gross: Floats
    divisible_tickets: Floats
    coupling: Indices
    definition: tuple[int, int] | None
    branches: Branches

    def narrowed(self, subproblem: Subproblem, off: Indices, on: Indices) -> Subproblem | None:
        """The subproblem of the solutions that leave some columns at 0, and take others to 1 or more."""
        is_off, is_on = np.zeros((2, len(self.program.cost)))
        is_off[off], is_on[on] = 1, 1
        fits = (self.sets @ is_off == 0) & (self.rules_out @ is_on == 0)
        narrower = subproblem.requiring(on).keeping(fits[subproblem.options])
        if narrower is None or not self.needs.nnz:
            return narrower
        unset = self.by_column(narrower, np.ones(len(narrower.options))) == 0
        return narrower.keeping((self.needs @ unset == 0)[narrower.options])

    def by_column(self, subproblem: Subproblem, amounts: Floats) -> Floats:
        """Adds up an amount per option into the columns that the options set."""
        return np.asarray(sums(subproblem.options, amounts, len(self.integral)) @ self.sets)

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
        columns = np.concatenate([self.ticket_columns, self.sets[np.flatnonzero(self.integral)].indices])
        return np.bincount(columns, minlength=len(self.program.cost)) > 0

    @cached_property
    def _ruled_out_somewhere(self) -> Flags:
        """The columns that are 1 unless an option rules them out."""
        return np.bincount(self.rules_out.indices, minlength=len(self.program.cost)) > 0
