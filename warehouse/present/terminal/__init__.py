"""Text and tables for the terminal."""

from warehouse.present.terminal.answer import detail, heading
from warehouse.present.terminal.checking import how_it_was_read, warnings_by_kind, what_was_bought
from warehouse.present.terminal.negotiation import negotiation_brief
from warehouse.present.terminal.printing import as_markdown, one_line_a_cause, plain, warnings
from warehouse.present.terminal.risk import margins_compared
from warehouse.present.terminal.scenarios import comparison, comparison_rows
from warehouse.present.terminal.summary import run_summary
from warehouse.present.terminal.whole_run import run_detail, run_tables
