"""The rebates that a plan earns, but with too little room to count on."""

from tests.oracle.contract import ALWAYS
from tests.oracle.facts import left_to_buy, part
from tests.oracle.rules import open_airlines


class Margin:
    def __init__(self, accounts):
        case = accounts.case
        self.pct = case.policy.margin_pct
        self.left = left_to_buy(case)
        self.open = {(airline, market) for market in self.left for airline in open_airlines(case, market)}
        self.contracts, self.flown = accounts.contracts, accounts.price({}).readings

    def not_counted(self, year):
        lost = 0
        for contract, flown, reading in zip(self.contracts, self.flown, year.readings, strict=True):
            if not self.pct or self._gets_every_ticket(contract, year.plan):
                continue
            needs = enumerate(reading.needs[: reading.tier], 1)
            counted = max((tier for tier, need in needs if self._clears(reading.volume, need, flown.volume)), default=0)
            lost += reading.rebate - contract.pays(reading.tier, reading.spend, counted)
        return lost

    def _clears(self, volume, need, flown):
        return need is ALWAYS or volume >= need + part(self.pct, max(0, need - flown))

    def _gets_every_ticket(self, contract, plan):
        markets = {market for _, market in self.open.intersection(contract.own)}
        return all(sum(plan.get(key, 0) for key in contract.own if key[1] == m) == self.left[m] for m in markets)
