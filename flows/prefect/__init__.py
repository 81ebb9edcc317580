"""Prefect: the flows, their tasks, where they run, and the server that they report to."""

from flows.prefect.monthly import backfill, monthly_run
from flows.prefect.scheduled import scheduled_run, serve
from flows.prefect.server import connect, scheduling_server
