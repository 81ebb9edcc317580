"""Every published table, by name."""

from schemas.published import negotiation, plans, risk, years

# Made by commands of their own, outside the monthly run.
ANALYSES = negotiation.TABLES | risk.TABLES
PUBLISHED = years.TABLES | plans.TABLES | ANALYSES
