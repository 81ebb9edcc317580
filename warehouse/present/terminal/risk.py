"""Simulated years in the terminal. Their figures are estimates, so they show no cents."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from rich.console import RenderableType

from schemas.rows import Row
from schemas.words import percent, threshold
from tco_model import Priced
from tco_model.analysis.risk import Odds, Outlook, Trials
from tco_model.data import as_pct, rounded
from tco_model.pricing import Attainment
from warehouse.present.risk_words import advice, assumptions, chance
from warehouse.present.terminal.printing import MOST_ROWS, capped, plain
from warehouse.publish import outlook_cells

CHANCE_WORTH_TELLING, LOSS_WORTH_TELLING = 0.01, 0.0005


def outlook_lines(priced: Priced, outlook: Outlook) -> Iterator[RenderableType]:
    """For an answer's detail."""
    row = outlook_cells(outlook)
    yield plain(assumptions(row))
    mean, low, high, lost = (_whole(row[name]) for name in ("expected_tco", "tco_p10", "tco_p90", "rebate_at_risk"))
    yield plain(f"They cost {mean} on average, and eight in ten between {low} and {high}.")
    if outlook.rebate_at_risk > LOSS_WORTH_TELLING * abs(outlook.expected_tco):
        yield plain(f"Missed tiers lose {lost} on average. `tco risk` tells whether a margin would pay.")
    yield from _chances("Chance of each tier", priced, outlook)


def margins_compared(trials: Trials, rows: Sequence[Row], *, every_tier: bool) -> Iterator[RenderableType]:
    yield plain(assumptions(rows[0]))
    costs = [
        (
            percent(trial.margin_pct) + " now" * row["in_force"] + " best" * row["recommended"],
            *(_whole(row[name]) for name in ("tco", "expected_tco", "tco_p10", "tco_p90", "rebate_at_risk")),
        )
        for trial, row in zip(trials.each, rows, strict=True)
    ]
    titles = "Margin", "On paper", "Expected", "1 in 10\nbelow", "1 in 10\nabove", "Rebate\nat risk"
    yield from capped(titles, costs, most=len(costs))
    yield plain(advice(rows, _whole), "bold")
    if rows[0]["compliance_pct"] == 100:
        yield plain("If some travellers book as they like, say how many follow the plan with --compliance-pct.")
    if cut_short := [percent(each.margin_pct) for each in trials.each if each.solution.status == "time_limit"]:
        yield plain(f"The time limit ended the search for the plan at {', '.join(cut_short)}.", "yellow")
    for trial in trials.each:
        if trial is trials.in_force or trial is trials.recommended:
            title = f"Tiers with a margin of {percent(trial.margin_pct)}"
            yield from _chances(title, trial.solution.priced, trial.outlook, every_tier=every_tier)


def _chances(title: str, priced: Priced, outlook: Outlook, *, every_tier: bool = False) -> Iterator[RenderableType]:
    """The ladders with most at risk come first."""
    rows, odds = [], outlook.odds
    for attainment in sorted(priced.standings, key=lambda each: (-odds[each.ladder].rebate_at_risk, -each.rebate)):
        ladder, its = attainment.ladder, odds[attainment.ladder]
        for tier in range(len(ladder.tiers), 0, -1):
            if every_tier or _is_in_play(attainment, its, tier):
                other = "not planned" if tier > attainment.tier else ""
                at_risk = _whole(its.rebate_at_risk) if tier == attainment.tier else other
                rows.append((str(ladder), threshold(ladder, tier), chance(as_pct(its.chances[tier])), at_risk))
    yield from capped((title, "From", "Chance", "Rebate at risk"), rows, len(rows) if every_tier else MOST_ROWS)


def _is_in_play(attainment: Attainment, odds: Odds, tier: int) -> bool:
    """The plan's tier if it can be lost, and any other that is in doubt."""
    if tier == attainment.tier:
        return tier > attainment.ladder.lowest_tier and attainment.rebate > 0
    return CHANCE_WORTH_TELLING <= odds.chances[tier] <= 1 - CHANCE_WORTH_TELLING


def _whole(amount: Decimal | float) -> str:
    return f"{rounded(Fraction(amount), 0):,}"
