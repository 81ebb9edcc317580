"""The rows of `risk` and `risk_tiers`."""

from collections.abc import Iterator

from schemas.published import PUBLISHED
from schemas.rows import Row
from tco_model.analysis.risk import Trial, Trials
from warehouse.publish.rows import outlook_cells


def risk_tables(scenario: str, trials: Trials) -> dict[str, list[Row]]:
    tables: dict[str, list[Row]] = {"risk": [], "risk_tiers": []}
    for trial in trials.each:
        key: Row = {"scenario": scenario, "margin_pct": trial.margin_pct}
        key |= {"in_force": trial is trials.in_force, "recommended": trial is trials.recommended}
        extra, noise = trial.extra_over(trials.in_force)
        costs = PUBLISHED["risk"].row(trial.solution, extra_cost=extra, extra_cost_noise=noise, **key)
        tables["risk"].append(costs | outlook_cells(trial.outlook))
        tables["risk_tiers"] += _tiers(trial, key)
    return tables


def _tiers(trial: Trial, key: Row) -> Iterator[Row]:
    for attainment in trial.solution.priced.standings:
        ladder, odds = attainment.ladder, trial.outlook.odds[attainment.ladder]
        for number, tier in enumerate(ladder.tiers, 1):
            planned = number == attainment.tier
            yield PUBLISHED["risk_tiers"].row(
                tier,
                ladder,
                odds if planned else None,
                ladder=ladder,
                level=ladder.level.name.lower(),
                tier=number,
                planned=planned,
                chance_pct=odds.chances[number],
                rebate_planned=attainment.rebate if planned else None,
                **key,
            )
