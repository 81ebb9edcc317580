"""The rows of the result tables. This is the one place where exact figures are rounded."""

from collections.abc import Iterator
from fractions import Fraction

from schemas.published import OUTLOOK, POLICIES, SAVINGS
from schemas.rows import Row
from tco_model import Market, Scope, price
from tco_model.analysis import Savings
from tco_model.data import ZERO, rounded
from tco_model.pricing import Attainment, Bill, share_pct
from tco_model.rules import margin_of
from warehouse.cases import Year
from warehouse.publish.answers import Answer
from warehouse.publish.outlook import as_pct, outlook_columns, simulated

_BILL = ("gross", "share_discount", "airline_discount", "net_of_airline_discounts", "alliance_discount", "paid")
_TICKETS = ("flown_tickets", "planned_tickets")
_SOFT_COSTS = ("alliance_cost", "airline_cost", "time_cost", "agency_profit")


def result_tables(answer: Answer) -> dict[str, list[Row]]:
    """What holds for the year as a whole comes from its base case alone."""
    tables = {
        "tco": [tco_row(answer)],
        "plan": _plan(answer),
        "airlines": _airlines(answer),
        "alliances": _alliances(answer),
        "tiers": _tiers(answer),
        "demand": [market_columns(row.market) | {"tickets": row.tickets} for row in answer.year.case.demand],
    }
    scenario: Row = {"scenario": answer.year.scenario}
    rows = {name: [scenario | _rounded(row) for row in its] for name, its in tables.items()}
    if answer.savings:
        rows["savings"] = [_rounded(_savings(answer.savings))]
        rows["actuals"] = [_rounded(row) for row in _actuals(answer.year)]
        rows["quality"] = quality_rows(answer.year)
    return rows


def tco_row(answer: Answer) -> Row:
    priced, solution = answer.priced, answer.solution
    money = (name for name in (*_BILL, *_SOFT_COSTS, "tco") if name != "net_of_airline_discounts")
    row: Row = {"scenario": answer.year.scenario} | {name: getattr(priced, name) for name in money}
    row |= {name: getattr(solution, name, None) for name in ("bound", "status", "solver")}
    row["airlines_used"] = len(priced.airlines)
    row["airlines_planned"] = sum(bill.planned_tickets > 0 for bill in priced.airlines.values())
    row["markets_changed"] = answer.markets_changed
    row |= {name: getattr(priced, name) for name in (*_TICKETS, "co2_tonnes", "co2_cost")}
    outlook = answer.outlook
    row |= outlook_columns(outlook, answer.year.risk, answer.spread) if outlook else dict.fromkeys(OUTLOOK)
    return _rounded(row | {"rebate_not_counted": margin_of(answer.year.case).not_counted(*priced.standings)})


def quality_rows(year: Year) -> list[Row]:
    return [
        {"file": each.file or None, "row": each.row, "kind": each.kind, "message": each.text} for each in year.warnings
    ]


def market_columns(market: Market | Scope | None) -> Row:
    return {column: getattr(market, column, None) or None for column in ("origin", "destination", "cabin", "trip")}


def _plan(answer: Answer) -> Iterator[Row]:
    case = answer.year.case
    regions = {row.market: row.region for row in case.described}
    for (airline, market), bill in answer.priced.lines.items():
        tickets, fare = bill.flown_tickets + bill.planned_tickets, case.fare_of.get((airline, market))
        row: Row = {
            "airline": airline,
            "region": regions.get(market) or None,
            "share_pct": share_pct(tickets, answer.priced.market_tickets[market]),
            "flown_amount": bill.gross - (bill.planned_tickets * fare.price if fare else 0),
            "co2_tonnes": tickets * case.co2_kg((airline, market)) / 1000 if market in case.mean_co2_kg else None,
            "price_source": fare and ("estimate" if fare.estimated else "table"),
        }
        yield row | market_columns(market) | _bill(bill)


def _airlines(answer: Answer) -> Iterator[Row]:
    case, bills = answer.year.case, answer.priced.airlines
    for code in {row.airline for row in case.airlines} | bills.keys():
        airline = case.airline(code)
        row: Row = {"airline": code, "name": airline.name or None, "alliance": airline.alliance or None}
        yield row | _bill(bills.get(code)) | {"airline_cost": answer.priced.airline_costs.get(code, ZERO)}


def _alliances(answer: Answer) -> Iterator[Row]:
    case, priced = answer.year.case, answer.priced
    for code in {row.alliance for rows in (case.alliances, case.airlines) for row in rows} - {""}:
        yield _bill(priced.alliances.get(code)) | {
            "alliance": code,
            "alliance_cost": priced.alliance_costs.get(code, ZERO),
        }


def _tiers(answer: Answer) -> Iterator[Row]:
    """ "So far" is the price of the flown tickets alone, as if the year ended today."""
    margin, at_risk = margin_of(answer.year.case), {planned.ladder for planned, _ in answer.at_risk}
    accrued = price(answer.year.case, {}).standings
    for so_far, year, pace in zip(accrued, answer.priced.standings, answer.at_pace, strict=True):
        ladder, odds = year.ladder, answer.outlook and answer.outlook.odds[year.ladder]
        has_next = year.tier < len(ladder.tiers)
        yield market_columns(ladder.scope) | {
            "airline": ladder.airline or None,
            "alliance": ladder.alliance or None,
            "ladder": str(ladder),
            "level": ladder.level.name.lower(),
            "measure": ladder.measure,
            "applies_to": ladder.applies_to,
            "unit": "tickets" if ladder.counts_tickets else answer.year.currency,
            "volume_flown": so_far.volume,
            "volume_planned": year.volume - so_far.volume,
            "volume": year.volume,
            "share_pct": None if year.whole is None else share_pct(year.volume, year.whole),
            "tier_so_far": so_far.tier,
            "tier": year.tier,
            "threshold": _threshold(year, year.tier),
            "discount_pct": year.discount_pct,
            "rebate_accrued": so_far.rebate,
            "rebate_expected": year.rebate,
            "headroom": year.headroom,
            "next_threshold": _threshold(year, year.tier + 1),
            "to_next_tier": year.to_next_tier,
            "volume_at_pace": pace and pace.volume,
            "tier_at_pace": pace and pace.tier,
            "rebate_at_pace": pace and pace.rebate,
            "at_risk": ladder in at_risk,
            "ladder_name": ladder.name or None,
            "region": ladder.region or None,
            "market_group": ladder.market_group or None,
            "fair_share_pct": year.fair_share_pct,
            "incremental": ladder.incremental,
            "bonus_amount": sum((tier.bonus for tier in ladder.tiers[: year.tier]), ZERO),
            "cap_amount": ladder.cap,
            "rebate_not_counted": margin.not_counted(year),
            "chance_pct": as_pct(odds.chances[year.tier]) if odds and year.tier else None,
            "next_chance_pct": as_pct(odds.chances[year.tier + 1]) if odds and has_next else None,
            "rebate_at_risk": odds and simulated(odds.rebate_at_risk),
        }


def _savings(savings: Savings) -> Row:
    row: Row = {"baseline_source": savings.source} | {name: getattr(savings, name).total for name in POLICIES}
    for name in SAVINGS:
        saving = getattr(savings, name)
        row |= {name: saving.total, f"{name}_cash": saving.cash, f"{name}_soft": saving.soft}
    return row | {"potential_pct": savings.potential_pct, "solver_margin": savings.solver_margin}


def _actuals(year: Year) -> Iterator[Row]:
    for month, bought in year.bought.items():
        for each in bought:
            row: Row = {"month": month, "airline": each.airline, "tickets": each.tickets, "amount": each.amount}
            yield row | market_columns(each.market)


def _threshold(attainment: Attainment, tier: int) -> Fraction | None:
    tiers = attainment.ladder.tiers
    return tiers[tier - 1].threshold if 1 <= tier <= len(tiers) else None


def _bill(bill: Bill | None) -> Row:
    return {name: getattr(bill, name, 0) for name in _TICKETS} | {name: getattr(bill, name, ZERO) for name in _BILL}


def _rounded(row: Row) -> Row:
    return {name: rounded(value) if isinstance(value, Fraction) else value for name, value in row.items()}
