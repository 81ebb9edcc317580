"""What `tco.toml` may say."""

from schemas.settings.reading import DateOrder, EstimateSettings, InputSettings
from schemas.settings.scenarios import (
    EVERY,
    CircleError,
    Scenarios,
    ScenarioSettings,
    fault_in_limits,
    joined,
    lineage,
    policy_after,
    refuse_unknown,
)
from schemas.settings.sections import BASE, LOCAL_CLUSTER, RunSettings, Settings, currency_code
from schemas.settings.toml_file import SETTINGS_FILE, parse_settings, setting_problem
