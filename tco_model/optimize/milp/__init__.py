"""The case as one mixed-integer program. Numbers in brackets are the paper's equations."""

from tco_model.optimize.milp.formulation import TURNOVER_IN_UNITS, Formulation
from tco_model.optimize.milp.purchases import Purchases
from tco_model.optimize.milp.ticket_columns import NONE
from tco_model.optimize.milp.tiers import Tiers
