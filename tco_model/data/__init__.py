"""A case and its parts, in exact numbers, and the calendar."""

from tco_model.data.arrays import Flags, Floats, Indices, sums
from tco_model.data.calendar import add_months, month_at, months_between, months_through, parse_month, start_of_year
from tco_model.data.case import Case, Key, Plan
from tco_model.data.ladder import Ladder, Level, Measure, Tier
from tco_model.data.market import Market, Scope
from tco_model.data.numbers import ZERO, Percent, Signed, exact, rounded, rounded_parts, whole_parts
from tco_model.data.places import Place, Places
from tco_model.data.policy import Costs, Policy, ShareLimit
from tco_model.data.records import Airline, Alliance, Demand, Fare, Flown, names_in

__all__ = [
    "ZERO", "Airline", "Alliance", "Case", "Costs", "Demand", "Fare", "Flags", "Floats", "Flown", "Indices", "Key",
    "Ladder", "Level", "Market", "Measure", "Percent", "Place", "Places", "Plan", "Policy", "Scope", "ShareLimit",
    "Signed", "Tier", "add_months", "exact", "month_at", "months_between", "months_through", "names_in", "parse_month",
    "rounded", "rounded_parts", "start_of_year", "sums", "whole_parts",
]  # fmt: skip
