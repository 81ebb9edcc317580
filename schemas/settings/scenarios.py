"""The scenarios of `tco.toml`: what each may change, and how one builds on another."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator
from pydantic_core import ErrorDetails

from schemas.problems import BadInputError, Problem, suggest
from tco_model import Policy, ShareLimit
from tco_model.data import Signed

EVERY = "*"
LARGEST_FACTOR = 4


def _points(points: Fraction) -> Fraction:
    if abs(points) > 100:
        raise ValueError("must be from -100 to 100")
    return points


def _factor(factor: Fraction) -> Fraction:
    """The limit catches a percentage that was typed for a factor."""
    if not 0 <= factor <= LARGEST_FACTOR:
        raise ValueError(f"must be a factor from 0 to {LARGEST_FACTOR}, like 1.05 for 5% more or 0.9 for 10% less")
    return factor


def _rule(name: str) -> str:
    if name not in Policy.model_fields:
        hint = suggest(name, Policy.model_fields, f"The rules are {', '.join(Policy.model_fields)}.")
        raise ValueError(f"is not a rule. {hint}".removesuffix("."))
    return name


_one_or_more = BeforeValidator(lambda value: [value] if isinstance(value, str) else value)
_for_every_name = BeforeValidator(lambda value: value if isinstance(value, dict) else {EVERY: value})
Names = Annotated[tuple[str, ...], _one_or_more]
Factors = Annotated[dict[str, Annotated[Signed, AfterValidator(_factor)]], _for_every_name]


class ScenarioSettings(Policy, frozen=True):
    """Any rule of the policy, and changes to the terms and the demand."""

    extends: Names = ()
    lift: Annotated[tuple[Annotated[str, AfterValidator(_rule)], ...], _one_or_more] = ()
    proposed_discounts: Names = ()
    proposed_fares: Names = ()
    add_discount_pts: dict[str, Annotated[Signed, AfterValidator(_points)]] = {}  # noqa: RUF012 - pydantic copies it
    scale_demand: Factors = {}  # noqa: RUF012
    scale_fares: Annotated[dict[str, Factors], _for_every_name] = {}  # noqa: RUF012

    @property
    def rules(self) -> dict[str, Any]:
        return {rule: getattr(self, rule) for rule in Policy.model_fields if rule in self.model_fields_set}

    @property
    def proposals(self) -> list[tuple[str, str]]:
        """Each file, after the table that it holds."""
        return [(table, file) for table in ("discounts", "fares") for file in getattr(self, f"proposed_{table}")]

    @property
    def fare_factors(self) -> Iterator[tuple[set[str], Fraction]]:
        """Each factor, after the names that a fare must match."""
        for first, factors in self.scale_fares.items():
            yield from (({first, second} - {EVERY}, factor) for second, factor in factors.items())


Scenarios = Mapping[str, ScenarioSettings]


class CircleError(Exception):
    """Scenarios extend one another in a circle. Its arguments are their names, the first of them twice."""


def refuse_unknown(scenarios: Scenarios, name: str) -> None:
    if name not in scenarios:
        hint = suggest(name, scenarios, f"Add it as [scenarios.{name}].")
        raise BadInputError([Problem(column="--scenario", value=name, message=f"is not in tco.toml. {hint}")])


def fault_in_limits(error: ErrorDetails) -> tuple[str | None, str] | None:
    """The value and the message for an error within `share_limits`, whose entries are tables with keys of their own."""
    if "share_limits" not in error["loc"] or (error["loc"][-1], error["type"]) == ("share_limits", "extra_forbidden"):
        return None
    reason = error["msg"].removeprefix("Value error, ").replace("Input should", "must")
    match error["loc"]:
        case (*_, int(place), str(key)) if error["type"] == "extra_forbidden":
            hint = suggest(key, ShareLimit.model_fields, f"They are {', '.join(ShareLimit.model_fields)}.")
            return key, f"in limit {place + 1} is not a setting of a limit. {hint}"
        case (*_, int(place), str(key)):
            return str(error["input"]), f"as the {key} of limit {place + 1} {reason}."
        case (*_, int(place)) if error["type"] == "value_error":
            return None, f"limit {place + 1} {reason}."
        case (*_, "share_limits") | (*_, "share_limits", int()):
            return None, 'must be a list of tables, like [{ airline = "KL", min_pct = 20 }].'
    return None


def lineage(scenarios: Scenarios, name: str) -> list[ScenarioSettings]:
    """The scenario, after all that it extends: each once, and in the order that their changes are made."""
    steps: dict[str, ScenarioSettings] = {}

    def visit(*path: str) -> None:
        *before, last = path
        if last in before:
            raise CircleError(*path[before.index(last) :])
        if last in scenarios and last not in steps:
            for parent in scenarios[last].extends:
                visit(*path, parent)
            steps[last] = scenarios[last]

    visit(name)
    return list(steps.values())


def policy_after(policy: Policy, steps: Sequence[ScenarioSettings]) -> Policy:
    """A scenario's rule replaces the policy's. Between scenarios, lists and tables add up."""
    rules: dict[str, Any] = {}
    for step in steps:
        rules |= {rule: Policy.model_fields[rule].default for rule in step.lift}
        rules |= {rule: joined(rules.get(rule), value) for rule, value in step.rules.items()}
    return policy.model_copy(update=rules)


def joined(earlier: object, later: object) -> object:
    if isinstance(earlier, tuple) and isinstance(later, tuple):
        return tuple(dict.fromkeys(earlier + later))
    return earlier | later if isinstance(earlier, dict) and isinstance(later, dict) else later
