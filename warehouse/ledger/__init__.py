"""All tickets together: each once, under one name and in one currency."""

from warehouse.ledger.airline_names import AirlineNames
from warehouse.ledger.drawing_up import Ledger, draw_up
from warehouse.ledger.extracts import Held, awaited, clashes, extract_to_forget, extracts_in_force
from warehouse.ledger.lookalike_files import lookalikes
from warehouse.ledger.names import PublishedNames
from warehouse.ledger.rate_notes import rate_warnings
from warehouse.ledger.rates import Rates, converted_fares
