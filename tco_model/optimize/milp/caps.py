"""The constraints that hold a rebate to its cap."""

import numpy as np

from tco_model.data import sums
from tco_model.optimize.backends import Builder, Terms, family
from tco_model.optimize.milp.lots import NONE
from tco_model.optimize.milp.purchases import Purchases
from tco_model.optimize.milp.tiers import Tiers


def cap_rebates(model: Builder, buy: Purchases, tiers: Tiers) -> None:
    """over_cap ≥ a chosen band's rebate − its cap. The lots are priced with all the rebate; this is paid back."""
    capped = [number for number, band in enumerate(tiers.bands) if band.ladder.cap is not None]
    if not capped:
        return
    bands, each = [tiers.bands[number] for number in capped], np.arange(len(capped))
    room = np.array([float(band.ladder.cap or 0) - band.lump for band in bands]) / buy.unit
    row_of_band = np.full(len(tiers.bands) + 1, NONE)
    row_of_band[capped] = each
    lot, slot = np.nonzero(row_of_band[tiers.band_of_lot] != NONE)
    row, rebate = row_of_band[tiers.band_of_lot[lot, slot]], buy.lots.rebate[lot, slot] / buy.unit

    # No line adds more to a band's rebate than its largest lot does.
    pairs, pair = np.unique(row * len(buy.lines) + buy.lots.line[lot], return_inverse=True)
    largest = np.zeros(len(pairs))
    np.maximum.at(largest, pair, rebate)
    most = np.maximum(sums(pairs // len(buy.lines), largest, len(capped)) - room, 0) * (1 + 1e-9)
    over = model.columns(family("over_cap", bands), cost=1, upper=most)
    terms = Terms(each, over), Terms(each, tiers.chosen[capped], room), Terms(row, buy.weight[lot], -rebate)
    model.rows(family("cap", bands), *terms, lower=0)
