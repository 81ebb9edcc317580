"""Rules on keys, references and ladders, run by pandera."""

from schemas.inputs.checks.keys import once
from schemas.inputs.checks.ladders import LADDER, THRESHOLDS
from schemas.inputs.checks.markets import TRIP, as_detailed_as_demand
from schemas.inputs.checks.named_in_settings import Known, settings_references
from schemas.inputs.checks.rule import Rule
from schemas.inputs.checks.together import check_table, check_tables, markets_to_plan
