"""One answer in full: its costs, savings, airlines, tiers and chances."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from schemas.published import SAVINGS
from schemas.settings import BASE
from schemas.words import money, percent, threshold, tickets
from tco_model import Case, Priced, Solution
from tco_model.analysis import Savings
from tco_model.data import rounded, rounded_parts
from tco_model.pricing import Attainment
from tco_model.rules import margin_of
from warehouse.cases import Year
from warehouse.present.terminal.printing import capped, new_table, plain, warnings
from warehouse.present.terminal.risk import outlook_lines
from warehouse.publish import Answer

SOLVER_NAMES = {"gurobi": "Gurobi", "highs": "HiGHS"}
MIXES = {"table": "the baseline table's mix", "previous_year": "last year's mix", "this_year": "this year's mix"}


def detail(answer: Answer, *, with_plan: bool = False) -> Iterator[RenderableType]:
    year, priced = answer.year, answer.priced
    yield heading(year)
    yield _costs(priced)
    if answer.solution and not year.case.closed:
        yield _proof(answer.solution, year.case.policy.margin_pct)
    if priced.co2_tonnes is not None:
        yield plain(f"The year's tickets come to {rounded(priced.co2_tonnes, 1):,} tonnes of CO2.")
    if answer.savings:
        yield from _savings(answer.savings, "Time and CO2" if priced.co2_cost else "Time")
    yield from _airlines(priced)
    yield from _tiers(priced)
    if answer.outlook:
        yield from outlook_lines(priced, answer.outlook)
    yield from _not_counted(year.case, priced)
    yield from _at_risk(answer)
    if with_plan:
        yield from _plan(priced)
    yield from warnings(year.warnings)


def heading(year: Year) -> Text:
    stage = "settled" if year.case.closed else f"as of {year.as_of:%Y-%m}"
    scenario = "" if year.scenario == BASE else f", scenario {year.scenario}"
    return plain(f"\nContract year from {year.year_start:%Y-%m}, {stage}{scenario}, in {year.currency}", "bold")


def _costs(priced: Priced) -> Table:
    parts = {
        "Gross fares": priced.gross,
        "Share discounts": -priced.share_discount,
        "Airline volume discounts": -priced.airline_discount,
        "Alliance discounts": -priced.alliance_discount,
        "Managing alliances": priced.alliance_cost,
        "Managing airlines": priced.airline_cost,
        "Travellers' time": priced.time_cost,
        **({"CO2": priced.co2_cost} if priced.co2_cost else {}),
        "Agency profit": -priced.agency_profit,
    }
    table = new_table("Cost", "Amount")
    for label, amount in zip(parts, rounded_parts(parts.values(), 2), strict=True):
        table.add_row(label, f"{amount:,}")
        if label == "Alliance discounts":
            table.add_row("Paid to airlines", money(priced.paid), style="bold")
    table.add_row("Total cost of ownership", money(priced.tco), style="bold")
    return table


def savings_shown(savings: Savings) -> dict[str, tuple[Decimal, Decimal]]:
    """Each saving and its soft part, as differences of the policies' rounded costs. So they add up every way."""
    costs = savings.baseline, savings.no_action, savings.optimum, savings.hindsight
    cents = [(rounded(cost.total, 2), rounded(cost.soft, 2)) for cost in costs]
    steps = (*pairwise(cents), (cents[0], cents[-1]))
    return {name: (old[0] - new[0], old[1] - new[1]) for name, (old, new) in zip(SAVINGS, steps, strict=True)}


def _proof(solution: Solution, margin_pct: Fraction) -> Text:
    solver = SOLVER_NAMES[solution.solver]
    room = rounded(solution.tco - solution.bound, 2)
    proof = f"No plan is more than {room:,} cheaper" if room else "No plan is cheaper"
    if margin_pct:
        proof += f", counting only on tiers cleared by {percent(margin_pct)}"
    if solution.status == "time_limit":
        return plain(f"{solver} reached its time limit; this is the best plan so far. {proof}.", "yellow")
    return plain(f"{proof} ({solver}, {solution.solve_seconds:.1f} s).")


def _savings(savings: Savings, soft: str) -> Iterator[RenderableType]:
    rows = [
        (name.replace("_", " ").capitalize(), f"{total - its_soft:,}", f"{its_soft:,}", f"{total:,}")
        for name, (total, its_soft) in savings_shown(savings).items()
    ]
    yield from capped(("Savings", "Cash", soft, "Total"), rows)
    share = "" if savings.potential_pct is None else f" The potential is {rounded(savings.potential_pct, 1)}% of it."
    if savings.source == "none":
        yield plain("There is no baseline table and no history, so no saving is claimed.")
    else:
        yield plain(f"The baseline, {MIXES[savings.source]}, costs {money(savings.baseline.total)}.{share}")
    if rounded(savings.solver_margin, 2) and 0 < abs(savings.missed.total) <= savings.solver_margin:
        gap = money(savings.solver_margin)
        yield plain(f"What was missed is within the solver's gap of {gap}, and may be nothing.", "yellow")


def _at_risk(answer: Answer) -> Iterator[Table]:
    rows = [
        (str(planned.ladder), percent(planned.discount_pct), percent(pace.discount_pct), money(planned.rebate))
        for planned, pace in sorted(answer.at_risk, key=lambda pair: -pair[0].rebate)
    ]
    yield from capped(("Tier at risk", "Rate planned", "At this pace", "Rebate planned"), rows)


def _airlines(priced: Priced) -> Iterator[Table]:
    rows = [
        (code, f"{bill.flown_tickets:,}", f"{bill.planned_tickets:,}", money(bill.gross), money(bill.paid))
        for code, bill in sorted(priced.airlines.items(), key=lambda item: -item[1].paid)
    ]
    yield from capped(("Airline", "Flown", "To buy", "Gross", "Paid"), rows)


def _tiers(priced: Priced) -> Iterator[Table]:
    reached = sorted((each for each in priced.standings if each.rebate), key=lambda each: -each.rebate)
    rows = [
        (str(each.ladder), threshold(each.ladder, each.tier), _rate(each), money(each.rebate), _headroom(each))
        for each in reached
    ]
    yield from capped(("Tier reached", "From", "Rate", "Rebate", "Headroom"), rows)


def _not_counted(case: Case, priced: Priced) -> Iterator[Table]:
    margin = margin_of(case)
    narrow = [(each, unsafe) for each in priced.standings if (unsafe := margin.not_counted(each))]
    rows = [(str(each.ladder), money(unsafe), _headroom(each)) for each, unsafe in narrow]
    yield from capped(("Reached, but within the margin", "Not counted on", "Headroom"), rows)


def _plan(priced: Priced) -> Iterator[Table]:
    lines = sorted(priced.plan.items(), key=lambda item: (item[0][1], -item[1]))
    rows = [(str(market), airline, f"{count:,}") for (airline, market), count in lines]
    yield from capped(("Market", "Airline", "To buy"), rows, most=60)


def _headroom(attainment: Attainment) -> str:
    if attainment.headroom is None:
        return ""
    return tickets(attainment.headroom) if attainment.ladder.counts_tickets else money(attainment.headroom)


def _rate(attainment: Attainment) -> str:
    """With whatever makes the rebate differ from that rate on the spend."""
    ladder = attainment.ladder
    terms = {
        " above": ladder.incremental,
        " + bonus": any(tier.bonus for tier in ladder.tiers[: attainment.tier]),
        ", capped": attainment.rebate == ladder.cap,
    }
    return percent(attainment.discount_pct) + "".join(words for words, holds in terms.items() if holds)
