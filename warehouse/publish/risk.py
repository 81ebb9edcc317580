"""The rows of `risk` and `risk_tiers`."""

from collections.abc import Iterator

from schemas.rows import Row
from tco_model.analysis.risk import Trial, Trials
from tco_model.data import rounded
from tco_model.demand import RiskOptions, Spread
from warehouse.publish.outlook import as_pct, outlook_columns, simulated


def risk_tables(scenario: str, options: RiskOptions, spread: Spread, trials: Trials) -> dict[str, list[Row]]:
    tables: dict[str, list[Row]] = {"risk": [], "risk_tiers": []}
    for trial in trials.each:
        key: Row = {
            "scenario": scenario,
            "margin_pct": rounded(trial.margin_pct),
            "in_force": trial is trials.in_force,
            "recommended": trial is trials.recommended,
        }
        extra, noise = trial.extra_over(trials.in_force)
        costs: Row = {
            "tco": rounded(trial.solution.tco),
            "status": trial.solution.status,
            "extra_cost": simulated(extra),
            "extra_cost_noise": simulated(noise),
        }
        tables["risk"].append(key | costs | outlook_columns(trial.outlook, options, spread))
        tables["risk_tiers"] += [key | row for row in _tiers(trial)]
    return tables


def _tiers(trial: Trial) -> Iterator[Row]:
    for attainment in trial.solution.priced.standings:
        ladder, odds = attainment.ladder, trial.outlook.odds[attainment.ladder]
        for number, tier in enumerate(ladder.tiers, 1):
            planned = number == attainment.tier
            yield {
                "ladder": str(ladder),
                "level": ladder.level.name.lower(),
                "tier": number,
                "airline": ladder.airline or None,
                "alliance": ladder.alliance or None,
                "measure": ladder.measure,
                "threshold": rounded(tier.threshold),
                "discount_pct": rounded(tier.discount_pct),
                "planned": planned,
                "chance_pct": as_pct(odds.chances[number]),
                "rebate_planned": rounded(attainment.rebate) if planned else None,
                "mean_rebate": simulated(odds.mean_rebate) if planned else None,
                "rebate_at_risk": simulated(odds.rebate_at_risk) if planned else None,
            }
