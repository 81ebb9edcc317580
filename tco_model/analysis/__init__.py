"""Questions that are answered by pricing and solving again: savings, scenarios, negotiation and risk."""

from tco_model.analysis.comparing import (
    HALF_A_CENT,
    Difference,
    airlines_by_market,
    aligned,
    difference,
    markets_changed,
    tightened,
)
from tco_model.analysis.hindsight import Hindsight, solve_hindsight
from tco_model.analysis.savings import Savings, measure_savings, no_action
from tco_model.analysis.scenario import with_contracts, with_fares, with_points, with_scaled_demand, with_scaled_fares
