"""Validated rows, settings and scenarios to the model's cases, and which months are due."""

from warehouse.cases.current import current_year
from warehouse.cases.jobs import Job, agenda, job_for
from warehouse.cases.proposals import store_proposals
from warehouse.cases.scenarios import impossible, offers_in, what_if, what_ifs
from warehouse.cases.years import Year

__all__ = [
    "Job", "Year", "agenda", "current_year", "impossible", "job_for", "offers_in", "store_proposals", "what_if",
    "what_ifs",
]  # fmt: skip
