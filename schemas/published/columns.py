"""The columns that several published tables have."""

from typing import get_args

from schemas.published.declaration import Column, Columns
from schemas.published.units import COUNT, MONEY, PART_AS_PCT, PERCENT, SIMULATED, TEXT
from tco_model.data import Measure

SCENARIO: Columns = {"scenario": Column(TEXT, "`base`, or a scenario's name")}
AIRLINE: Columns = {"airline": Column(TEXT, "The airline's code")}
MARKET: Columns = {
    "origin": Column(TEXT, "The market's origin, if demand is planned by origin", optional=True),
    "destination": Column(TEXT, "The market's destination"),
    "cabin": Column(TEXT, "The market's cabin, if demand is planned by cabin", optional=True),
    "trip": Column(TEXT, "`return` or `one_way`"),
}
TICKETS: Columns = {
    "flown_tickets": Column(COUNT, "Bought so far this year, net of refunds"),
    "planned_tickets": Column(COUNT, "Still to buy"),
}
BILL: Columns = {
    "gross": Column(MONEY, "The amount flown + the fares of the tickets planned"),
    "share_discount": Column(MONEY, "From share ladders"),
    "airline_discount": Column(MONEY, "From airlines' volume ladders"),
    "net_of_airline_discounts": Column(MONEY, 'What those two leave: "paid" in the paper\'s Table 5'),
    "alliance_discount": Column(MONEY, "From alliances' volume ladders"),
    "paid": Column(MONEY, "After all discounts"),
}
_SOURCE = Column(TEXT, "It is a `setting`, from `history`, or `assumed`")
OUTLOOK: Columns = {
    "expected_tco": Column(SIMULATED, "The mean TCO of the [simulated years](risk.md). They need tickets left to buy"),
    "tco_spread": Column(SIMULATED, "Its standard deviation"),
    "tco_p10": Column(SIMULATED, "One simulated year in ten costs less"),
    "tco_p90": Column(SIMULATED, "One simulated year in ten costs more"),
    "rebate_at_risk": Column(SIMULATED, "What missing the plan's tiers loses, on average over the simulated years"),
    "draws": Column(COUNT, "The number of simulated years"),
    "seed": Column(COUNT, "Their seed"),
    "common_spread_pct": Column(PART_AS_PCT, "The spread of the demand left that all markets share"),
    "common_spread_source": _SOURCE,
    "market_spread_pct": Column(PART_AS_PCT, "Each market's own spread, averaged by the tickets left"),
    "market_spread_source": _SOURCE,
    "compliance_pct": Column(PERCENT, "The bookings that follow the plan, on average"),
    "compliance_spread_pts": Column(PERCENT, "The setting for its spread from year to year"),
}


_MEASURES = ", ".join(f"`{measure}`" for measure in get_args(Measure))
MEASURE = Column(TEXT, f"What the ladder's thresholds are in: one of {_MEASURES}")
