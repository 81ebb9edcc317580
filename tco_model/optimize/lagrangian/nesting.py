"""The program's choices as the contracts nest them: alliance, airline, share ladder, line, lot.

A plan puts each party in one band, and buys each line's tickets as a mix of lots under those bands. So each plan is
a way through this tree, with the same cost and the same sums in every row. A loose ladder does not nest: its
band is a choice of its own at the top, which only ties hold to its lots.
"""

import numpy as np
from scipy.sparse import csr_array

from tco_model.data import Case, Flags, Indices, Level
from tco_model.optimize.backends import Program
from tco_model.optimize.lagrangian.draft import Draft, assemble
from tco_model.optimize.lagrangian.tree import Tree
from tco_model.optimize.milp import NONE, Purchases, Tiers


class Nesting:
    """Sorts the lots into ever finer sets. `_path` holds each entry's option in the layer last built."""

    def __init__(self, program: Program, case: Case, buy: Purchases, tiers: Tiers, size: float) -> None:
        self._party_size = size / 50
        self._program, self._buy, self._tiers = program, buy, tiers
        self._chosen = np.append(tiers.chosen, NONE)
        self._band_turnover = np.append(tiers.band_turnover, NONE)
        self._settled = np.array([line.settled for line in buy.lines], dtype=bool)
        alliances = [buy.alliance_used.get(case.airline(code).alliance, NONE) for code in buy.airlines]
        self._alliance_used = np.array(alliances, dtype=np.intp)
        planned = program.columns_named("airline_planned")
        self._planned = planned if len(planned) else np.full(len(buy.airlines), NONE)

        # Where airlines are counted, one with flown tickets has a second way to be used: buying no more. That way keeps
        # the lots without tickets, and every band of its share ladders.
        lots = buy.lots
        airline = buy.airline_of_line[lots.line]
        may_idle = (self._planned[airline] != NONE) & (program.lower[buy.airline_used[airline]] > 0)
        in_ladder = (tiers.band_of_lot[:, Level.SHARE] != NONE) & ~self._settled[lots.line]
        idle = np.flatnonzero(may_idle & ((lots.tickets == 0) | in_ladder))
        self._lot = np.concatenate([np.arange(len(lots)), idle])
        self._idle = np.arange(len(self._lot)) >= len(lots)
        self._airline, self._band = airline[self._lot], tiers.band_of_lot[self._lot]
        self._path = np.zeros(len(self._lot), dtype=np.intp)
        self._drafts = [Draft() for _ in range(4)]

    def build(self) -> tuple[Tree, csr_array, csr_array, Flags]:
        lots, shares, airlines, alliances = self._drafts
        self._nest_alliances(alliances, airlines)
        self._nest_airlines(airlines, shares)
        self._nest_share_ladders(shares)
        self._nest_lots(lots)
        self._add_loose_ladders(alliances, airlines)
        self._add_caps(alliances)
        return assemble(self._drafts, len(self._program.cost))

    def _nest_alliances(self, draft: Draft, below: Draft) -> None:
        """The airlines outside any alliance share one option that sets nothing."""
        used, band = self._alliance_used[self._airline], self._band[:, Level.ALLIANCE]
        first, group = _distinct(self._path, used)
        groups = draft.groups(self._path[first], self._party_size)
        entry, option = _distinct(group, band)
        options = draft.options(groups[group[entry]], used[entry], self._chosen[band[entry]])
        self._path = options[option]
        self._nest_turnover(below, options, band[entry])

        real = used[first] != NONE
        unused = draft.options(groups[real])
        draft.rule_out(unused, used[first][real])
        members = np.flatnonzero(self._alliance_used != NONE)
        unused_of_member = unused[np.searchsorted(used[first][real], self._alliance_used[members])]
        draft.rule_out(unused_of_member, self._buy.airline_used[members], self._planned[members])

    def _nest_airlines(self, draft: Draft, below: Draft) -> None:
        used, planned = self._buy.airline_used[self._airline], self._planned[self._airline]
        band = self._band[:, Level.AIRLINE]
        first, group = _distinct(self._path, self._airline)
        groups = draft.groups(self._path[first], self._party_size + self._program.cost[used[first]])
        entry, option = _distinct(group, 2 * band + self._idle + 1)
        buying = np.where(self._idle, NONE, planned)
        options = draft.options(groups[group[entry]], used[entry], self._chosen[band[entry]], buying[entry])
        draft.rule_out(options, np.where(self._idle, planned, NONE)[entry])
        draft.rule_out(draft.options(groups), used[first], planned[first])
        self._path = options[option]
        self._nest_turnover(below, options, band[entry])

    def _nest_share_ladders(self, draft: Draft) -> None:
        band = self._band[:, Level.SHARE]
        first, group = _distinct(self._path, np.append(self._tiers.ladder_of_band, NONE)[band])
        groups = draft.groups(self._path[first], self._party_size)
        entry, option = _distinct(group, band)
        self._path = draft.options(groups[group[entry]], self._chosen[band[entry]])[option]

    def _nest_lots(self, draft: Draft) -> None:
        real = ~self._idle | (self._buy.lots.tickets[self._lot] == 0)
        lot, path = self._lot[real], self._path[real]
        line = self._buy.lots.line[lot]
        first, group = _distinct(path, line)
        tickets = np.append(self._buy.tickets, np.full(len(self._settled) - len(self._buy.tickets), NONE))
        size = np.full(len(first), 1e-6 * self._party_size)
        np.maximum.at(size, group, np.abs(self._buy.lots.gross[lot]) / self._buy.unit)
        groups = draft.groups(path[first], size, optional=~self._settled[line[first]], needed_by=tickets[line[first]])
        draft.options(groups[group], self._buy.weight[lot], whole=False)

    def _add_loose_ladders(self, draft: Draft, below: Draft) -> None:
        band = np.flatnonzero(self._tiers.party_used[self._tiers.ladder_of_band] == NONE)
        ladders, ladder = np.unique(self._tiers.ladder_of_band[band], return_inverse=True)
        groups = draft.groups(np.zeros_like(ladders), self._party_size)
        self._nest_turnover(below, draft.options(groups[ladder], self._chosen[band]), band)

    def _add_caps(self, draft: Draft) -> None:
        """What a rebate comes to beyond its cap takes either end of its range."""
        over = self._program.columns_named("over_cap")
        over = over[self._program.upper[over] > 0]
        groups = draft.groups(np.zeros_like(over), self._program.upper[over])
        draft.options(groups, whole=False)
        draft.options(groups, over, to=self._program.upper[over], whole=False)

    def _nest_turnover(self, draft: Draft, options: Indices, band: Indices) -> None:
        """A relative band's own copy of turnover takes either end of its range."""
        relative = self._band_turnover[band] != NONE
        groups = draft.groups(options[relative], self._party_size)
        ranges = np.array([self._tiers.bands[number].turnover for number in band[relative]]).reshape(-1, 2)
        for end in ranges.T:
            draft.options(groups, self._band_turnover[band[relative]], to=end / self._buy.unit, whole=False)


def _distinct(major: Indices, minor: Indices) -> tuple[Indices, Indices]:
    """The first entry of each distinct pair, and each entry's pair. `minor` is −1 or more."""
    _, first, pair = np.unique(major * (minor.max(initial=0) + 2) + minor + 1, return_index=True, return_inverse=True)
    return first, pair
