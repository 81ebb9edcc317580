"""The exact pricer. It reads like the contracts, works in fractions, and has the last word on every figure."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from fractions import Fraction
from typing import NamedTuple

from tco_model.case import Case, Key, Plan
from tco_model.exact import ZERO
from tco_model.ladder import Ladder, Level
from tco_model.market import Market
from tco_model.priced import Bill, Priced, Standing


class Purchase(NamedTuple):
    """A year's tickets with one airline in one market, which need not be whole, and their gross."""

    tickets: Fraction
    gross: Fraction


@dataclass
class _Line:
    """One airline in one market, while its discounts come off."""

    tickets: Fraction | int
    route_deal: bool
    minutes: Fraction
    gross: Fraction
    spend: Fraction
    discounts: list[Fraction]
    flown_tickets: int = 0
    planned_tickets: int = 0


def price(case: Case, plan: Plan) -> Priced:
    """Price the flown and the planned tickets together, over the whole contract year."""
    keys = sorted(case.flown_of.keys() | {key for key, tickets in plan.items() if tickets})
    return _price_lines(case, {key: _gross_line(case, key, plan.get(key, 0)) for key in keys})


def price_purchases(case: Case, purchases: Mapping[Key, Purchase]) -> Priced:
    """Price an imagined year under the case's contracts. Its tickets count as neither flown nor planned."""
    return _price_lines(case, {key: _line(case, key, *each) for key, each in sorted(purchases.items()) if any(each)})


def _price_lines(case: Case, lines: dict[Key, _Line]) -> Priced:
    turnover = _total(line.gross for line in lines.values())
    market_tickets: dict[Market, Fraction | int] = defaultdict(int)
    by_airline: dict[str, list[_Line]] = defaultdict(list)
    by_alliance: dict[str, list[_Line]] = defaultdict(list)
    for (airline, market), line in lines.items():
        market_tickets[market] += line.tickets
        by_airline[airline].append(line)
    for airline, its_lines in by_airline.items():
        if alliance := case.airline(airline).alliance:
            by_alliance[alliance] += its_lines

    standings = []
    for ladder in sorted(case.ladders, key=lambda ladder: (ladder.level, ladder.party, ladder.scope or ())):
        if ladder.level is Level.SHARE:
            markets = case.markets_of(ladder)
            covered = [lines[key] for market in markets if (key := (ladder.airline, market)) in lines]
            whole = Fraction(sum(market_tickets.get(market, 0) for market in markets))
        else:
            covered = (by_alliance if ladder.alliance else by_airline).get(ladder.party, [])
            whole = turnover
        standings.append(_take_discount(ladder, covered, whole))

    airlines = {airline: _bill(its_lines) for airline, its_lines in by_airline.items()}
    costs = case.costs
    return Priced(
        **asdict(_bill(list(lines.values()))),
        alliance_costs={code: costs.manager_wage * case.alliance(code).manager_hours for code in by_alliance},
        airline_costs={code: costs.manager_wage * case.airline(code).manager_hours for code in by_airline},
        time_cost=costs.traveller_wage / 60 * _total(line.tickets * line.minutes for line in lines.values()),
        agency_profit=_agency_profit(case, airlines),
        lines={key: _bill([line]) for key, line in lines.items()},
        airlines=airlines,
        alliances={alliance: _bill(its_lines) for alliance, its_lines in by_alliance.items()},
        standings=tuple(standings),
        market_tickets=market_tickets,
    )


def _gross_line(case: Case, key: Key, planned: int) -> _Line:
    """The amount flown + fare × tickets planned."""
    fare, flown = case.fare_of.get(key), case.flown_of.get(key)
    if planned < 0 or planned != int(planned):
        raise ValueError(f"{key[0]} in {key[1]}: a plan holds whole tickets, 0 or more, not {planned}")
    if planned and not fare:
        raise ValueError(f"{key[0]} has no fare in {key[1]}")
    gross = (flown.amount if flown else ZERO) + (fare.price * int(planned) if fare else ZERO)
    flown_tickets = flown.tickets if flown else 0
    line = _line(case, key, flown_tickets + int(planned), gross)
    line.flown_tickets, line.planned_tickets = flown_tickets, int(planned)
    return line


def _line(case: Case, key: Key, tickets: Fraction | int, gross: Fraction) -> _Line:
    """A ticket with no fare has no route deal and no minutes."""
    fare = case.fare_of.get(key)
    return _Line(
        tickets=tickets,
        route_deal=bool(fare and fare.route_deal),
        minutes=fare.extra_minutes + fare.delay_minutes if fare else ZERO,
        gross=gross,
        spend=gross,
        discounts=[ZERO] * len(Level),
    )


def _take_discount(ladder: Ladder, covered: list[_Line], whole: Fraction) -> Standing:
    """(12 to 15) The covered volume picks the tier, whose rate comes off the spend that it applies to."""
    volume = _total(Fraction(line.tickets) if ladder.counts_tickets else line.spend for line in covered)
    is_share = ladder.measure == "share_pct"
    tier = ladder.tier(share_pct(volume, whole) if is_share else volume)
    rate, level, rebate = ladder.discount_pct(tier) / 100, ladder.level, ZERO
    for line in covered if rate else ():
        if ladder.applies_to == "total" or not line.route_deal:
            line.discounts[level] = discount = line.spend * rate
            line.spend -= discount
            rebate += discount
    return Standing(ladder=ladder, volume=volume, whole=whole if is_share else None, tier=tier, rebate=rebate)


def share_pct(part: Fraction | int, whole: Fraction | int) -> Fraction:
    """Where refunds leave nothing positive, a share is 0."""
    return Fraction(100 * part, whole) if part > 0 and whole > 0 else ZERO


def _agency_profit(case: Case, airlines: dict[str, Bill]) -> Fraction:
    """(7) Σ gross × (commission + override ÷ (1 + commission)) − expenses − fee."""
    income = ZERO
    for code, bill in airlines.items():
        commission, override = case.airline(code).commission_pct / 100, case.airline(code).override_pct / 100
        income += bill.gross * (commission + override / (1 + commission))
    return income - case.costs.agency_expenses - case.costs.agency_fee


def _bill(lines: list[_Line]) -> Bill:
    return Bill(
        flown_tickets=sum(line.flown_tickets for line in lines),
        planned_tickets=sum(line.planned_tickets for line in lines),
        gross=_total(line.gross for line in lines),
        share_discount=_total(line.discounts[Level.SHARE] for line in lines),
        airline_discount=_total(line.discounts[Level.AIRLINE] for line in lines),
        alliance_discount=_total(line.discounts[Level.ALLIANCE] for line in lines),
    )


def _total(amounts: Iterable[Fraction]) -> Fraction:
    """Adds numerators by denominator first, which saves a greatest common divisor per term."""
    numerators: dict[int, int] = defaultdict(int)
    for amount in amounts:
        numerators[amount.denominator] += amount.numerator
    terms = [Fraction(numerator, denominator) for denominator, numerator in numerators.items() if numerator]
    return sum(terms[1:], terms[0]) if terms else ZERO
