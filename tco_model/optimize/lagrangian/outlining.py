"""Describes the program to the search: its tree, the rows that tie the tree together, and where it may fork."""

import numpy as np
from scipy.sparse import csr_array

from tco_model.data import Level, sums
from tco_model.optimize.backends import Program
from tco_model.optimize.lagrangian.decomposition import Forks, Outline
from tco_model.optimize.lagrangian.nesting import Nesting
from tco_model.optimize.milp import NONE, TURNOVER_IN_UNITS, Formulation, Purchases, Tiers

# Leaving out `stay_below_next_tier` can only weaken a bound, and hardly ever does.
TIES = (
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


def outline(formulation: Formulation) -> Outline:
    program, case, buy, tiers = formulation.program(), formulation.case, formulation.buy, formulation.tiers
    size = TURNOVER_IN_UNITS
    tree, sets, rules_out, whole = Nesting(program, case, buy, tiers, size).build()
    turnover, lots, width = program.columns_named("turnover"), buy.lots, len(program.cost)
    return Outline(
        program=program,
        size=size,
        tree=tree,
        sets=sets,
        rules_out=rules_out,
        needs=sets @ _loose_bands(buy, tiers, width),
        whole=whole,
        lots=buy.weight,
        gross=sums(buy.weight, np.abs(lots.gross) / buy.unit, width),
        loose_tickets=sums(buy.weight, lots.tickets * ~lots.step_buys, width),
        ties=program.rows_named(*TIES),
        definition=(int(program.rows_named("define_turnover")[0]), int(turnover[0])) if len(turnover) else None,
        forks=_forks(program, buy, tiers),
    )


def _loose_bands(buy: Purchases, tiers: Tiers, width: int) -> csr_array:
    """For each lot's column, the binaries of its loose bands."""
    bands = tiers.band_of_lot[:, len(Level) :]
    lot, slot = np.nonzero(bands != NONE)
    return csr_array((np.ones(len(lot)), (buy.weight[lot], tiers.chosen[bands[lot, slot]])), shape=(width, width))


def _forks(program: Program, buy: Purchases, tiers: Tiers) -> Forks:
    """Whether a party is used, whether a ladder reaches a tier, and whether a fare reaches a step."""
    parties = program.columns_named("airline_used", "alliance_used", "airline_planned")
    by_party = [parties, parties, parties + 1, parties, NONE, NONE]

    band = np.flatnonzero(np.diff(tiers.ladder_of_band) == 0) + 1
    ladder = tiers.ladder_of_band[band]
    first, last = (np.searchsorted(tiers.ladder_of_band, ladder, side) for side in ("left", "right"))
    used = tiers.party_used[ladder]
    by_tier = [tiers.chosen[first], tiers.chosen[band], tiers.chosen[last - 1] + 1, used, NONE, NONE]

    lots = buy.lots
    lot = np.flatnonzero(lots.step_buys & (np.diff(lots.step, prepend=NONE) != 0))
    line = lots.line[lot]
    first, last = (np.searchsorted(lots.line, line, side) for side in ("left", "right"))
    planned = program.columns_named("airline_planned")
    airline = buy.airline_of_line[line]
    needs = buy.tickets[line], buy.airline_used[airline], planned[airline] if len(planned) else NONE
    by_step = [buy.weight[first], buy.weight[lot], buy.weight[last - 1] + 1, *needs]

    table = np.hstack([np.array(np.broadcast_arrays(*each)) for each in (by_party, by_tier, by_step)])
    return Forks(table[0], table[1], table[2], table[3:].T, np.arange(table.shape[1]) < len(parties) + len(band))
