"""The truth: what a made-up company bought. Airlines and airports are real; people, numbers and fares are not."""

from collections import Counter
from datetime import date, timedelta
from decimal import Decimal
from itertools import count, pairwise
from random import Random
from typing import NamedTuple

RATES = {"EUR": Decimal(1), "GBP": Decimal("1.2")}
MONTHS = [date(2026, month, 1) for month in (1, 2, 3)]
HOMES = {"BRU": "Brussels", "DUS": "Düsseldorf"}
NEAR = {"MAD": "Madrid", "VIE": "Vienna", "LIS": "Lisbon"}
FAR = {"SIN": "Singapore", "BOS": "Boston", "NBO": "Nairobi"}
CITIES = HOMES | NEAR | FAR
TRAVELLERS = [f"{last}/{first}" for last in ("DOE", "ROE", "MUSTER", "VOORBEELD") for first in ("JANE MS", "JOHN MR")]


class Airline(NamedTuple):
    code: str
    name: str
    prefix: str = ""
    hub: str = ""


AIRLINES = [
    Airline("KL", "KLM Royal Dutch Airlines", "074", "AMS"),
    Airline("LH", "Lufthansa", "220", "FRA"),
    Airline("BA", "British Airways", "125", "LHR"),
    Airline("AF", "Air France", "057", "CDG"),
]
RAILWAY, AGENCY = Airline("2A", "Deutsche Bahn", "950"), Airline("", "Service fee", "954")


class Entry(NamedTuple):
    """A sale, refund, void, exchange, fee or rail journey. `fare` is for one traveller, and has no sign."""

    kind: str
    day: date
    booking: str
    serial: int
    airline: Airline
    way_out: tuple[str, ...]
    leaves: date
    returns: date | None
    travellers: tuple[str, ...]
    fare: Decimal
    currency: str = "EUR"
    original: "Entry | None" = None

    @property
    def is_credit(self):
        return self.kind in ("refund", "void")

    @property
    def stops(self):
        return self.way_out + (self.way_out[-2::-1] if self.returns else ())

    @property
    def flights(self):
        days = [self.leaves] * (len(self.way_out) - 1) + [self.returns] * (len(self.stops) - len(self.way_out))
        return [(*ends, day) for ends, day in zip(pairwise(self.stops), days, strict=True)]


def draw_ledger(seed):
    random, serials = Random(f"ledger {seed}"), count(2_401_350_010, 17)
    sales = [_sale(random, next(serials), party) for party in (*[1] * 20, 2, 3)]
    sales[:4] = [sale._replace(currency="GBP") for sale in sales[:4]]
    kinds = ("refund", "refund", "refund", "void", "exchange", "exchange")
    changed = zip(kinds, random.sample(sales[:20], len(kinds)), strict=True)
    changes = [_change(random, kind, sale, next(serials)) for kind, sale in changed]
    fee = sales[4]._replace(kind="fee", serial=next(serials), airline=AGENCY, way_out=(), fare=Decimal("25.00"))
    rail = _sale(random, next(serials), 1)._replace(
        kind="rail", airline=RAILWAY, way_out=("Köln Hbf", "Hannover Hbf"), fare=Decimal("89.90")
    )
    return sorted([*sales, *changes, fee._replace(returns=None), rail], key=lambda entry: entry.day)


def true_totals(ledger):
    """Net tickets and euros by month, airline, origin and destination. An exchange costs money, but is no ticket."""
    totals = Counter()
    for entry in ledger:
        if entry.airline in AIRLINES:
            key = (f"{entry.day:%Y-%m}", entry.airline.code, entry.way_out[0], entry.way_out[-1])
            tickets = len(entry.travellers) * (-1 if entry.is_credit else 1)
            totals[*key, "tickets"] += 0 if entry.kind == "exchange" else tickets
            totals[*key, "amount"] += tickets * entry.fare * RATES[entry.currency]
    return totals


def _sale(random, serial, party):
    airline, destination = random.choice(AIRLINES), random.choice([*NEAR, *FAR])
    hub = [airline.hub] if destination in FAR and random.random() < 0.7 else []
    day = random.choice(MONTHS).replace(day=random.randint(1, 28))
    leaves = day + timedelta(random.randint(14, 40))
    returns = leaves + timedelta(random.randint(2, 9)) if random.random() < 0.75 else None
    cents = random.randint(70_000, 190_000) if destination in FAR else random.randint(18_000, 45_000)
    booking = "".join(random.choices("BCDFGHJKLMNPQRSTVWXZ", k=5)) + random.choice("23456789")
    way_out, travellers = (random.choice([*HOMES]), *hub, destination), tuple(random.sample(TRAVELLERS, party))
    return Entry("sale", day, booking, serial, airline, way_out, leaves, returns, travellers, Decimal(cents) / 100)


def _change(random, kind, sale, serial):
    """A ticket can be voided on the day of its issue only."""
    day = sale.day if kind == "void" else min(sale.day + timedelta(random.randint(1, 13)), date(2026, 3, 31))
    change = sale._replace(kind=kind, day=day, original=sale)
    return change._replace(serial=serial, fare=Decimal(random.randint(40, 160))) if kind == "exchange" else change
