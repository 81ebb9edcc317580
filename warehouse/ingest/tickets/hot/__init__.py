"""A BSP HOT file's transactions as tickets. The fields with names, birth dates and cards are never read."""

from warehouse.ingest.tickets.hot.reading import read_hot
from warehouse.ingest.tickets.hot.records import is_hot
