"""Text and tables for the terminal."""

from warehouse.present.terminal.detail import heading, summary
from warehouse.present.terminal.negotiation import negotiation_brief
from warehouse.present.terminal.printing import as_markdown, plain, warnings
from warehouse.present.terminal.reconciliation import reconciled
from warehouse.present.terminal.risk import margins_compared
from warehouse.present.terminal.scenarios import comparison, comparison_rows, run_summary

__all__ = [
    "as_markdown", "comparison", "comparison_rows", "heading", "margins_compared", "negotiation_brief", "plain",
    "reconciled", "run_summary", "summary", "warnings",
]  # fmt: skip
