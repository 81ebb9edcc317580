"""The rules that bound a sum over many markets: a party's share of the tickets, and CO2."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, floor

from tco_model.data import ZERO, Case, Key, Market, Plan, ShareLimit, rounded
from tco_model.rules.residual_demand import ResidualDemand


@dataclass(frozen=True, kw_only=True)
class Limit:
    """Σ `per_ticket` × tickets planned ≤ `most`. No plan gets that sum below `least`.

    `asks` says so in the buyer's words. A limit is `bent` if the tickets flown had put it out of reach.
    """

    rule: str
    asks: str
    per_ticket: dict[Key, Fraction]
    most: Fraction
    least: Fraction = ZERO
    bent: bool = False

    def __str__(self) -> str:
        return self.asks

    def sum_of(self, plan: Plan) -> Fraction:
        return sum((self.per_ticket.get(key, ZERO) * tickets for key, tickets in plan.items()), ZERO)

    def lightest(self, market: Market, residual: ResidualDemand) -> dict[Key, int]:
        """The split of a market that adds least to the sum, on the lowest fares among equals."""
        fares = sorted(
            residual.open_fares, key=lambda fare: (self.per_ticket.get((fare.airline, market), 0), fare.price)
        )
        return {(code, market): count for code, count in residual.split_for([fare.airline for fare in fares]).items()}


def fit_limits(case: Case, residuals: Mapping[Market, ResidualDemand]) -> list[Limit]:
    """The past cannot obey a limit: once tickets are flown, one that is out of reach asks for the nearest there is."""
    limits = []
    for limit, markets in _asked(case) if residuals else ():
        least = sum((limit.sum_of(limit.lightest(market, residual)) for market, residual in residuals.items()), ZERO)
        bent = least > limit.most and any(market in markets for _, market in case.flown_of)
        limits.append(replace(limit, least=least, most=least if bent else limit.most, bent=bent))
    return limits


def _asked(case: Case) -> Iterator[tuple[Limit, set[Market]]]:
    for share in case.policy.share_limits:
        markets = {row.market for row in case.described if row.region == share.region}
        markets = markets if share.region else set(case.markets)
        yield from ((limit, markets) for limit in _share_limits(case, share, markets))
    if (tonnes := case.policy.max_co2_tonnes) is not None:
        flown = sum(row.tickets * case.co2_kg(key) for key, row in case.flown_of.items())
        per_ticket = {key: case.co2_kg(key) for key in case.fare_of}
        asks = f"at most {_figure(tonnes)} tonnes of CO2"
        yield (
            Limit(rule="max_co2_tonnes", asks=asks, per_ticket=per_ticket, most=1000 * tonnes - flown),
            {*case.markets},
        )


def _share_limits(case: Case, share: ShareLimit, markets: set[Market]) -> Iterator[Limit]:
    """A plan never changes a market's total, so a share is a count. A minimum is a maximum of its negative."""
    members = case.members(share)
    total = max(0, sum(case.tickets_flown[market] + case.tickets_left.get(market, 0) for market in markets))
    flown = sum(row.tickets for row in case.flown if row.airline in members and row.market in markets)
    keys = [(airline, market) for airline, market in case.fare_of if airline in members and market in markets]
    for words, sign, pct, whole in (("at least", -1, share.min_pct, ceil), ("at most", 1, share.max_pct, floor)):
        if pct is not None and pct != (0 if sign < 0 else 100):
            yield Limit(
                rule="share_limits",
                asks=f"{words} {_figure(pct)}% of the tickets for {share}",
                per_ticket=dict.fromkeys(keys, Fraction(sign)),
                most=Fraction(sign * (whole(pct * total / 100) - flown)),
            )


def _figure(value: Fraction) -> str:
    return f"{rounded(value).normalize():,f}"
