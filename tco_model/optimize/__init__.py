"""The cheapest plan that obeys the rules, or why none exists."""

from tco_model.optimize.conflict import solve_or_explain, solve_or_say_why
from tco_model.optimize.solving import Solution, SolverOptions, find_plan, solve
