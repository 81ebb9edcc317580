"""The tables of `tco risk`."""

from schemas.published.columns import MEASURE, OUTLOOK, SCENARIO
from schemas.published.declaration import CURRENT, Column, Table
from schemas.published.units import COUNT, FLAG, MONEY, PART_AS_PCT, PERCENT, SIMULATED, TEXT

MARGIN = {"margin_pct": Column(PERCENT, "The margin that the plan was made with")}
CHOICE = {
    "in_force": Column(FLAG, "Whether that is the margin in the settings. Filter on it before you add up"),
    "recommended": Column(FLAG, "Whether it is the margin to use"),
}

RISK = Table(
    "One row per scenario and margin, from `tco risk`: the best plan with that margin, in the same simulated years.",
    SCENARIO | MARGIN,
    CHOICE
    | {
        "tco": Column(MONEY, "The plan's TCO if the year goes as planned"),
        "status": Column(TEXT, "Of its solve: `optimal` (within the gap) or `time_limit`"),
        "extra_cost": Column(SIMULATED, "`expected_tco` less that of the margin in force"),
        "extra_cost_noise": Column(SIMULATED, "Twice its standard error. A smaller difference may be the draws' luck"),
        "input_digest": Column(TEXT, "As in `runs`: equal to a run's if both saw the same input", joined=True),
    }
    | OUTLOOK
    | CURRENT,
)

_ON_PLANNED = "Only on the row of the plan's tier"
RISK_TIERS = Table(
    "One row per scenario, margin and tier of a ladder, from `tco risk`: the chance of reaching it.",
    SCENARIO
    | MARGIN
    | {
        "ladder": Column(TEXT, "The ladder's label, as in `tiers`"),
        "level": Column(TEXT, "`share`, `airline` or `alliance`"),
        "tier": Column(COUNT, "The tier's number, from 1"),
    },
    CHOICE
    | {
        "airline": Column(TEXT, "Whose ladder it is, if an airline's", optional=True),
        "alliance": Column(TEXT, "Whose ladder it is, if an alliance's or joint venture's", optional=True),
        "measure": MEASURE,
        "threshold": Column(MONEY, "Where the tier starts"),
        "discount_pct": Column(PERCENT, "Its rate"),
        "planned": Column(FLAG, "Whether it is the plan's tier"),
        "chance_pct": Column(PART_AS_PCT, "Of the simulated years, those that reach this tier or a higher one"),
        "rebate_planned": Column(MONEY, f"The rebate if the year goes as planned. {_ON_PLANNED}", optional=True),
        "mean_rebate": Column(
            SIMULATED, f"The ladder's mean rebate in the simulated years. {_ON_PLANNED}", optional=True
        ),
        "rebate_at_risk": Column(SIMULATED, f"What missing the tier loses, on average. {_ON_PLANNED}", optional=True),
    }
    | CURRENT,
)

TABLES = {"risk": RISK, "risk_tiers": RISK_TIERS}
