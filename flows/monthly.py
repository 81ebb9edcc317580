"""The path by which programs and deployments find the monthly flows."""

from flows.prefect import backfill, monthly_run

__all__ = ["backfill", "monthly_run"]
