"""The published tables: each column's type, check and meaning."""

from schemas.published.columns import CURRENT, MARKET, OUTLOOK, RUN
from schemas.published.negotiation import NEGOTIATION
from schemas.published.tables import ANALYSES, PUBLISHED
from schemas.published.years import POLICIES, SAVINGS

__all__ = ["ANALYSES", "CURRENT", "MARKET", "NEGOTIATION", "OUTLOOK", "POLICIES", "PUBLISHED", "RUN", "SAVINGS"]
