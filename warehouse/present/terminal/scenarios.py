"""The paper's Tables 7 to 9: the current policy and each scenario, as percentages of the optimum's TCO."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import attrgetter

from rich.console import RenderableType
from rich.table import Table

from schemas.published import MARKET, row_of
from schemas.rows import Row
from schemas.words import money, signed_money
from tco_model import Priced
from tco_model.analysis import Difference, airlines_by_market, difference, markets_changed, no_action
from tco_model.data import Plan, rounded, rounded_parts
from warehouse.present.terminal.answer import heading
from warehouse.present.terminal.printing import capped, plain, warnings
from warehouse.publish import Answer

CURRENT_POLICY = "current policy"
MOST_MARKETS = 10
COSTS: dict[str, tuple[str, Callable[[Priced], Fraction]]] = {
    "tco": ("TCO", attrgetter("tco")),
    "alliance_cost": ("Alliance\ncost", attrgetter("alliance_cost")),
    "airline_cost": ("Airline\ncost", attrgetter("airline_cost")),
    "paid": ("Paid", attrgetter("paid")),
    "time_cost": ("Time\ncost", attrgetter("time_cost")),
    "co2_cost": ("CO2\ncost", attrgetter("co2_cost")),
    "agency_profit": ("Agency\nprofit", lambda priced: -priced.agency_profit),
}


@dataclass(frozen=True)
class Way:
    """One way to buy the year. Its `plan` tells only which airlines get tickets where."""

    name: str
    priced: Priced
    plan: Plan
    extra: Difference | None


def ways(answers: Sequence[Answer]) -> list[Way]:
    """The base case, the current policy where there is a baseline, and the scenarios."""
    base, *scenarios = answers
    year, optimum = base.year, base.solution
    assert optimum
    listed = [Way(year.scenario, base.priced, optimum.plan, None)]
    if shares := year.baseline.shares:
        priced = no_action(year.case, year.baseline, base.priced)
        plan = {key: tickets for key, tickets in optimum.plan.items() if key[1] not in shares}
        plan |= {(airline, market): 1 for market in year.case.tickets_left for airline in shares.get(market, ())}
        extra = priced.tco - optimum.tco
        listed.append(Way(CURRENT_POLICY, priced, plan, Difference(extra, extra, priced.tco - optimum.bound)))
    for each in scenarios:
        assert each.solution
        listed.append(Way(each.year.scenario, each.priced, each.priced.plan, difference(each.solution, optimum)))
    return listed


def comparison(answers: Sequence[Answer], *, every_market: bool = False) -> Iterator[RenderableType]:
    year, (base, *others) = answers[0].year, ways(answers)
    yield heading(year)
    yield from _tables(base, others)
    yield from _doubts(answers, others)
    for way in others:
        yield from _changes(base, way, most=len(way.plan) + len(base.plan) if every_market else MOST_MARKETS)
    if not others:
        yield plain("There is nothing to compare with. Add [scenarios.NAME] to tco.toml, or a baseline table.")
    yield from warnings(year.warnings)


def comparison_rows(answers: Sequence[Answer]) -> list[Row]:
    base, *others = ways(answers)
    rows = []
    for way in (base, *others):
        row: Row = {"scenario": way.name} | {name: rounded(getattr(way.priced, name)) for name in COSTS}
        row["tco_pct"] = rounded(100 * way.priced.tco / base.priced.tco) if base.priced.tco > 0 else None
        for column, end in (("extra_cost", "found"), ("extra_cost_least", "least"), ("extra_cost_most", "most")):
            row[column] = way.extra and rounded(getattr(way.extra, end))
        before, now = airlines_by_market(base.plan), airlines_by_market(way.plan)
        changes = [
            row_of(MARKET, market) | {"base_airlines": sorted(before[market]), "airlines": sorted(now[market])}
            for market in markets_changed(way.plan, base.plan)
        ]
        rows.append(
            row | {"airlines_planned": len(_airlines(way)), "markets_changed": len(changes), "changes": changes}
        )
    return rows


def _tables(base: Way, others: list[Way]) -> Iterator[Table]:
    shown, whole = [base, *others], base.priced.tco
    if whole > 0:
        kinds = [
            kind for name, kind in COSTS.items() if name != "co2_cost" or any(way.priced.co2_cost for way in shown)
        ]
        rows = []
        for way in shown:
            parts = rounded_parts((100 * cost(way.priced) / whole for _, cost in kinds[1:]), 4)
            rows.append((way.name, *(f"{pct:,}" for pct in (sum(parts), *parts))))
        yield from capped(("% of base TCO", *(title for title, _ in kinds)), rows, most=len(rows))
    rows = []
    for way in shown:
        extra = against_base(way.extra, whole) if way.extra else ""
        changed = f"{len(markets_changed(way.plan, base.plan)):,}" if way.extra else ""
        rows.append((way.name, money(way.priced.tco), extra, f"{len(_airlines(way)):,}", changed))
    yield from capped(("Scenario", "TCO", "Against base", "Airlines\nto buy from", "Markets\nchanged"), rows, len(rows))


def _airlines(way: Way) -> set[str]:
    return {airline for airline, _ in way.plan}


def against_base(extra: Difference, base: Fraction) -> str:
    shown = Fraction(rounded_parts([base, extra.found], 2)[1])
    return f"0 ± {money(max(-extra.least, extra.most))}" if extra.is_noise else signed_money(shown)


def _doubts(answers: Sequence[Answer], others: list[Way]) -> Iterator[RenderableType]:
    if tolerance := max((rounded(each.extra.tolerance, 2) for each in others if each.extra), default=0):
        yield plain(f"The solver's gap leaves no difference open by more than {tolerance:,}.")
    if any(each.extra and each.extra.is_noise for each in others):
        yield plain("Where it shows as 0 ±, the true difference may be none, and so may the changes in markets.")
    if late := [each.year.scenario for each in answers if each.solution and each.solution.status == "time_limit"]:
        yield plain(f"The solver reached its time limit on {', '.join(late)}.", "yellow")


def _changes(base: Way, way: Way, most: int) -> Iterator[RenderableType]:
    before, now = airlines_by_market(base.plan), airlines_by_market(way.plan)
    if changed := markets_changed(way.plan, base.plan):
        joins, leaves = _airlines(way) - _airlines(base), _airlines(base) - _airlines(way)
        moves = [
            f" {verb} {', '.join(sorted(codes))}," for verb, codes in (("adds", joins), ("drops", leaves)) if codes
        ]
        yield plain(f"\n{way.name}{''.join(moves)}{' and' if moves else ''} changes:", "bold")
    for market in changed[:most]:
        old, new = (", ".join(sorted(airlines[market])) or "none" for airlines in (before, now))
        yield plain(f"  {market}: {old} -> {new}")
    if len(changed) > most:
        yield plain(f"  ... and {len(changed) - most:,} more; --all lists them.")
