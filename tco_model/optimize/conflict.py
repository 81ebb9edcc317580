"""Why no plan exists: the fewest rules that conflict, and where. Any solver can answer what it asks."""

import json
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain, combinations, islice
from time import monotonic
from typing import Any, NamedTuple, TypeVar

from pydantic import BaseModel

from tco_model.data import ZERO, Case, Demand, Fare, Market, Plan, Policy, first_few, rounded
from tco_model.errors import NoPlanError, SolverError
from tco_model.optimize.solving import Solution, SolverOptions, find_plan, solve

SECONDS_TO_EXPLAIN = 60.0
SMALLER_SETS_TRIED = 300
MARKETS_NAMED = 12
DEMAND_RULES = ("min_carriers", "min_share_pct")
Item = TypeVar("Item")


class RuleSetting(NamedTuple):
    """A setting, or one entry of its list or table. Without a value it is the demand table's column of that name."""

    setting: str
    value: Any = None

    def __str__(self) -> str:
        return f"{self.setting} in the demand table" if self.value is None else f"{self.setting} = {_toml(self.value)}"


@dataclass(frozen=True)
class Conflict:
    """No plan obeys these `rules`, even if any airline could fly every market but these `markets` on any terms."""

    rules: list[RuleSetting]
    markets: list[Market]
    out_of_time: bool

    def __str__(self) -> str:
        lines = [f"No plan obeys {'this rule' if len(self.rules) == 1 else 'these rules together'}:"]
        lines += [f"  {rule}" for rule in self.rules]
        if self.markets:
            names = first_few(self.markets, MARKETS_NAMED)
            lines.append(f"What is on offer in {names} is enough to rule out every plan.")
        lines.append("Relax it." if len(self.rules) == 1 else "Relax one of them.")
        if self.out_of_time:
            lines.append("The time ran out, so fewer rules or markets may be to blame.")
        return "\n".join(lines)


def solve_or_explain(case: Case, options: SolverOptions, start: Plan | None = None) -> Solution:
    """As `solve`, but a `NoPlanError` names the conflict."""
    try:
        return solve(case, options, start=start)
    except NoPlanError:
        raise NoPlanError(str(smallest_conflict(case, options))) from None


def solve_or_say_why(case: Case, options: SolverOptions, start: Plan | None = None) -> Solution | str:
    """For a scenario, whose failure holds nothing else back."""
    try:
        return solve_or_explain(case, options, start)
    except (NoPlanError, SolverError) as error:
        return str(error).replace(":\n  ", ": ").replace("\n  ", "; ").replace("\n", ". ").replace("..", ".")


def smallest_conflict(case: Case, options: SolverOptions) -> Conflict:
    """Of a case that has no plan. Rules bend to one another, so leaving one out may also make things harder."""
    trial = _Trial(options)

    def conflict(rules: Sequence[RuleSetting]) -> bool:
        return trial.has_no_plan(lambda: _under(case, rules))

    rules = _deletion_filter(list(_rules_of(case)), conflict)
    smaller = chain.from_iterable(combinations(_rules_of(case), size) for size in range(1, len(rules)))
    rules = list(next(filter(conflict, islice(smaller, SMALLER_SETS_TRIED)), rules))
    ruled = _under(case, rules)
    markets = _deletion_filter(list(case.tickets_left), lambda kept: trial.has_no_plan(lambda: _only(ruled, kept)))
    return Conflict(rules, markets, trial.out_of_time)


class _Trial:
    """What cannot be decided in time counts as having a plan, so that whatever is named is a true conflict."""

    def __init__(self, options: SolverOptions) -> None:
        self._options, self._deadline = options, monotonic() + min(options.time_limit, SECONDS_TO_EXPLAIN)
        self.out_of_time = False

    def has_no_plan(self, case: Callable[[], Case]) -> bool:
        try:
            if (seconds := self._deadline - monotonic()) > 0:
                return find_plan(case(), self._options.model_copy(update={"time_limit": seconds})) is None
        except SolverError:
            pass
        self.out_of_time = True
        return False


def _deletion_filter(items: list[Item], conflict: Callable[[list[Item]], bool]) -> list[Item]:
    """Drops ever shorter runs of items, until no single one can go."""
    run = len(items)
    while run:
        place, before = 0, len(items)
        while place < len(items):
            if conflict(rest := items[:place] + items[place + run :]):
                items = rest
            else:
                place += run
        run = min(len(items), (run + 1) // 2) if run > 1 else int(len(items) < before)
    return items


def _rules_of(case: Case) -> Iterator[RuleSetting]:
    for setting, value in case.policy:
        if isinstance(value, tuple):
            yield from (RuleSetting(setting, (entry,)) for entry in value)
        elif isinstance(value, dict):
            yield from (RuleSetting(setting, {name: entry}) for name, entry in value.items())
        elif value != Policy.model_fields[setting].default:
            yield RuleSetting(setting, value)
    yield from (
        RuleSetting(name) for name in DEMAND_RULES if any(getattr(row, name) is not None for row in case.demand)
    )


def _under(case: Case, rules: Sequence[RuleSetting]) -> Case:
    settings: dict[str, Any] = {}
    for setting, value in (rule for rule in rules if rule.value is not None):
        earlier = settings.get(setting)
        settings[setting] = (
            value if earlier is None else earlier | value if isinstance(value, dict) else earlier + value
        )
    blank: dict[str, Any] = {name: None for name in DEMAND_RULES if RuleSetting(name) not in rules}
    demand = tuple(replace(row, **blank) for row in case.demand)
    return replace(case, policy=Policy(**settings), demand=demand, ladders=())


def _only(case: Case, markets: list[Market]) -> Case:
    """In each region, the other markets' tickets go to one that every airline flies. Shares keep their totals."""
    kept, freed, demand = set(markets), Counter[str](), []
    for row in case.demand:
        moved = 0 if row.market in kept else min(row.tickets, case.tickets_left.get(row.market, 0))
        freed[row.region] += moved
        demand.append(replace(row, tickets=row.tickets - moved))
    fares, airlines = list(case.fares), sorted({fare.airline for fare in case.fares})
    for region, tickets in (+freed).items():
        market = Market("", origin=region)
        demand.append(Demand(market=market, tickets=tickets, region=region, min_carriers=1, min_share_pct=ZERO))
        fares += [Fare(airline=airline, market=market, price=Fraction(1)) for airline in airlines]
    return replace(case, demand=tuple(demand), fares=tuple(fares))


def _toml(value: object) -> str:
    """As the buyer would write it."""
    if isinstance(value, BaseModel):
        value = {name: each for name, each in value if each not in ("", None)}
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{name} = {_toml(each)}' for name, each in value.items())} }}"
    if isinstance(value, tuple):
        return f"[{', '.join(map(_toml, value))}]"
    return (
        f"{rounded(value, 10).normalize():f}" if isinstance(value, Fraction) else json.dumps(value, ensure_ascii=False)
    )
