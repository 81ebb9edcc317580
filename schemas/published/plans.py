"""The tables that describe a plan and its price, for each scenario."""

from schemas.published.columns import AIRLINE, BILL, MARKET, MEASURE, OUTLOOK, SCENARIO, TICKETS
from schemas.published.declaration import CURRENT, Column, Table, optional
from schemas.published.units import COUNT, FLAG, MONEY, PART_AS_PCT, PERCENT, TEXT

CO2 = Column(MONEY, "Of the tickets flown and planned. Empty where no fare has a `co2_kg`", optional=True)
NOT_COUNTED = Column(MONEY, "The part of the rebate that is earned too narrowly for `margin_pct`")

TCO = Table(
    "One row per scenario: the year's total cost of ownership and its parts.",
    SCENARIO,
    {name: column for name, column in BILL.items() if name != "net_of_airline_discounts"}
    | {
        "alliance_cost": Column(MONEY, "Managers' time on alliances"),
        "airline_cost": Column(MONEY, "Managers' time on airlines"),
        "time_cost": Column(MONEY, "Travellers' time"),
        "agency_profit": Column(MONEY, "The agency's income, less its expenses and fee"),
        "tco": Column(MONEY, "`paid` + the three costs + `co2_cost` − `agency_profit`"),
        "bound": Column(MONEY, "No plan costs less, [with a margin](model.md#the-margin) on the rebates counted on"),
        "status": Column(TEXT, "`optimal` (within the gap) or `time_limit`"),
        "solver": Column(TEXT, "`gurobi` or `highs`"),
        "airlines_used": Column(COUNT, "Airlines with tickets or spend in the year"),
        "airlines_planned": Column(COUNT, "Airlines with tickets still to buy"),
        "markets_changed": Column(COUNT, "Markets whose airlines differ from the base case's"),
    }
    | TICKETS
    | CURRENT
    | {
        "co2_tonnes": CO2,
        "co2_cost": Column(MONEY, "Those tonnes at `co2_price`"),
        "rebate_not_counted": NOT_COUNTED,
    }
    | optional(OUTLOOK),
)

PLAN = Table(
    "One row per scenario, airline and market with tickets or spend: the paper's Table 4.",
    SCENARIO | AIRLINE | MARKET,
    {"region": Column(TEXT, "The market's region", optional=True)}
    | TICKETS
    | {"share_pct": Column(PERCENT, "The airline's share of the market's tickets over the year")}
    | BILL
    | CURRENT
    | {
        "co2_tonnes": CO2,
        "price_source": Column(TEXT, "The fare is from the `table` or an `estimate`. Empty if none", optional=True),
    },
    order=["scenario", *MARKET, "airline"],
)

AIRLINES = Table(
    "One row per scenario and airline, used or not: the paper's Table 5.",
    SCENARIO | AIRLINE,
    {"name": Column(TEXT, "The airline's name", optional=True), "alliance": Column(TEXT, "Its alliance", optional=True)}
    | TICKETS
    | BILL
    | {"airline_cost": Column(MONEY, "Managers' time on this airline")}
    | CURRENT,
)

ALLIANCES = Table(
    "One row per scenario and alliance, used or not: the paper's Table 6.",
    SCENARIO | {"alliance": Column(TEXT, "The alliance's code")},
    TICKETS | BILL | {"alliance_cost": Column(MONEY, "Managers' time on this alliance")} | CURRENT,
)

_HOLDERS = {"airline": "airline", "alliance": "alliance's or joint venture"}
TIERS = Table(
    "One row per scenario and ladder: the tier reached so far, and by the end of the year.",
    SCENARIO
    | {name: Column(TEXT, f"Whose ladder it is, if an {holder}'s", optional=True) for name, holder in _HOLDERS.items()}
    | {name: Column(TEXT, f"The {name} that the ladder covers. Empty for any", optional=True) for name in MARKET}
    | {"ladder": Column(TEXT, 'A label, like "KL share of AUS"')},
    {
        "level": Column(TEXT, "`share`, `airline` or `alliance`"),
        "measure": MEASURE,
        "applies_to": Column(TEXT, "The rate is on the `total` or the `non_route_deal` spend"),
        "unit": Column(TEXT, "Of the volumes, `headroom` and `to_next_tier`: `tickets`, or the currency"),
        "volume_flown": Column(MONEY, "The volume so far"),
        "volume_planned": Column(MONEY, "The volume still to come"),
        "volume": Column(MONEY, "The volume over the year"),
        "share_pct": Column(PERCENT, "The year's volume as a share, where the thresholds are shares", optional=True),
        "tier_so_far": Column(COUNT, "The tier if the year ended today. Tier 0 is none"),
        "tier": Column(COUNT, "The tier at the end of the year, under the plan"),
        "threshold": Column(MONEY, "Where that tier starts", optional=True),
        "discount_pct": Column(PERCENT, "That tier's rate"),
        "rebate_accrued": Column(MONEY, "The rebate if the year ended today"),
        "rebate_expected": Column(MONEY, "The rebate at the end of the year, under the plan"),
        "headroom": Column(
            MONEY, "The volume that could go to other airlines before the tier is lost, at one total", optional=True
        ),
        "next_threshold": Column(MONEY, "Where the next tier starts", optional=True),
        "to_next_tier": Column(MONEY, "The volume that is missing for it", optional=True),
        "volume_at_pace": Column(
            MONEY, "The year's volume if buying [goes on as it has](savings.md#tiers-at-risk)", optional=True
        ),
        "tier_at_pace": Column(COUNT, "The tier at that pace. Empty before any ticket", optional=True),
        "rebate_at_pace": Column(MONEY, "The rebate at that pace", optional=True),
        "at_risk": Column(FLAG, "Whether the tier at that pace is below the plan's"),
    }
    | CURRENT
    | {
        "ladder_name": Column(TEXT, "The ladder's own name", optional=True),
        "region": Column(TEXT, "The region that it covers. Empty for any", optional=True),
        "market_group": Column(TEXT, "The group of markets that it covers. Empty for any", optional=True),
        "fair_share_pct": Column(PERCENT, "The share that thresholds in points lie above", optional=True),
        "incremental": Column(FLAG, "Whether each rate is earned only within its own band"),
        "bonus_amount": Column(MONEY, "The bonuses of the tiers reached under the plan, before any cap"),
        "cap_amount": Column(MONEY, "The most that the ladder pays", optional=True),
        "rebate_not_counted": NOT_COUNTED,
        "chance_pct": Column(
            PART_AS_PCT, "The [simulated years](risk.md) that reach the plan's tier. Empty if none", optional=True
        ),
        "next_chance_pct": Column(PART_AS_PCT, "Those that reach the next tier", optional=True),
        "rebate_at_risk": OUTLOOK["rebate_at_risk"]._replace(optional=True),
    },
    order=["scenario", "ladder", "level"],
)

TABLES = {"tco": TCO, "plan": PLAN, "airlines": AIRLINES, "alliances": ALLIANCES, "tiers": TIERS}
