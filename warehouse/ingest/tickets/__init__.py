"""One file of what was bought, in any of its forms, as rows of tickets."""

from warehouse.ingest.tickets.any_form import lists_tickets, read_parts
from warehouse.ingest.tickets.words import cabin_rank, kind_of
