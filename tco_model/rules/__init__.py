"""What a plan must obey, and which tiers it may count on."""

from tco_model.rules.checker import BrokenRule, breaches, broken_rules
from tco_model.rules.greedy import first_plan
from tco_model.rules.margin import Margin, margin_of, objective
from tco_model.rules.notes import Note, notes_on
from tco_model.rules.residual_demand import ResidualDemand
from tco_model.rules.sourcing import Sourcing, fit_rules
