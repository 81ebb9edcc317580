"""The order of steps, as plain functions."""

from flows.steps.reports import refresh_reports
from flows.steps.runs import Publication, RunPlan, planned, solve_and_publish
from flows.steps.workers import results_of, workers_for
