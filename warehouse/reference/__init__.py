"""What is known of the world, offline: airlines, places and exchange rates. Each is loaded when first asked for."""

from warehouse.reference.airlines import Airline, airline_code, find_airline
from warehouse.reference.exchange_rates import last_rate_day, monthly_rate
from warehouse.reference.home_currencies import currency_of_country
from warehouse.reference.place_codes import Place, has_position, identity_of, kilometres
from warehouse.reference.places import city_of, find_place, places_called
