"""The program's choices as the contracts nest them: alliance, airline, share ladder, line, column.

A plan puts each party in one tier interval, and buys each line's tickets as a mix of the columns under those. So each
plan is a solution of this subproblem, with the same cost and the same sums in every row. A crossing ladder does not
nest: its interval is a choice of its own at the top, which only coupling constraints hold to its columns.
"""

import numpy as np
from scipy.sparse import csr_array

from tco_model.data import Case, Flags, Indices, Level
from tco_model.optimize.backends import Program
from tco_model.optimize.lagrangian.layer_builder import LayerBuilder, assemble
from tco_model.optimize.lagrangian.subproblem import Subproblem
from tco_model.optimize.milp import NONE, TURNOVER_IN_UNITS, Purchases, Tiers


class SubproblemBuilder:
    """Sorts the columns into ever finer sets. `_path` holds each entry's option in the layer last built."""

    def __init__(self, program: Program, case: Case, buy: Purchases, tiers: Tiers) -> None:
        self._party_size = TURNOVER_IN_UNITS / 50
        self._program, self._buy, self._tiers = program, buy, tiers
        self._chosen = np.append(tiers.chosen, NONE)
        self._interval_turnover = np.append(tiers.interval_turnover, NONE)
        self._fixed = np.array([line.fixed for line in buy.lines], dtype=bool)
        alliances = [buy.alliance_used.get(case.airline(code).alliance, NONE) for code in buy.airlines]
        self._alliance_used = np.array(alliances, dtype=np.intp)
        planned = program.columns_named("airline_planned")
        self._planned = planned if len(planned) else np.full(len(buy.airlines), NONE)

        # Where airlines are counted, one with flown tickets has a second way to be used: buying no more. That way keeps
        # the columns without tickets, and every interval of its share ladders.
        columns = buy.columns
        airline = buy.airline_of_line[columns.line]
        may_idle = (self._planned[airline] != NONE) & (program.lower[buy.airline_used[airline]] > 0)
        in_ladder = (tiers.interval_of_column[:, Level.SHARE] != NONE) & ~self._fixed[columns.line]
        idle = np.flatnonzero(may_idle & ((columns.tickets == 0) | in_ladder))
        self._column = np.concatenate([np.arange(len(columns)), idle])
        self._idle = np.arange(len(self._column)) >= len(columns)
        self._airline, self._interval = airline[self._column], tiers.interval_of_column[self._column]
        self._path = np.zeros(len(self._column), dtype=np.intp)
        self._layers = [LayerBuilder() for _ in range(4)]

    def build(self) -> tuple[Subproblem, csr_array, csr_array, Flags]:
        fares, shares, airlines, alliances = self._layers
        self._nest_alliances(alliances, airlines)
        self._nest_airlines(airlines, shares)
        self._nest_share_ladders(shares)
        self._nest_fares(fares)
        self._add_crossing_ladders(alliances, airlines)
        self._add_caps(alliances)
        return assemble(self._layers, len(self._program.cost))

    def _nest_alliances(self, layer: LayerBuilder, below: LayerBuilder) -> None:
        """The airlines outside any alliance share one option that sets nothing."""
        used, interval = self._alliance_used[self._airline], self._interval[:, Level.ALLIANCE]
        first, group = _distinct(self._path, used)
        groups = layer.groups(self._path[first], self._party_size)
        entry, option = _distinct(group, interval)
        options = layer.options(groups[group[entry]], used[entry], self._chosen[interval[entry]])
        self._path = options[option]
        self._nest_turnover(below, options, interval[entry])

        real = used[first] != NONE
        unused = layer.options(groups[real])
        layer.rule_out(unused, used[first][real])
        members = np.flatnonzero(self._alliance_used != NONE)
        unused_of_member = unused[np.searchsorted(used[first][real], self._alliance_used[members])]
        layer.rule_out(unused_of_member, self._buy.airline_used[members], self._planned[members])

    def _nest_airlines(self, layer: LayerBuilder, below: LayerBuilder) -> None:
        used, planned = self._buy.airline_used[self._airline], self._planned[self._airline]
        interval = self._interval[:, Level.AIRLINE]
        first, group = _distinct(self._path, self._airline)
        groups = layer.groups(self._path[first], self._party_size + self._program.cost[used[first]])
        entry, option = _distinct(group, 2 * interval + self._idle + 1)
        buying = np.where(self._idle, NONE, planned)
        options = layer.options(groups[group[entry]], used[entry], self._chosen[interval[entry]], buying[entry])
        layer.rule_out(options, np.where(self._idle, planned, NONE)[entry])
        layer.rule_out(layer.options(groups), used[first], planned[first])
        self._path = options[option]
        self._nest_turnover(below, options, interval[entry])

    def _nest_share_ladders(self, layer: LayerBuilder) -> None:
        interval = self._interval[:, Level.SHARE]
        first, group = _distinct(self._path, np.append(self._tiers.ladder_of_interval, NONE)[interval])
        groups = layer.groups(self._path[first], self._party_size)
        entry, option = _distinct(group, interval)
        self._path = layer.options(groups[group[entry]], self._chosen[interval[entry]])[option]

    def _nest_fares(self, layer: LayerBuilder) -> None:
        real = ~self._idle | (self._buy.columns.tickets[self._column] == 0)
        column, path = self._column[real], self._path[real]
        line = self._buy.columns.line[column]
        first, group = _distinct(path, line)
        tickets = np.append(self._buy.tickets, np.full(len(self._fixed) - len(self._buy.tickets), NONE))
        size = np.full(len(first), 1e-6 * self._party_size)
        np.maximum.at(size, group, np.abs(self._buy.columns.gross[column]) / self._buy.unit)
        groups = layer.groups(path[first], size, optional=~self._fixed[line[first]], needed_by=tickets[line[first]])
        layer.options(groups[group], self._buy.weight[column], integral=False)

    def _add_crossing_ladders(self, layer: LayerBuilder, below: LayerBuilder) -> None:
        interval = np.flatnonzero(self._tiers.party_used[self._tiers.ladder_of_interval] == NONE)
        ladders, ladder = np.unique(self._tiers.ladder_of_interval[interval], return_inverse=True)
        groups = layer.groups(np.zeros_like(ladders), self._party_size)
        self._nest_turnover(below, layer.options(groups[ladder], self._chosen[interval]), interval)

    def _add_caps(self, layer: LayerBuilder) -> None:
        """What a rebate comes to beyond its cap takes either end of its range."""
        over = self._program.columns_named("over_cap")
        over = over[self._program.upper[over] > 0]
        groups = layer.groups(np.zeros_like(over), self._program.upper[over])
        layer.options(groups, integral=False)
        layer.options(groups, over, to=self._program.upper[over], integral=False)

    def _nest_turnover(self, layer: LayerBuilder, options: Indices, interval: Indices) -> None:
        """A relative interval's own copy of turnover takes either end of its range."""
        relative = self._interval_turnover[interval] != NONE
        groups = layer.groups(options[relative], self._party_size)
        ranges = np.array([self._tiers.intervals[number].turnover for number in interval[relative]]).reshape(-1, 2)
        for end in ranges.T:
            layer.options(groups, self._interval_turnover[interval[relative]], to=end / self._buy.unit, integral=False)


def _distinct(major: Indices, minor: Indices) -> tuple[Indices, Indices]:
    """The first entry of each distinct pair, and each entry's pair. `minor` is −1 or more."""
    _, first, pair = np.unique(major * (minor.max(initial=0) + 2) + minor + 1, return_index=True, return_inverse=True)
    return first, pair
