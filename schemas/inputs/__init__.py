"""The input tables: their columns, their types and the names in them."""

from schemas.inputs.columns import LARGEST_AMOUNT, NUMBER, VALIDITY
from schemas.inputs.names import Spelling, detail_of, market_of, match_key, rolled_up, scope_of
from schemas.inputs.tables import REQUIRED_TERMS, SCHEMAS, STORED, TERMS, no_rows, required_columns
from schemas.inputs.tickets import (
    BOUGHT,
    FARE_DETAILS,
    FOLLOWS_A_TICKET,
    IS_KEPT,
    NO_TICKETS,
    PRICE,
    REVERSES,
    Kind,
    Outcome,
    as_tickets,
    is_a,
    label,
)
from schemas.inputs.validity import in_force
