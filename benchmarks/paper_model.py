"""The baseline: the formulation of Degraeve, Labro and Roodhooft (2000), equation by equation, in their symbols.

It has whole tickets, flown tickets, and the corrections in docs/model.md. To be fair to it, every big M is the most
that its sum can be, share thresholds are whole tickets, money is scaled, and (10) and (12) are left out wherever
they say nothing. Like the paper, it knows only share ladders that count tickets in one market, and no refunds.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from math import ceil, inf

from tco_model import Case, Ladder
from tco_model.data import Floats, Key, Level
from tco_model.optimize.backends import Builder, Terms, family
from tco_model.rules import fit_rules

Sum = list[tuple[int, float]]
"""Columns, each with its coefficient."""


def times(factor: float, terms: Sum) -> Sum:
    return [(column, factor * coefficient) for column, coefficient in terms]


@dataclass
class Spend:
    """A party's spend, the part of it outside route deals, and the most that it can be."""

    total: Sum = field(default_factory=list)
    non_route_deal: Sum = field(default_factory=list)
    most: float = 0.0

    def add(self, other: "Spend") -> None:
        self.total += other.total
        self.non_route_deal += other.non_route_deal
        self.most += other.most


class PaperModel:
    def __init__(self, case: Case) -> None:
        self._case, self._sourcing = case, fit_rules(case)
        self._bounds: list[tuple[float, float, bool]] = []
        self._rows: list[tuple[Sum, float, float]] = []
        needs, flown = self._sourcing.residuals.values(), sum(float(row.amount) for row in case.flown)
        least, most = (
            flown + sum(residual.tickets * float(end(fare.price for fare in residual.open_fares)) for residual in needs)
            for end in (min, max)
        )
        self.unit = max(least, 1.0) / 1e5
        self._most_turnover = most / self.unit
        self._one = self._column(lower=1)
        self._x = {
            (fare.airline, fare.market): self._column(residual.tickets, whole=True)
            for residual in needs
            for fare in residual.open_fares
        }
        self._keys: dict[str, list[Key]] = defaultdict(list)
        for key in sorted(self._x.keys() | case.flown_of.keys()):
            self._keys[key[0]].append(key)
        with_flown = {airline for airline, _ in case.flown_of}
        self._z = {airline: self._column(lower=airline in with_flown, whole=True) for airline in self._keys}
        self._ladders = {(ladder.level, ladder.party): ladder for ladder in case.ladders if ladder.scope is None}
        self._shares = {self._fare_under(ladder): ladder for ladder in case.ladders if ladder.scope}

        self._meet_demand()
        self._limit_airlines(with_flown)
        self._turnover = self._column(self._most_turnover)
        gross = [term for keys in self._keys.values() for key in keys for term in self._gross(key)]
        self._row([*gross, (self._turnover, -1)], 0, 0)
        cost = self._purchases() + self._other_costs()

        model, every = Builder(), range(len(self._rows))
        lower, upper, whole = zip(*self._bounds, strict=True)
        costs = [0.0] * len(lower)
        for column, coefficient in cost:
            costs[column] += coefficient
        model.columns(family("column", range(len(lower))), cost=costs, lower=lower, upper=upper, integer=whole)
        entries = [(row, *term) for row in every for term in self._rows[row][0]]
        _, row_lower, row_upper = zip(*self._rows, strict=True)
        model.rows(family("row", every), Terms(*zip(*entries, strict=True)), lower=row_lower, upper=row_upper)
        self.program = model.build()

    def plan(self, values: Floats) -> dict[Key, int]:
        return {key: tickets for key, x in self._x.items() if (tickets := round(values[x]))}

    def _meet_demand(self) -> None:
        for market, residual in self._sourcing.residuals.items():
            xs = [self._x[fare.airline, market] for fare in residual.open_fares]
            self._row([(x, 1) for x in xs], residual.tickets, residual.tickets)  # (8)
            if residual.min_carriers > 1 or residual.min_tickets > 1:
                ys = [self._column(whole=True) for _ in xs]
                self._row([(y, 1) for y in ys], lower=residual.min_carriers)  # (10a)
                for x, y in zip(xs, ys, strict=True):
                    self._row([(x, 1), (y, -residual.min_tickets)], lower=0)  # (10b)
                    self._row([(x, 1), (y, -residual.tickets)], upper=0)  # (10c)

    def _limit_airlines(self, with_flown: set[str]) -> None:
        """The limits count airlines with tickets still to buy, so one with flown tickets needs a second binary."""
        planned = []
        for airline, keys in self._keys.items():
            z = self._column(whole=True) if airline in with_flown else self._z[airline]
            xs = [(self._x[key], self._case.tickets_left[key[1]]) for key in keys if key in self._x]
            self._row([(z, 1), *((x, -1) for x, _ in xs)], upper=0)  # (9c)
            for x, demand in xs:
                self._row([(x, 1), (z, -demand)], upper=0)  # (9d)
            planned.append((z, 1.0))
        self._row(planned, self._sourcing.min_airlines, self._sourcing.max_airlines or inf)  # (9a, 9b)

    def _purchases(self) -> Sum:
        """(2, 3, 5) What is paid after every discount, and the managers' time."""
        case, wage = self._case, float(self._case.costs.manager_wage) / self.unit
        members: dict[str, list[str]] = defaultdict(list)
        for airline in self._keys:
            members[case.airline(airline).alliance].append(airline)
        cost = [(z, wage * float(case.airline(airline).manager_hours)) for airline, z in self._z.items()]
        for alliance, airlines in members.items():
            together = Spend()
            for airline in airlines:
                spend = Spend()
                for key in self._keys[airline]:
                    spend.add(self._after_share_discount(key))  # (13a to 13c)
                together.add(self._after_volume_discount(spend, Level.AIRLINE, airline, self._z[airline]))  # (15)
            if alliance:
                z = self._column(whole=True)
                self._row([(z, 1), *((self._z[airline], -1) for airline in airlines)], upper=0)  # (11a)
                for airline in airlines:
                    self._row([(z, 1), (self._z[airline], -1)], lower=0)  # (11b)
                cost.append((z, wage * float(case.alliance(alliance).manager_hours)))
                together = self._after_volume_discount(together, Level.ALLIANCE, alliance, z)
            cost += together.total
        return cost

    def _after_share_discount(self, key: Key) -> Spend:
        case, left = self._case, self._case.tickets_left.get(key[1], 0) * (key in self._x)
        fare, flown, ladder = case.fare_of.get(key), case.flown_of.get(key), self._shares.get(key)
        price, amount = float(fare.price if fare else 0) / self.unit, float(flown.amount if flown else 0) / self.unit
        spend = self._gross(key)
        if ladder:
            total = case.tickets_flown[key[1]] + case.tickets_left.get(key[1], 0)
            starts = [ceil(tier.threshold * total / 100) - (flown.tickets if flown else 0) for tier in ladder.tiers]
            spend, parts, ws = [], [], []
            for tier, (start, stop) in enumerate(zip([0, *starts], [*starts, left + 1], strict=True)):
                if max(start, 0) <= min(stop - 1, left):
                    xd, w, kept = (
                        self._column(left),
                        self._column(whole=True),
                        1 - float(ladder.discount_pct(tier)) / 100,
                    )
                    self._row([(xd, 1), (w, -max(start, 0))], lower=0)  # (12b), in tickets
                    self._row([(xd, 1), (w, -min(stop - 1, left))], upper=0)  # (12c)
                    spend += [(xd, kept * price), (w, kept * amount)]
                    parts.append((xd, 1.0))
                    ws.append((w, 1.0))
            self._row([*parts, *([(self._x[key], -1)] if left else [])], 0, 0)  # (12a)
            self._row([*ws, (self._z[key[0]], -1)], 0, 0)  # (12d)
        return Spend(spend, [] if fare and fare.route_deal else list(spend), amount + price * left)

    def _after_volume_discount(self, spend: Spend, level: Level, party: str, z: int) -> Spend:
        if not (ladder := self._ladders.get((level, party))):
            return spend
        relative = ladder.measure == "share_pct"
        starts = [0.0, *(float(tier.threshold) / (100 if relative else self.unit) for tier in ladder.tiers)]
        after, xts, vns, wts = Spend(most=spend.most), [], [], []
        for tier, (start, stop) in enumerate(zip(starts, [*starts[1:], inf], strict=True)):
            most = spend.most if relative else min(stop, spend.most)
            xt, vn, wt = self._column(most), self._column(most), self._column(whole=True)
            self._row([(xt, 1), (wt, -most)], upper=0)  # (13e, 13g)
            self._row([(vn, 1), (wt, -most)], upper=0)  # (13h, 13m)
            kr = self._turnover_if(wt) if relative else wt
            self._row([(xt, 1), (kr, -start)], lower=0)  # (13d, 13f, 13i, 13k)
            if relative and stop < inf:
                self._row([(xt, 1), (kr, -stop)], upper=0)  # (13j, 13l)
            rate = float(ladder.discount_pct(tier)) / 100
            after.total += [(xt, 1), (xt if ladder.applies_to == "total" else vn, -rate)]  # (14a, 14b)
            after.non_route_deal.append((vn, 1 - rate))  # (15c), for every member
            xts.append((xt, 1.0))
            vns.append((vn, 1.0))
            wts.append((wt, 1.0))
        self._row([*xts, *times(-1, spend.total)], 0, 0)  # (13a, 13b, 15a, 15b)
        self._row([*vns, *times(-1, spend.non_route_deal)], 0, 0)  # (13c, 15c)
        self._row([*wts, (z, -1)], 0, 0)  # (13t, 13u)
        return after

    def _turnover_if(self, wt: int) -> int:
        kr, big = self._column(self._most_turnover), self._most_turnover
        self._row([(kr, 1), (self._turnover, -1)], upper=0)  # (13n, 13q)
        self._row([(kr, 1), (wt, -big)], upper=0)  # (13o, 13r)
        self._row([(kr, 1), (self._turnover, -1), (wt, -big)], lower=-big)  # (13p, 13s)
        return kr

    def _other_costs(self) -> Sum:
        """(6, 7) Travellers' time, less the agency's profit."""
        case, costs = self._case, self._case.costs
        terms = [(self._one, float(costs.agency_expenses + costs.agency_fee) / self.unit)]
        for airline, keys in self._keys.items():
            com, override = case.airline(airline).commission_pct / 100, case.airline(airline).override_pct / 100
            for key in keys:
                terms += times(-float(com + override / (1 + com)), self._gross(key))
                if fare := case.fare_of.get(key):
                    time = float((fare.extra_minutes + fare.delay_minutes) * costs.traveller_wage) / 60 / self.unit
                    terms += [(self._x[key], time)] if key in self._x else []
                    terms += [(self._one, time * case.flown_of[key].tickets)] if key in case.flown_of else []
        return terms

    def _gross(self, key: Key) -> Sum:
        flown = self._case.flown_of.get(key)
        planned = [(self._x[key], float(self._case.fare_of[key].price) / self.unit)] if key in self._x else []
        return planned + ([(self._one, float(flown.amount) / self.unit)] if flown else [])

    def _fare_under(self, ladder: Ladder) -> Key | None:
        markets = self._case.markets_of(ladder)
        if len(markets) > 1 or not ladder.counts_tickets:
            raise ValueError(f"the paper has no ladder like {ladder}")
        return (ladder.airline, markets[0]) if markets else None

    def _column(self, upper: float = 1, *, lower: float = 0, whole: bool = False) -> int:
        self._bounds.append((lower, upper, whole))
        return len(self._bounds) - 1

    def _row(self, terms: Sum, lower: float = -inf, upper: float = inf) -> None:
        self._rows.append((terms, lower, upper))
