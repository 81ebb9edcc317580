"""Prices many years at once, in floats. It follows the exact pricer step by step, and is tested against it.

Every array has a column per year, and a row per line (an airline in a market) or per ladder.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from tco_model.data import Airline, Alliance, Case, Floats, Key, Ladder, Market, exact

TierNumbers = NDArray[np.int64]

# An optimum sits exactly on its thresholds, where the rounding of floats must not cost it the tier.
ROUNDING = 1e-12
NOTHING = 1e-7


@dataclass(frozen=True)
class PricedYears:
    """`at_stake` is what each ladder would pay on top, on the same spend, had it reached the tier hoped for."""

    tco: Floats
    tiers: TierNumbers
    rebates: Floats
    at_stake: Floats


class _Volumes(NamedTuple):
    tickets: Floats
    spend: Floats
    market_tickets: Floats
    turnover: Floats


class FastPricer:
    """For years that buy on these lines and no others. `ladders` is in the order of `Priced.standings`."""

    def __init__(self, case: Case, lines: Sequence[Key], hoped: Mapping[Ladder, int]) -> None:
        rows = {key: row for row, key in enumerate(lines)}
        markets = {market: place for place, market in enumerate(case.markets)}
        coverage = list(case.coverage(rows))
        self.ladders = [ladder for ladder, _ in coverage]
        by_level = groupby(coverage, key=lambda each: each[0].level)
        self._levels = [_Level(case, rows, markets, list(level), hoped) for _, level in by_level]
        self._market_of = _Sums(({markets[market]: 1} for _, market in lines), len(markets))
        managed: dict[Airline | Alliance, dict[int, int]] = defaultdict(dict)
        airlines = {code: case.airline(code) for code, _ in lines}
        for (code, _), row in rows.items():
            managed[airlines[code]][row] = 1
            if alliance := airlines[code].alliance:
                managed[case.alliance(alliance)][row] = 1
        self._managed = _Sums(managed.values(), len(lines))
        self._manager_costs = _floats(case.management_cost(party, exact) for party in managed)
        self._per_ticket = _floats(case.soft_cost(key, exact) for key in lines)
        kept = {code: 1 - airline.agency_income(exact) for code, airline in airlines.items()}
        self._per_gross = _floats(kept[code] for code, _ in lines)
        self._fixed = float(case.costs.agency_cost)

    def price(self, tickets: Floats, gross: Floats) -> PricedYears:
        volumes = _Volumes(tickets, gross, self._market_of.handed_back(tickets), gross.sum(axis=0))
        empty = np.zeros((0, tickets.shape[1]))
        tiers, rebates, at_stake = [empty.astype(np.int64)], [empty], [empty]
        for level in self._levels:
            tier, paid_on = level.tiers(volumes), level.paid_on.of(volumes.spend)
            tiers.append(tier)
            rebates.append(level.rebates(tier, paid_on))
            at_stake.append(np.maximum(0, level.rebates(np.maximum(tier, level.hoped), paid_on) - rebates[-1]))
            if level is not self._levels[-1]:
                rates = level.paid_on.handed_back(level.ticket_rates(tier))
                volumes = volumes._replace(spend=volumes.spend * (1 - rates))
        earned = np.concatenate(rebates)
        used = self._managed.of(np.abs(tickets) + np.abs(gross)) > NOTHING
        soft = self._per_ticket @ tickets + self._manager_costs @ used
        tco = self._per_gross @ gross - earned.sum(axis=0) + soft + self._fixed
        return PricedYears(tco, np.concatenate(tiers), earned, np.concatenate(at_stake))


class _Level:
    """The ladders that see the same spend. Tables by tier have a row per ladder, and are padded to the longest."""

    def __init__(
        self,
        case: Case,
        lines: Mapping[Key, int],
        markets: Mapping[Market, int],
        coverage: list[tuple[Ladder, list[Key]]],
        hoped: Mapping[Ladder, int],
    ) -> None:
        ladders = [ladder for ladder, _ in coverage]
        route_deals = {row for key, row in lines.items() if key in case.fare_of and case.fare_of[key].route_deal}
        counted_tickets, counted_spend, paid_on, whole, fair = ([] for _ in range(5))
        for ladder, keys in coverage:
            covered = {lines[key]: 1 for key in keys}
            counted_tickets.append(covered if ladder.counts_tickets else {})
            counted_spend.append({} if ladder.counts_tickets else covered)
            paid_on.append({each: 1 for each in covered if ladder.applies_to == "total" or each not in route_deals})
            of_tickets = ladder.counts_tickets and ladder.measure != "tickets"
            whole.append({markets[market]: 1 for market in case.markets_of(ladder) if of_tickets})
            fair.append({markets[market]: pct for market, pct in case.fair_shares_pct(ladder).items()})
        self._tickets, self._spend = _Sums(counted_tickets, len(lines)), _Sums(counted_spend, len(lines))
        self._whole, self._fair = _Sums(whole, len(markets)), _Sums(fair, len(markets))
        self.paid_on = _Sums(paid_on, len(lines))

        self.hoped = np.array([[hoped.get(each, 0)] for each in ladders])
        self._lowest = np.array([[each.lowest_tier] for each in ladders])
        self._is_share = np.array([[each.measure in ("share_pct", "share_gap_pts")] for each in ladders])
        self._is_gap = np.array([[each.measure == "share_gap_pts"] for each in ladders])
        self._is_relative = np.array([[each.is_relative] for each in ladders])
        self._caps = np.array([[np.inf if each.cap is None else float(each.cap)] for each in ladders])
        thresholds = _table(([tier.threshold for tier in each.tiers] for each in ladders), np.finfo(float).max)
        self._thresholds = thresholds - ROUNDING * np.where(self._is_share, 100, np.abs(thresholds))
        every_tier = [(each, range(len(each.tiers) + 1)) for each in ladders]
        self._rates = _table([each.ticket_pct(tier) / 100 for tier in tiers] for each, tiers in every_tier)
        self._bonuses = _table([0, *(tier.bonus for tier in each.tiers)] for each in ladders).cumsum(axis=1)
        self._increments = [
            (row, float(tier.threshold), float(tier.discount_pct - each.discount_pct(below)) / 100)
            for row, each in enumerate(ladders)
            for below, tier in enumerate(each.tiers)
            if each.incremental and tier.threshold
        ]

    def tiers(self, volumes: _Volumes) -> TierNumbers:
        volume = self._tickets.of(volumes.tickets) + self._spend.of(volumes.spend)
        whole = self._whole.of(volumes.market_tickets) + self._is_relative * volumes.turnover
        has_share = (volume > NOTHING) & (whole > NOTHING)
        points = 100 * volume - self._fair.of(volumes.market_tickets)
        reached = np.where(self._is_share, np.divide(points, whole, out=np.zeros_like(whole), where=has_share), volume)
        tiers = np.zeros(reached.shape, dtype=np.int64)
        for thresholds in self._thresholds.T:
            tiers += reached >= thresholds[:, None]
        return np.where(self._is_gap & ~has_share, 0, np.maximum(tiers, self._lowest))

    def ticket_rates(self, tiers: TierNumbers) -> Floats:
        return np.take_along_axis(self._rates, tiers, axis=1)

    def rebates(self, tiers: TierNumbers, spend: Floats) -> Floats:
        """Each band of an incremental ladder adds its step in the rate, on all the spend beyond its threshold."""
        earned = self.ticket_rates(tiers) * spend + np.take_along_axis(self._bonuses, tiers, axis=1)
        for row, threshold, step in self._increments:
            earned[row] += step * np.maximum(0, spend[row] - threshold)
        return np.asarray(np.minimum(earned, self._caps))


def _floats(values: Iterable[Fraction | int]) -> Floats:
    return np.array([float(value) for value in values])


def _table(rows: Iterable[Sequence[Fraction | int]], padding: float = 0.0) -> Floats:
    listed = list(rows)
    width = max(map(len, listed))
    return np.array([[*map(float, row), *[padding] * (width - len(row))] for row in listed])


class _Sums:
    """Weighted sums of an array's rows. Each sum is given as its weights, by row."""

    def __init__(self, sums: Iterable[Mapping[int, Fraction | int]], rows: int) -> None:
        listed = list(sums)
        places = np.array([place for each in listed for place in each], dtype=np.int64)
        weights = _floats(weight for each in listed for weight in each.values())
        self._matrix = csr_array((weights, places, np.cumsum([0, *map(len, listed)])), shape=(len(listed), rows))

    def of(self, figures: Floats) -> Floats:
        return np.asarray(self._matrix @ figures)

    def handed_back(self, figures: Floats) -> Floats:
        """For each row, the total of the figures of the sums that it is in."""
        return np.asarray(self._matrix.T @ figures)
