"""Whether what was read makes sense. These checks only warn, and clean files raise none."""

from warehouse.sense.markets import is_no_route, no_origin, odd_airlines, odd_markets
from warehouse.sense.prices import odd_prices
from warehouse.sense.terms import idle_contracts, percentages_as_fractions
