"""Validated rows, settings and scenarios to the model's cases, and which months are due."""

from warehouse.cases.jobs import Job, current_year, job_for, plan_runs
from warehouse.cases.scenarios import impossible, offers_in, what_if, what_ifs
from warehouse.cases.years import Year
