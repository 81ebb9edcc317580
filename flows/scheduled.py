"""The path by which programs and deployments find the scheduled flow."""

from flows.prefect import scheduled_run

__all__ = ["scheduled_run"]
