"""From the names in the settings to those of a case, which may be spelled otherwise."""

from typing import Any

from schemas.inputs import Spelling
from tco_model import Case, Policy

_NAMES_IN_A_LIMIT = ("airline", "alliance", "region")


def spelling_of(case: Case) -> Spelling:
    spelling = Spelling()
    names = [("airline", airline) for airline, _ in case.fare_of]
    names += [(column, getattr(row, column)) for row in case.airlines for column in ("airline", "alliance")]
    names += [("alliance", venture) for row in case.airlines for venture in row.joint_ventures]
    names += [("region", row.region) for row in case.described]
    names += [("market_group", group) for row in case.described for group in row.market_groups]
    names += [("ladder_name", ladder.name) for ladder in case.ladders]
    names += [part for market in case.markets for part in market._asdict().items()]
    for column, name in dict.fromkeys(names):
        spelling.of(column, name)
    return spelling


def respelled(policy: Policy, case: Case) -> Policy:
    """The policy with its airlines, alliances and regions spelled as the case spells them."""
    spelling = spelling_of(case)
    changes: dict[str, Any] = {"exclude": tuple(sorted({spelling.of("airline", each) for each in policy.exclude}))}
    if isinstance(flights := policy.min_flights_per_week, dict):
        changes["min_flights_per_week"] = {spelling.of("region", region): flights[region] for region in flights}
    changes["share_limits"] = tuple(
        limit.model_copy(update={name: spelling.of(name, getattr(limit, name)) for name in _NAMES_IN_A_LIMIT})
        for limit in policy.share_limits
    )
    return policy.model_copy(update=changes)
