"""The published tables: each column's type, check and meaning."""

from schemas.published.columns import MARKET, OUTLOOK
from schemas.published.declaration import row_of
from schemas.published.tables import ANALYSES, PUBLISHED
from schemas.published.years import POLICIES, SAVINGS
