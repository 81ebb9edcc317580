"""The constraints that hold a rebate to its cap."""

import numpy as np

from tco_model.data import sums
from tco_model.optimize.backends import Builder, Terms, family
from tco_model.optimize.milp.purchases import Purchases
from tco_model.optimize.milp.ticket_columns import NONE
from tco_model.optimize.milp.tiers import Tiers


def cap_rebates(model: Builder, buy: Purchases, tiers: Tiers) -> None:
    """over_cap ≥ a chosen interval's rebate − its cap. The columns' costs allow for all of it; this is paid back."""
    capped = [number for number, interval in enumerate(tiers.intervals) if interval.ladder.cap is not None]
    if not capped:
        return
    intervals, each = [tiers.intervals[number] for number in capped], np.arange(len(capped))
    room = np.array([float(interval.ladder.cap or 0) - interval.lump for interval in intervals]) / buy.unit
    row_of_interval = np.full(len(tiers.intervals) + 1, NONE)
    row_of_interval[capped] = each
    column, slot = np.nonzero(row_of_interval[tiers.interval_of_column] != NONE)
    row, rebate = row_of_interval[tiers.interval_of_column[column, slot]], buy.columns.rebate[column, slot] / buy.unit

    # No line adds more to an interval's rebate than its largest column does.
    pairs, pair = np.unique(row * len(buy.lines) + buy.columns.line[column], return_inverse=True)
    largest = np.zeros(len(pairs))
    np.maximum.at(largest, pair, rebate)
    most = np.maximum(sums(pairs // len(buy.lines), largest, len(capped)) - room, 0) * (1 + 1e-9)
    over = model.columns(family("over_cap", intervals), cost=1, upper=most)
    terms = Terms(each, over), Terms(each, tiers.chosen[capped], room), Terms(row, buy.weight[column], -rebate)
    model.rows(family("cap", intervals), *terms, lower=0)
