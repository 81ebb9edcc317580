"""An answer in the terminal, for a buyer to read."""

import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from io import StringIO

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from schemas.problems import Problem
from schemas.published import SAVINGS
from schemas.settings import BASE
from tco_model import Priced, Solution
from tco_model.exact import rounded
from tco_model.priced import Standing
from tco_model.savings import Savings
from warehouse.results.answer import Answer

MOST_ROWS = 15
_BASELINES = {"table": "the baseline table's mix", "previous_year": "last year's mix", "this_year": "this year's mix"}


def plain(text: object, style: str = "") -> Text:
    """Users' text as typed: never markup, and never a control code that the terminal would obey."""
    return Text(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", lambda code: repr(code[0])[1:-1], str(text)), style=style)


def as_markdown(parts: Iterable[RenderableType]) -> str:
    """An indented code block, in which users' text can be neither a link nor HTML."""
    text = StringIO()
    Console(file=text, width=110, color_system=None).print(*parts, sep="\n")
    return "".join(f"    {line.rstrip()}\n" for line in text.getvalue().splitlines())


def summary(answer: Answer, *, with_plan: bool = False) -> Iterator[RenderableType]:
    year, priced = answer.year, answer.priced
    stage = "settled" if year.case.closed else f"as of {year.as_of:%Y-%m}"
    scenario = "" if year.scenario == BASE else f", scenario {year.scenario}"
    yield plain(f"\nContract year from {year.year_start:%Y-%m}, {stage}{scenario}, in {year.currency}", "bold")
    yield _costs(priced)
    if answer.solution and not year.case.closed:
        yield _proof(answer.solution)
    if answer.savings:
        yield from _savings(answer.savings)
    yield from _airlines(priced)
    yield from _tiers(priced)
    yield from _at_risk(answer)
    if with_plan:
        yield from _plan(priced)
    yield from warnings(year.warnings)


def warnings(problems: Sequence[Problem], most: int = MOST_ROWS) -> Iterator[RenderableType]:
    for problem in problems[:most]:
        yield plain(f"Warning: {problem}", "yellow")
    if len(problems) > most:
        yield plain(f"... and {len(problems) - most:,} more warnings; `tco check` lists them all.", "yellow")


def _costs(priced: Priced) -> Table:
    table = _table("Cost", "Amount")
    for label, amount, is_total in (
        ("Gross fares", priced.gross, False),
        ("Share discounts", -priced.share_discount, False),
        ("Airline volume discounts", -priced.airline_discount, False),
        ("Alliance volume discounts", -priced.alliance_discount, False),
        ("Paid to airlines", priced.paid, True),
        ("Managing alliances", priced.alliance_cost, False),
        ("Managing airlines", priced.airline_cost, False),
        ("Travellers' time", priced.time_cost, False),
        ("Agency profit", -priced.agency_profit, False),
        ("Total cost of ownership", priced.tco, True),
    ):
        table.add_row(label, _money(amount), style="bold" if is_total else "")
    return table


def _proof(solution: Solution) -> Text:
    solver = {"gurobi": "Gurobi", "highs": "HiGHS"}[solution.solver]
    room = rounded(solution.tco - solution.bound, 2)
    proof = f"No plan is more than {room:,} cheaper" if room else "No plan is cheaper"
    if solution.status == "time_limit":
        return plain(f"{solver} reached its time limit; this is the best plan so far. {proof}.", "yellow")
    return plain(f"{proof} ({solver}, {solution.solve_seconds:.1f} s).")


def _savings(savings: Savings) -> Iterator[RenderableType]:
    rows = [
        (name.replace("_", " ").capitalize(), _money(cost.cash), _money(cost.soft), _money(cost.total))
        for name in SAVINGS
        if (cost := getattr(savings, name))
    ]
    yield from _capped(("Savings", "Cash", "Time", "Total"), rows)
    share = "" if savings.potential_pct is None else f" The potential is {rounded(savings.potential_pct, 1)}% of it."
    if savings.source == "none":
        yield plain("There is no baseline table and no history, so no saving is claimed.")
    else:
        yield plain(f"The baseline, {_BASELINES[savings.source]}, costs {_money(savings.baseline.total)}.{share}")
    if rounded(savings.solver_margin, 2) and 0 < abs(savings.missed.total) <= savings.solver_margin:
        margin = _money(savings.solver_margin)
        yield plain(f"What was missed is within the solver's margin of {margin}, and may be nothing.", "yellow")


def _at_risk(answer: Answer) -> Iterator[Table]:
    rows = [
        (str(planned.ladder), _percent(planned.discount_pct), _percent(pace.discount_pct), _money(planned.rebate))
        for planned, pace in sorted(answer.at_risk, key=lambda pair: -pair[0].rebate)
    ]
    yield from _capped(("Tier at risk", "Rate planned", "At this pace", "Rebate planned"), rows)


def _airlines(priced: Priced) -> Iterator[Table]:
    rows = [
        (code, f"{bill.flown_tickets:,}", f"{bill.planned_tickets:,}", _money(bill.gross), _money(bill.paid))
        for code, bill in sorted(priced.airlines.items(), key=lambda item: -item[1].paid)
    ]
    yield from _capped(("Airline", "Flown", "To buy", "Gross", "Paid"), rows)


def _tiers(priced: Priced) -> Iterator[Table]:
    reached = sorted((each for each in priced.standings if each.rebate), key=lambda each: -each.rebate)
    rows = [
        (str(each.ladder), _threshold(each), _percent(each.discount_pct), _money(each.rebate), _headroom(each))
        for each in reached
    ]
    yield from _capped(("Tier reached", "From", "Rate", "Rebate", "Headroom"), rows)


def _plan(priced: Priced) -> Iterator[Table]:
    lines = sorted(priced.plan.items(), key=lambda item: (item[0][1], -item[1]))
    rows = [(str(market), airline, f"{tickets:,}") for (airline, market), tickets in lines]
    yield from _capped(("Market", "Airline", "To buy"), rows, most=60)


def _capped(titles: Sequence[str], rows: Sequence[Sequence[str]], most: int = MOST_ROWS) -> Iterator[Table]:
    if rows:
        table = _table(*titles)
        for row in rows[:most]:
            table.add_row(*map(plain, row))
        table.caption = f"... and {len(rows) - most:,} more" if len(rows) > most else None
        yield table


def _table(first: str, *others: str) -> Table:
    """Names wrap, so that a figure is never cut short."""
    table = Table(box=box.SIMPLE_HEAD, caption_justify="left")
    table.add_column(first, overflow="fold")
    for title in others:
        table.add_column(
            title, justify="left" if title == "Airline" else "right", overflow="fold", no_wrap=title != "Airline"
        )
    return table


def _threshold(standing: Standing) -> str:
    threshold = standing.ladder.tiers[standing.tier - 1].threshold
    return _money(threshold) if standing.whole is None else _percent(threshold)


def _headroom(standing: Standing) -> str:
    if standing.headroom is None:
        return ""
    if standing.ladder.counts_tickets:
        return f"{int(standing.headroom):,} ticket{'' if standing.headroom == 1 else 's'}"
    return _money(standing.headroom)


def _money(amount: Fraction) -> str:
    return f"{rounded(amount, 2):,}"


def _percent(value: Fraction) -> str:
    return f"{rounded(value).normalize():f}%"
