"""Which plans obey the rules. Where a rule bends to "as near as it can", trying every plan says how near that is."""

from math import ceil, floor

from tests.oracle.facts import kg_per_ticket, left_to_buy, markets_matching, part, party_of
from tests.oracle.plans import combine, every_split


class Rules:
    def __init__(self, case):
        self.case = case
        self.left = left_to_buy(case)
        self.splits = {market: self._allowed_splits(market) for market in self.left}
        self.checks = [] if case.closed else [self._airline_count(), *self._share_limits(), *self._co2_cap()]

    def obeying_plans(self):
        return [plan for plan in combine(self.splits.values()) if all(check(plan) for check in self.checks)]

    def obeyed_by(self, plan):
        plan = {key: tickets for key, tickets in plan.items() if tickets}
        markets = {*self.left, *(market for _, market in plan)}
        splits = {market: {key: plan[key] for key in plan if key[1] == market} for market in markets}
        return all(split in self.splits.get(market, ()) for market, split in splits.items()) and all(
            check(plan) for check in self.checks
        )

    def _allowed_splits(self, market):
        splits = splits_among_carriers(self.case, market, self.left[market])
        usual = usual_tickets(self.case, market, self.left[market])
        if self.case.policy.max_shift_pct is None or usual is None:
            return splits
        shifts = [sum(max(0, tickets - usual.get(key[0], 0)) for key, tickets in split.items()) for split in splits]
        most = max(floor(part(self.case.policy.max_shift_pct, self.left[market])), min(shifts))
        return [split for split, shift in zip(splits, shifts, strict=True) if shift <= most]

    def _airline_count(self):
        """(9) The shift does not lower the minimum, which is why the two together can leave no plan."""
        least, most = self.case.policy.min_airlines, self.case.policy.max_airlines
        if least:
            plans = combine(splits_among_carriers(self.case, market, left) for market, left in self.left.items())
            least = min(least, max(map(airlines_in, plans)))
        return lambda plan: least <= airlines_in(plan) and (most is None or airlines_in(plan) <= most)

    def _share_limits(self):
        for limit in self.case.policy.share_limits:
            party, markets = party_of(self.case, limit), markets_matching(self.case, region=limit.region)
            whole = sum(row.tickets for row in self.case.flown if row.market in markets)
            whole += sum(left for market, left in self.left.items() if market in markets)
            weights = {key: int(key[0] in party) for key in self._keys() if key[1] in markets}
            if limit.max_pct is not None:
                yield self._at_most(part(limit.max_pct, whole), weights)
            if limit.min_pct is not None:
                yield self._at_most(-part(limit.min_pct, whole), {key: -weight for key, weight in weights.items()})

    def _co2_cap(self):
        if (tonnes := self.case.policy.max_co2_tonnes) is not None:
            yield self._at_most(1000 * tonnes, {key: kg_per_ticket(self.case, *key) for key in self._keys()})

    def _keys(self):
        return {(row.airline, row.market) for row in (*self.case.fares, *self.case.flown)}

    def _at_most(self, most, weights):
        """Σ weight × the year's tickets ≤ most. Once any are flown, a bound out of reach moves to the nearest plan."""

        def weigh(plan):
            return sum(weights.get(key, 0) * tickets for key, tickets in plan.items())

        flown = {(row.airline, row.market): row.tickets for row in self.case.flown}
        room = most - weigh(flown)
        if flown.keys() & weights.keys():  # Tickets that were all refunded count as flown too.
            markets = (splits_among_carriers(self.case, market, left) for market, left in self.left.items())
            room = max(room, sum(min(map(weigh, splits)) for splits in markets))
        return lambda plan: weigh(plan) <= room


def airlines_in(plan):
    return len({airline for airline, _ in plan})


def demand_row(case, market):
    return next(row for row in case.demand if row.market == market)


def open_airlines(case, market):
    """A market that would lose every fare keeps them all."""
    policy, flights = case.policy, case.policy.min_flights_per_week
    if isinstance(flights, dict):
        flights = flights.get(demand_row(case, market).region)
    fares = [fare for fare in case.fares if fare.market == market]
    passing = [
        fare
        for fare in fares
        if fare.airline not in policy.exclude
        and (policy.max_extra_minutes is None or fare.extra_minutes <= policy.max_extra_minutes)
        and (flights is None or fare.flights_per_week is None or fare.flights_per_week >= flights)
    ]
    return {fare.airline for fare in passing or fares}


def splits_among_carriers(case, market, left):
    """(10) Open fares only, each with its minimum share, and `min_carriers` of them or as many as fit."""
    row, airlines = demand_row(case, market), open_airlines(case, market)
    carriers = case.policy.min_carriers if row.min_carriers is None else row.min_carriers
    share_pct = case.policy.min_share_pct if row.min_share_pct is None else row.min_share_pct
    least = ceil(part(share_pct, left))
    splits = [
        split
        for split in every_split(case, market, left)
        if all(airline in airlines and tickets >= least for (airline, _), tickets in split.items())
    ]
    carriers = min(carriers, max(map(len, splits)))
    return [split for split in splits if len(split) >= carriers]


def usual_tickets(case, market, left):
    """The baseline's split in whole tickets, by largest remainder. None without a baseline."""
    shares = {airline: share for airline, share in case.baseline.get(market, {}).items() if share}
    if not shares:
        return None
    exact = {airline: left * share / sum(shares.values()) for airline, share in shares.items()}
    usual = {airline: floor(tickets) for airline, tickets in exact.items()}
    by_remainder = sorted(exact, key=lambda airline: (usual[airline] - exact[airline], airline))
    for airline in by_remainder[: left - sum(usual.values())]:
        usual[airline] += 1
    return usual
