"""Workspaces that ship with the product: a made-up company, the paper's example, and an empty one with templates."""

from warehouse.samples.company import DEMO_MONTHS
from warehouse.samples.files import Sample, write_sample
from warehouse.samples.from_history import confirm_start, settle_start, state_currency, write_from_history
from warehouse.samples.settings_file import set_in
