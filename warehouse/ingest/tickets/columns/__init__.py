"""Which column of a table of tickets is which, by its title and its cells."""

from warehouse.ingest.tickets.columns.choosing import Columns, choose_columns, title_at
from warehouse.ingest.tickets.columns.contents import is_ticket_number
from warehouse.ingest.tickets.columns.title_words import says, suggested_by, words_of
from warehouse.ingest.tickets.columns.titles import mapped, place_of, sought_columns, switched_off
