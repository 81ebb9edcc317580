"""Everything that a command sees, read once and checked together."""

from warehouse.validate.flag_scenario import with_scenario
from warehouse.validate.inputs import Inputs
from warehouse.validate.plan_file import read_plan
from warehouse.validate.reading import validate
from warehouse.validate.suggestions import suggested_settings
