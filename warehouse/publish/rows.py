"""An answer's rows. A cell that is not named here is the attribute of its column's name, of one of the sources."""

from collections.abc import Iterator

from schemas.published import MARKET, OUTLOOK, POLICIES, PUBLISHED, SAVINGS, row_of
from schemas.rows import Row
from tco_model import price
from tco_model.analysis import Savings
from tco_model.analysis.risk import Outlook
from tco_model.data import ZERO, rounded
from tco_model.pricing import Bill, share_pct
from tco_model.rules import margin_of
from warehouse.cases import Year
from warehouse.publish.answers import Answer

_NOTHING = Bill(
    flown_tickets=0, planned_tickets=0, gross=ZERO, share_discount=ZERO, airline_discount=ZERO, alliance_discount=ZERO
)


def result_tables(answer: Answer) -> dict[str, list[Row]]:
    """What holds for the year as a whole comes from its base case alone."""
    year = answer.year
    about = {"scenario": year.scenario}
    tables = {
        "tco": [tco_row(answer)],
        "plan": list(_plan(answer)),
        "airlines": list(_airlines(answer)),
        "alliances": list(_alliances(answer)),
        "tiers": list(_tiers(answer)),
        "demand": [about | row_of(MARKET, row.market) | {"tickets": row.tickets} for row in year.case.demand],
    }
    if answer.savings:
        bought = ((month, each) for month, its in year.bought.items() for each in its)
        tables["actuals"] = [PUBLISHED["actuals"].row(each, each.market, month=month) for month, each in bought]
        tables |= {"savings": [_savings(answer.savings)], "quality": quality_rows(year)}
    return tables


def tco_row(answer: Answer) -> Row:
    priced = answer.priced
    return PUBLISHED["tco"].row(
        priced,
        answer.solution,
        scenario=answer.year.scenario,
        airlines_used=len(priced.airlines),
        airlines_planned=sum(bill.planned_tickets > 0 for bill in priced.airlines.values()),
        markets_changed=answer.markets_changed,
        rebate_not_counted=margin_of(answer.year.case).not_counted(*priced.standings),
    ) | (outlook_cells(answer.outlook) if answer.outlook else {})


def outlook_cells(outlook: Outlook) -> Row:
    return row_of(
        OUTLOOK,
        outlook,
        outlook.options,
        tco_spread=outlook.tco.std(ddof=1),
        tco_p10=outlook.percentile(10),
        tco_p90=outlook.percentile(90),
        draws=len(outlook.tco),
        common_spread_pct=outlook.spread.common,
        common_spread_source=outlook.spread.common_source,
        market_spread_pct=outlook.spread.typical_market,
        market_spread_source=outlook.spread.market_source,
    )


def quality_rows(year: Year) -> list[Row]:
    """The table has no column for the input's, so a message that is about a whole column starts with it."""
    messages = (
        f'"{each.column}" {each.text}' if each.column and each.value is None else each.text for each in year.warnings
    )
    return [PUBLISHED["quality"].row(each, message=text) for each, text in zip(year.warnings, messages, strict=True)]


def _plan(answer: Answer) -> Iterator[Row]:
    case = answer.year.case
    regions = {row.market: row.region for row in case.described}
    for (airline, market), bill in answer.priced.lines.items():
        tickets, fare = bill.flown_tickets + bill.planned_tickets, case.fare_of.get((airline, market))
        for_the_audits = {"flown_amount": rounded(bill.gross - (bill.planned_tickets * fare.price if fare else 0))}
        yield for_the_audits | PUBLISHED["plan"].row(
            bill,
            market,
            scenario=answer.year.scenario,
            airline=airline,
            region=regions.get(market),
            share_pct=share_pct(tickets, answer.priced.market_tickets[market]),
            co2_tonnes=tickets * case.co2_kg((airline, market)) / 1000 if market in case.mean_co2_kg else None,
            price_source=fare and ("estimate" if fare.estimated else "table"),
        )


def _airlines(answer: Answer) -> Iterator[Row]:
    year, priced = answer.year, answer.priced
    for code in {row.airline for row in year.case.airlines} | priced.airlines.keys():
        bill, cost = priced.airlines.get(code, _NOTHING), priced.airline_costs.get(code, ZERO)
        yield PUBLISHED["airlines"].row(bill, year.case.airline(code), scenario=year.scenario, airline_cost=cost)


def _alliances(answer: Answer) -> Iterator[Row]:
    year, priced = answer.year, answer.priced
    for code in {row.alliance for rows in (year.case.alliances, year.case.airlines) for row in rows} - {""}:
        bill, cost = priced.alliances.get(code, _NOTHING), priced.alliance_costs.get(code, ZERO)
        yield PUBLISHED["alliances"].row(bill, scenario=year.scenario, alliance=code, alliance_cost=cost)


def _tiers(answer: Answer) -> Iterator[Row]:
    """What is earned so far is the price of the flown tickets alone, as if the year ended today."""
    margin, at_risk = margin_of(answer.year.case), {planned.ladder for planned, _ in answer.at_risk}
    for so_far, year in zip(price(answer.year.case, {}).standings, answer.priced.standings, strict=True):
        ladder = year.ladder
        pace, odds = answer.at_pace.get(ladder), answer.outlook and answer.outlook.odds[ladder]
        thresholds = {number: tier.threshold for number, tier in enumerate(ladder.tiers, 1)}
        yield PUBLISHED["tiers"].row(
            year,
            ladder,
            ladder.scope,
            odds,
            scenario=answer.year.scenario,
            level=ladder.level.name.lower(),
            unit="tickets" if ladder.counts_tickets else answer.year.currency,
            volume_flown=so_far.volume,
            volume_planned=year.volume - so_far.volume,
            share_pct=None if year.whole is None else share_pct(year.volume, year.whole),
            tier_so_far=so_far.tier,
            threshold=thresholds.get(year.tier),
            rebate_accrued=so_far.rebate,
            rebate_expected=year.rebate,
            next_threshold=thresholds.get(year.tier + 1),
            volume_at_pace=pace and pace.volume,
            tier_at_pace=pace and pace.tier,
            rebate_at_pace=pace and pace.rebate,
            at_risk=ladder in at_risk,
            ladder_name=ladder.name,
            bonus_amount=sum(tier.bonus for tier in ladder.tiers[: year.tier]),
            cap_amount=ladder.cap,
            rebate_not_counted=margin.not_counted(year),
            chance_pct=odds.chances[year.tier] if odds and year.tier else None,
            next_chance_pct=odds.chances[year.tier + 1] if odds and year.tier + 1 in thresholds else None,
        )


def _savings(savings: Savings) -> Row:
    cells = {name: getattr(savings, name).total for name in (*POLICIES, *SAVINGS)}
    cells |= {f"{name}_{part}": getattr(getattr(savings, name), part) for name in SAVINGS for part in ("cash", "soft")}
    return PUBLISHED["savings"].row(savings, baseline_source=savings.source, **cells)
