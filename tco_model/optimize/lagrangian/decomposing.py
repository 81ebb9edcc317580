"""Decomposes a formulation: its subproblem, its coupling constraints, and where to branch."""

import numpy as np
from scipy.sparse import csr_array

from tco_model.data import Level, sums
from tco_model.optimize.backends import Program
from tco_model.optimize.lagrangian.decomposition import Branches, Decomposition
from tco_model.optimize.lagrangian.subproblem_builder import SubproblemBuilder
from tco_model.optimize.milp import NONE, TURNOVER_IN_UNITS, Formulation, Purchases, Tiers

# Leaving out `stay_below_next_tier` can only weaken a bound, and hardly ever does.
COUPLING_CONSTRAINTS = (
    "demand",
    "min_carriers",
    "min_airlines",
    "max_airlines",
    "airline_needs_tickets",
    "max_shift",
    "limit",
    "loose_gate",
    "reach_tier",
    "clear_margin",
    "take_every_ticket",
    "cap",
    "rest_turnover_least",
    "rest_turnover_most",
)


def decompose(formulation: Formulation) -> Decomposition:
    program, case, buy, tiers = formulation.program(), formulation.case, formulation.buy, formulation.tiers
    subproblem, sets, rules_out, integral = SubproblemBuilder(program, case, buy, tiers).build()
    turnover, columns, width = program.columns_named("turnover"), buy.columns, len(program.cost)
    return Decomposition(
        program=program,
        size=TURNOVER_IN_UNITS,
        subproblem=subproblem,
        sets=sets,
        rules_out=rules_out,
        needs=sets @ _crossing_intervals(buy, tiers, width),
        integral=integral,
        ticket_columns=buy.weight,
        gross=sums(buy.weight, np.abs(columns.gross) / buy.unit, width),
        divisible_tickets=sums(buy.weight, columns.tickets * ~columns.segment_buys, width),
        coupling=program.rows_named(*COUPLING_CONSTRAINTS),
        definition=(int(program.rows_named("define_turnover")[0]), int(turnover[0])) if len(turnover) else None,
        branches=_branches(program, buy, tiers),
    )


def _crossing_intervals(buy: Purchases, tiers: Tiers, width: int) -> csr_array:
    """For each ticket column, the binaries of its crossing intervals."""
    intervals = tiers.interval_of_column[:, len(Level) :]
    column, slot = np.nonzero(intervals != NONE)
    places = buy.weight[column], tiers.chosen[intervals[column, slot]]
    return csr_array((np.ones(len(column)), places), shape=(width, width))


def _branches(program: Program, buy: Purchases, tiers: Tiers) -> Branches:
    """Whether a party is used, whether a ladder reaches a tier, and whether a fare reaches a segment."""
    parties = program.columns_named("airline_used", "alliance_used", "airline_planned")
    by_party = [parties, parties, parties + 1, parties, NONE, NONE]

    interval = np.flatnonzero(np.diff(tiers.ladder_of_interval) == 0) + 1
    ladder = tiers.ladder_of_interval[interval]
    first, last = (np.searchsorted(tiers.ladder_of_interval, ladder, side) for side in ("left", "right"))
    used = tiers.party_used[ladder]
    by_tier = [tiers.chosen[first], tiers.chosen[interval], tiers.chosen[last - 1] + 1, used, NONE, NONE]

    columns = buy.columns
    column = np.flatnonzero(columns.segment_buys & (np.diff(columns.segment, prepend=NONE) != 0))
    line = columns.line[column]
    first, last = (np.searchsorted(columns.line, line, side) for side in ("left", "right"))
    planned = program.columns_named("airline_planned")
    airline = buy.airline_of_line[line]
    needs = buy.tickets[line], buy.airline_used[airline], planned[airline] if len(planned) else NONE
    by_segment = [buy.weight[first], buy.weight[column], buy.weight[last - 1] + 1, *needs]

    table = np.hstack([np.array(np.broadcast_arrays(*each)) for each in (by_party, by_tier, by_segment)])
    return Branches(table[0], table[1], table[2], table[3:].T, np.arange(table.shape[1]) < len(parties) + len(interval))
