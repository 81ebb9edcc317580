"""Answers to rows, and those through the audits to Parquet."""

from warehouse.publish.analysis import Analysis
from warehouse.publish.answers import Answer, answers_of_run, side_by_side, with_outlook
from warehouse.publish.negotiation import POSITION, findings_of, negotiation_rows
from warehouse.publish.publication import publish, publish_analysis, sole_writer
from warehouse.publish.risk import risk_tables
from warehouse.publish.rows import outlook_cells, quality_rows, tco_row
from warehouse.publish.runs import Run
