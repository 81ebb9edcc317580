"""A contract year as a scenario changes it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from math import prod

from pydantic import ValidationError

from schemas.inputs import match_key
from schemas.problems import BadInputError, Problem
from schemas.settings import BASE, EVERY, SETTINGS_FILE, ScenarioSettings, lineage, policy_after, refuse_unknown
from tco_model import Case, Ladder
from tco_model.analysis import with_points, with_scaled_demand, with_scaled_fares
from tco_model.rules import notes_on
from warehouse.cases.proposals import with_proposal
from warehouse.cases.years import Year
from warehouse.ledger import Rates, converted_fares, rate_warnings
from warehouse.validate import Inputs

Factors = Sequence[tuple[set[str], Fraction]]


def what_if(base: Year, inputs: Inputs, name: str, *, with_offers: bool = True) -> Year:
    """Proposals come first, so that points and factors apply to what they propose.

    Its offers are its proposals, its points, and its factors on the fares of a named airline or alliance.
    """
    if name == BASE:
        return base
    refuse_unknown(inputs.settings.scenarios, name)
    steps = lineage(inputs.settings.scenarios, name)
    offers = steps if with_offers else []
    case, warnings = _with_proposals(base, inputs, offers)
    case = _scaled(_with_points(case, offers, name), steps, with_offers=with_offers)
    case = replace(case, policy=inputs.spelling.of_policy(policy_after(inputs.settings.policy, steps)))
    return replace(base, scenario=name, case=case, warnings=[*warnings, *_warnings_for(case, base)])


def what_ifs(base: Year, inputs: Inputs, names: Iterable[str]) -> tuple[Year, list[Year]]:
    """The base year, with the warnings that only the scenarios have, and each scenario that can be built."""
    years, warnings = [], []
    for name in names:
        try:
            years.append(what_if(base, inputs, name))
        except BadInputError as error:
            warnings.append(impossible(name, "; ".join(problem.text for problem in error.problems)))
        else:
            warnings += _own_warnings(years[-1], base)
    return replace(base, warnings=[*base.warnings, *warnings]), years


def offers_in(scenarios: Iterable[Year], base: Year, inputs: Inputs) -> dict[str, tuple[Case, Case]]:
    """The case without and with the offers, of each scenario that holds any."""
    pairs = {each.scenario: (what_if(base, inputs, each.scenario, with_offers=False), each) for each in scenarios}
    return {name: (without.case, its.case) for name, (without, its) in pairs.items() if without.case != its.case}


def impossible(scenario: str, reason: str) -> Problem:
    return Problem(kind="scenario_impossible", message=f"Scenario {scenario} is left out. {reason}")


def _with_proposals(base: Year, inputs: Inputs, steps: list[ScenarioSettings]) -> tuple[Case, list[Problem]]:
    files, case, warnings = {(file.table, file.file): file for file in inputs.proposals}, base.case, []
    for file in (files[each] for step in steps for each in step.proposals):
        if file.table == "fares":
            warnings += rate_warnings(Rates(inputs.tables["rates"], base.currency), (), file.rows, base.as_of)
            file = replace(file, rows=converted_fares(file.rows, inputs.tables["rates"], base.currency, base.as_of))
        case, more = with_proposal(case, file, inputs.detail)
        warnings += [*file.warnings, *more]
    return case, warnings


def _with_points(case: Case, steps: list[ScenarioSettings], name: str) -> Case:
    points: dict[Ladder, Fraction] = defaultdict(Fraction)
    try:
        for holder, added in (each for step in steps for each in step.add_discount_pts.items()):
            points[_volume_ladder(case, holder)] += added
        return with_points(case, points)
    except ValidationError:
        message = "A discount would leave the range from 0 to 100%. Use fewer points."
    except LookupError as error:
        message = str(error)
    raise BadInputError([Problem(file=SETTINGS_FILE, column=f"scenarios.{name}.add_discount_pts", message=message)])


def _volume_ladder(case: Case, holder: str) -> Ladder:
    """A party's only one, or the one whose name follows the party's. On each of several, the points would add up."""
    volume = {f"{each.party} {each.name}".strip(): each for each in case.ladders if each.is_volume}
    named = [label for label in volume if match_key(label) == match_key(holder)]
    match named or [label for label in volume if match_key(volume[label].party) == match_key(holder)]:
        case [label]:
            return volume[label]
        case []:
            raise LookupError(f'"{holder}" holds no volume ladder that is in force here.')
        case several:
            raise LookupError(f'"{holder}" holds several volume ladders. Name one, like "{min(several)}".')


def _scaled(case: Case, steps: list[ScenarioSettings], *, with_offers: bool) -> Case:
    """Where several factors match, they multiply."""
    regions = {row.market: row.region for row in case.described}
    of_fares = [each for step in steps for each in step.fare_factors]
    if not with_offers:
        places = set(map(match_key, regions.values()))
        of_fares = [(names, factor) for names, factor in of_fares if set(map(match_key, names)) <= places]
    of_demand = [({region} - {EVERY}, factor) for step in steps for region, factor in step.scale_demand.items()]

    @cache
    def fare_factor(airline: str, region: str) -> Fraction:
        return _factor(of_fares, airline, *case.airline(airline).parties, region)

    if of_fares:
        case = with_scaled_fares(case, {key: fare_factor(key[0], regions.get(key[1], "")) for key in case.fare_of})
    if of_demand:
        case = with_scaled_demand(case, {market: _factor(of_demand, region) for market, region in regions.items()})
    return case


def _factor(factors: Factors, *names: str) -> Fraction:
    keys = set(map(match_key, names))
    return prod((factor for needed, factor in factors if set(map(match_key, needed)) <= keys), start=Fraction(1))


def _warnings_for(case: Case, base: Year) -> Iterator[Problem]:
    """The base year's warnings, with the model's notes on this case in place of those on the base case."""
    before = {note.message for note in notes_on(base.case)}
    now = {note.message: note.kind for note in notes_on(case)}
    yield from (Problem(kind=kind, message=message) for message, kind in now.items() if message not in before)
    yield from (warning for warning in base.warnings if warning.message in now or warning.message not in before)


def _own_warnings(year: Year, base: Year) -> Iterator[Problem]:
    """The first of each kind, as one rule can bend in thousands of markets."""
    known, kinds = set(base.warnings), dict[str, list[Problem]]()
    for warning in year.warnings:
        if warning not in known:
            kinds.setdefault(warning.kind, []).append(warning)
    for first, *others in kinds.values():
        more = f" It has {len(others):,} more like this." if others else ""
        yield replace(first, value=None, message=f"Scenario {year.scenario}: {first.text}{more}")
