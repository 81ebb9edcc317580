"""The sections of `tco.toml`."""

import re
from datetime import date
from typing import Annotated

from pydantic import AfterValidator, BaseModel, BeforeValidator

from schemas.settings.reading import EstimateSettings, InputSettings
from schemas.settings.scenarios import ScenarioSettings
from tco_model import Costs, Policy, SolverOptions
from tco_model.data import parse_month
from tco_model.demand import RiskOptions

BASE = "base"
LOCAL_CLUSTER = "local"


def currency_code(code: str) -> str:
    if not re.fullmatch("[A-Za-z]{3}", code.strip()):
        raise ValueError("must be a three-letter code, like EUR")
    return code.strip().upper()


def _not_base(name: str) -> str:
    if name.casefold() == BASE:
        raise ValueError("is the name of the case without changes; give the scenario another")
    return name


def _cluster(address: str) -> str:
    if not re.fullmatch(rf"{LOCAL_CLUSTER}|(tcp|tls)://\S+:\d+", address):
        raise ValueError(f'must be "{LOCAL_CLUSTER}", or a scheduler\'s address like "tcp://127.0.0.1:8786"')
    return address


class RunSettings(BaseModel, frozen=True, extra="forbid"):
    """Where the work is done. Nothing here changes a figure."""

    dask: Annotated[str, AfterValidator(_cluster)] | None = None


class Settings(BaseModel, frozen=True, extra="forbid"):
    currency: Annotated[str, AfterValidator(currency_code)]
    year_start: Annotated[date, BeforeValidator(lambda value: parse_month(str(value)))]
    costs: Costs = Costs()
    policy: Policy = Policy()
    solver: SolverOptions = SolverOptions()
    input: InputSettings = InputSettings()
    estimates: EstimateSettings = EstimateSettings()
    risk: RiskOptions = RiskOptions()
    run: RunSettings = RunSettings()
    scenarios: dict[Annotated[str, AfterValidator(_not_base)], ScenarioSettings] = {}


SECTIONS: dict[str, type[BaseModel]] = {
    name: type(field.default) for name, field in Settings.model_fields.items() if isinstance(field.default, BaseModel)
} | {"scenarios": ScenarioSettings}
