"""A scenario that is given on the command line, and checked like one in `tco.toml`."""

from collections.abc import Mapping
from dataclasses import replace

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from schemas.inputs.checks import Known
from schemas.problems import BadInputError, Problem, suggest
from schemas.settings import BASE, ScenarioSettings, fault_in_limits, joined, lineage, policy_after, refuse_unknown
from warehouse.validate.inputs import Inputs
from warehouse.validate.proposals import read_proposals, with_proposed
from warehouse.workspace import Workspace

FLAGS = "flags"


def with_scenario(
    workspace: Workspace, inputs: Inputs, parent: str, changes: Mapping[str, object]
) -> tuple[Inputs, str]:
    """The inputs with one more scenario, and its name. What it lists is added to the rules in force."""
    if parent != BASE:
        refuse_unknown(inputs.settings.scenarios, parent)
    if not changes:
        return inputs, parent
    settings, scenario = inputs.settings, _parsed(changes)
    files, problems = read_proposals(workspace.root, [scenario], inputs)
    proposals = (*inputs.proposals, *files)
    known = Known(with_proposed(inputs.to_check, proposals))
    for setting, value, message in known.faults_in(scenario):
        problems.append(Problem(column=setting, value=value, message=message))
    if scenario.extends:
        problems.append(Problem(column="extends", message="cannot be set here. Use --scenario."))
    if problems:
        raise BadInputError(problems)

    in_force = policy_after(settings.policy, lineage(settings.scenarios, parent))
    rules = {
        rule: joined(getattr(in_force, rule), value)
        for rule, value in scenario.rules.items()
        if rule not in scenario.lift
    }
    name = FLAGS if parent == BASE else f"{parent} + {FLAGS}"
    while name in settings.scenarios:
        name += "+"
    scenarios = settings.scenarios | {name: scenario.model_copy(update=rules | {"extends": (parent,)})}
    return replace(inputs, settings=settings.model_copy(update={"scenarios": scenarios}), proposals=proposals), name


def _parsed(changes: Mapping[str, object]) -> ScenarioSettings:
    try:
        return ScenarioSettings.model_validate(changes)
    except ValidationError as error:
        # A setting that may be a table or a number has an error for each.
        errors = [each for each in error.errors() if len(each["loc"]) == 1 or each["type"] != "dict_type"]
        problems = {each["loc"] if fault_in_limits(each) else each["loc"][:1]: _problem(each) for each in errors[::-1]}
        raise BadInputError(reversed(problems.values())) from None


def _problem(error: ErrorDetails) -> Problem:
    setting = str(error["loc"][0])
    if setting not in (known := ScenarioSettings.model_fields):
        hint = suggest(setting, known, f"A scenario can set {', '.join(known)}.")
        return Problem(value=setting, message=f"is not a setting. {hint}")
    reason = error["msg"].removeprefix("Value error, ").replace("Input should", "must")
    value, message = fault_in_limits(error) or (str(error["input"]), f"{reason}.")
    return Problem(column=setting, value=value, message=message)
