"""What a plan costs."""

from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from tests.oracle.contract import Contract, total
from tests.oracle.facts import kg_per_ticket, part


class Year(NamedTuple):
    """`readings` has one entry for each of the case's ladders, in their order."""

    plan: dict
    tco: Fraction
    readings: list


class Accounts:
    """A case, prepared once to price many plans."""

    def __init__(self, case):
        self.case = case
        self.fares = {(fare.airline, fare.market): fare for fare in case.fares}
        self.keys = list(dict.fromkeys((row.airline, row.market) for row in (*case.fares, *case.flown)))
        self.contracts = [Contract(case, ladder, self.keys) for ladder in case.ladders]
        self.soft_cost = {key: self._time_cost(key) + self._co2_cost(key) for key in self.keys}
        self.agency_rate = {
            row.airline: row.commission_pct / 100 + row.override_pct / (100 + row.commission_pct)
            for row in case.airlines
        }

    def price(self, plan):
        """(1, 4) TCO = paid + managers + time + CO2 − agency profit"""
        tickets, gross = dict.fromkeys(self.keys, 0), dict.fromkeys(self.keys, 0)
        for row in self.case.flown:
            tickets[row.airline, row.market], gross[row.airline, row.market] = row.tickets, row.amount
        for key, bought in plan.items():
            tickets[key] += bought
            gross[key] += bought * self.fares[key].price

        used = [key for key in self.keys if tickets[key] or gross[key]]
        readings = self._read_ladders(tickets, gross)
        paid = total(gross, used) - sum(each.rebate for each in readings if each.rebate)
        soft = self._managers({airline for airline, _ in used}) + sum(tickets[k] * self.soft_cost[k] for k in used)
        return Year(plan, paid + soft - self._agency_profit(gross, used), readings)

    def _read_ladders(self, tickets, gross):
        """(12 to 15) The ladders of a level all see the same spend."""
        readings, spend = {}, dict(gross)
        for level in (1, 2, 3):
            pct_off = defaultdict(int)
            for contract in (each for each in self.contracts if each.level == level):
                readings[contract] = contract.read(tickets, gross, spend)
                if pct := contract.pct_off_every_ticket(readings[contract].tier):
                    for key in contract.paid_on:
                        pct_off[key] += pct
            spend |= {key: part(100 - pct, spend[key]) for key, pct in pct_off.items() if spend[key]}
        return [readings[contract] for contract in self.contracts]

    def _managers(self, airlines):
        """(2, 3)"""
        rows = [row for row in self.case.airlines if row.airline in airlines]
        rows += [row for row in self.case.alliances if row.alliance in {member.alliance for member in rows}]
        return sum(row.manager_hours for row in rows if row.manager_hours) * self.case.costs.manager_wage

    def _time_cost(self, key):
        """(6)"""
        fare = self.fares.get(key)
        return (fare.extra_minutes + fare.delay_minutes) * self.case.costs.traveller_wage / 60 if fare else 0

    def _co2_cost(self, key):
        return kg_per_ticket(self.case, *key) * self.case.costs.co2_price / 1000

    def _agency_profit(self, gross, used):
        """(7)"""
        income = sum(gross[key] * self.agency_rate.get(key[0], 0) for key in used)
        return income - self.case.costs.agency_expenses - self.case.costs.agency_fee
