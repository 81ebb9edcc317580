"""A case and its parts, in exact numbers, and the calendar."""

from tco_model.data.arrays import Flags, Floats, Indices, sums
from tco_model.data.calendar import add_months, month_at, months_between, months_through, parse_month, start_of_year
from tco_model.data.case import Case, Key, Plan
from tco_model.data.ladder import Ladder, Level, Measure, Tier
from tco_model.data.market import Market, Scope, first_few
from tco_model.data.numbers import ZERO, Percent, Signed, as_pct, exact, rounded, rounded_parts, whole_parts
from tco_model.data.places import Place, Places
from tco_model.data.policy import Costs, Policy, ShareLimit
from tco_model.data.records import Airline, Alliance, Demand, Fare, Flown, names_in
