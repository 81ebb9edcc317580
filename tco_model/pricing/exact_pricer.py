"""The exact pricer. It reads like the contracts, works in fractions, and has the last word on every figure."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from tco_model.data import ZERO, Case, Key, Ladder, Level, Market, Plan, exact
from tco_model.pricing.priced import Attainment, Bill, Priced


class Purchase(NamedTuple):
    """A year's tickets with one airline in one market, which need not be whole, and their gross."""

    tickets: Fraction
    gross: Fraction


@dataclass
class _Line:
    """One airline in one market, while its discounts come off. A level sees `spend`, and leaves `spend_after`."""

    tickets: Fraction | int
    route_deal: bool
    gross: Fraction
    spend: Fraction
    spend_after: Fraction
    discounts: list[Fraction] = field(default_factory=lambda: [ZERO] * len(Level))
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

    attainments = []
    for _, level in groupby(case.coverage(lines), key=lambda each: each[0].level):
        for ladder, keys in level:
            covered = [lines[key] for key in keys]
            attainments.append(_attainment(case, ladder, covered, turnover, market_tickets))
            if attainments[-1].tier:
                _take_discount(attainments[-1], covered)
        for line in lines.values():
            line.spend = line.spend_after

    airlines = {airline: _bill(its_lines) for airline, its_lines in by_airline.items()}
    minutes = _total(line.tickets * case.minutes(key, exact) for key, line in lines.items())
    co2_kg = _total(line.tickets * case.co2_kg(key) for key, line in lines.items()) if case.mean_co2_kg else ZERO
    income = _total(bill.gross * case.airline(code).agency_income(exact) for code, bill in airlines.items())
    return Priced(
        **asdict(_bill(list(lines.values()))),
        alliance_costs={code: case.management_cost(case.alliance(code), exact) for code in by_alliance},
        airline_costs={code: case.management_cost(case.airline(code), exact) for code in by_airline},
        time_cost=case.costs.of_time(minutes, exact),
        agency_profit=income - case.costs.agency_cost,
        co2_tonnes=co2_kg / 1000 if case.mean_co2_kg else None,
        co2_cost=case.costs.of_co2(co2_kg, exact),
        lines={key: _bill([line]) for key, line in lines.items()},
        airlines=airlines,
        alliances={alliance: _bill(its_lines) for alliance, its_lines in by_alliance.items()},
        standings=tuple(attainments),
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
    """A ticket with no fare has no route deal."""
    fare = case.fare_of.get(key)
    return _Line(tickets, bool(fare and fare.route_deal), gross, spend=gross, spend_after=gross)


def _attainment(
    case: Case, ladder: Ladder, covered: list[_Line], turnover: Fraction, tickets: Mapping[Market, Fraction | int]
) -> Attainment:
    """(12 to 15) The covered volume picks the tier, which earns on the spend that the ladder applies to."""
    volume = _total(Fraction(line.tickets) if ladder.counts_tickets else line.spend for line in covered)
    whole = fair = None
    if ladder.is_relative:
        whole = turnover
    elif ladder.measure in ("share_pct", "share_gap_pts"):
        whole = Fraction(sum(tickets.get(market, 0) for market in case.markets_of(ladder)))
    reached = volume if whole is None else share_pct(volume, whole)
    if whole is not None and ladder.measure == "share_gap_pts":
        points = _total(pct * tickets.get(market, 0) for market, pct in case.fair_shares_pct(ladder).items())
        fair = points / whole if whole > 0 else ZERO
        tier = ladder.tier(reached - fair) if reached else 0
    else:
        tier = ladder.tier(reached)
    alike = ladder.applies_to == "total" and not ladder.counts_tickets
    spend = volume if alike else _total(line.spend for line in _paid_on(ladder, covered))
    return Attainment(
        ladder=ladder,
        volume=volume,
        whole=whole,
        tier=tier,
        rebate=ladder.rebate(tier, spend) if tier else ZERO,
        spend=spend,
        planned_tickets=sum(line.planned_tickets for line in covered),
        fair_share_pct=fair,
    )


def _take_discount(attainment: Attainment, covered: list[_Line]) -> None:
    """Books the rebate on the lines: first the rate that every ticket earns, then any rest in proportion to spend."""
    ladder, level = attainment.ladder, attainment.ladder.level
    rate, paid_on = ladder.ticket_pct(attainment.tier) / 100, _paid_on(ladder, covered)
    for line in paid_on if rate else ():
        discount = line.spend * rate
        line.discounts[level] += discount
        line.spend_after -= discount
    if not ladder.is_flat and (rest := attainment.rebate - attainment.spend * rate):
        parts = [(line, line.spend) for line in paid_on if line.spend > 0] or [(line, Fraction(1)) for line in covered]
        per_part = rest / _total(part for _, part in parts)
        for line, part in parts:
            line.discounts[level] += part * per_part


def _paid_on(ladder: Ladder, covered: list[_Line]) -> list[_Line]:
    return covered if ladder.applies_to == "total" else [line for line in covered if not line.route_deal]


def share_pct(part: Fraction | int, whole: Fraction | int) -> Fraction:
    """Where refunds leave nothing positive, a share is 0."""
    return Fraction(100 * part, whole) if part > 0 and whole > 0 else ZERO


def _bill(lines: list[_Line]) -> Bill:
    total: Callable[[Iterator[Fraction]], Fraction] = next if len(lines) == 1 else _total  # most bills have one line
    return Bill(
        flown_tickets=sum(line.flown_tickets for line in lines),
        planned_tickets=sum(line.planned_tickets for line in lines),
        gross=total(line.gross for line in lines),
        share_discount=total(line.discounts[Level.SHARE] for line in lines),
        airline_discount=total(line.discounts[Level.AIRLINE] for line in lines),
        alliance_discount=total(line.discounts[Level.ALLIANCE] for line in lines),
    )


def _total(amounts: Iterable[Fraction]) -> Fraction:
    """Adds numerators by denominator first, which saves a greatest common divisor per term."""
    numerators: dict[int, int] = defaultdict(int)
    for amount in amounts:
        numerators[amount.denominator] += amount.numerator
    terms = [Fraction(numerator, denominator) for denominator, numerator in numerators.items() if numerator]
    return sum(terms[1:], terms[0]) if terms else ZERO
