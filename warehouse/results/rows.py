"""The rows of the result tables. This is the one place where exact figures are rounded."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from tco_model import Market, Priced, Scope, Solution, price
from tco_model.exact import ZERO, rounded
from tco_model.priced import Bill, Standing
from tco_model.pricing import share_pct
from warehouse.store.years import Year

Row = dict[str, object]

_BILL = ("gross", "share_discount", "airline_discount", "net_of_airline_discounts", "alliance_discount", "paid")
_TICKETS = ("flown_tickets", "planned_tickets")
_SOFT_COSTS = ("alliance_cost", "airline_cost", "time_cost", "agency_profit")


@dataclass(frozen=True)
class Answer:
    """A year and the price of a plan for it. Only a plan from the solver has a `solution`."""

    year: Year
    priced: Priced
    solution: Solution | None = None


def result_tables(answer: Answer) -> dict[str, list[Row]]:
    tables = {
        "tco": [tco_row(answer)],
        "plan": _plan(answer),
        "airlines": _airlines(answer),
        "alliances": _alliances(answer),
        "tiers": _tiers(answer),
    }
    scenario: Row = {"scenario": answer.year.scenario}
    rows = {name: [scenario | _rounded(row) for row in its] for name, its in tables.items()}
    return rows | {"quality": quality_rows(answer.year)}


def tco_row(answer: Answer) -> Row:
    priced, solution = answer.priced, answer.solution
    money = (name for name in (*_BILL, *_SOFT_COSTS, "tco") if name != "net_of_airline_discounts")
    row: Row = {"scenario": answer.year.scenario} | {name: getattr(priced, name) for name in money}
    row |= {name: getattr(solution, name, None) for name in ("bound", "status", "solver")}
    row["airlines_used"] = len(priced.airlines)
    row["airlines_planned"] = sum(bill.planned_tickets > 0 for bill in priced.airlines.values())
    row["markets_changed"] = 0 if solution and answer.year.scenario == "base" else None
    return _rounded(row | {name: getattr(priced, name) for name in _TICKETS})


def quality_rows(year: Year) -> list[Row]:
    return [
        {"file": each.file or None, "row": each.row, "kind": each.kind, "message": each.text} for each in year.warnings
    ]


def market_columns(market: Market | Scope | None) -> Row:
    return {column: getattr(market, column, None) or None for column in ("origin", "destination", "cabin", "trip")}


def _plan(answer: Answer) -> Iterator[Row]:
    regions = {row.market: row.region for row in answer.year.case.demand}
    for (airline, market), bill in answer.priced.lines.items():
        share = share_pct(bill.flown_tickets + bill.planned_tickets, answer.priced.market_tickets[market])
        row: Row = {"airline": airline, "region": regions.get(market) or None, "share_pct": share}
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
    for so_far, year in zip(price(answer.year.case, {}).standings, answer.priced.standings, strict=True):
        ladder = year.ladder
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
        }


def _threshold(standing: Standing, tier: int) -> Fraction | None:
    tiers = standing.ladder.tiers
    return tiers[tier - 1].threshold if 1 <= tier <= len(tiers) else None


def _bill(bill: Bill | None) -> Row:
    return {name: getattr(bill, name, 0) for name in _TICKETS} | {name: getattr(bill, name, ZERO) for name in _BILL}


def _rounded(row: Row) -> Row:
    return {name: rounded(value) if isinstance(value, Fraction) else value for name, value in row.items()}
