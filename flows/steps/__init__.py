"""The order of steps, as plain functions."""

from flows.steps.reports import refresh_reports
from flows.steps.workers import results_of, workers_for

__all__ = ["refresh_reports", "results_of", "workers_for"]
