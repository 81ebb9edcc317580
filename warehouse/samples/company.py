"""A made-up company in Brussels, half-way through 2026. Only the cities are real."""

import csv
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from io import StringIO
from random import Random
from typing import NamedTuple

NOTICE = "# Made-up data: no airline, fare, contract or ticket here is real.\n"
SETTINGS = f"""{NOTICE}currency = "EUR"
year_start = "2026-01"

[costs]
manager_wage = 70
traveller_wage = 55
agency_expenses = 60000
agency_fee = 12000

[policy]
max_extra_minutes = 180

[scenarios.backup]
min_carriers = 2
min_share_pct = 10
"""


class _Region(NamedTuple):
    usual_fare: int
    busiest_trips: int
    cities: str


# The cities run from the busiest down.
REGIONS = {
    "europe": _Region(
        380, 450, "LON MAD MIL BER STO MUC ZRH CPH VIE BCN WAW ROM LIS DUB OSL HEL PRG BUD GVA MAN ATH IST LYS BUH TLS"
    ),
    "americas": _Region(2300, 150, "NYC CHI SFO WAS YTO BOS SAO MEX DFW ATL BOG"),
    "asia": _Region(2700, 120, "SHA SIN TYO BLR DXB SEL HKG DEL SYD"),
    "africa": _Region(1900, 50, "JNB CAI NBO LOS CAS"),
}
TREES = """Alder Birch Cedar Damson Elm Fir Ginkgo Hazel Ironwood Juniper Kapok Larch Mahogany Nutmeg Olive Poplar
    Quince Rowan Sequoia Teak Tamarind Viburnum Walnut Willow Yew Zelkova Acacia Baobab Cypress Dogwood"""
# The first is the home carrier, the next five are large too, and the rest are small.
AIRLINES = TREES.split()
LARGE = 6
ALLIANCES = ("Canopy", "Grove", "Orchard")
SEASONS = (8, 9, 10, 9, 9, 10, 5, 4, 10, 11, 10, 5)
MONTHS = [(2025, month) for month in range(1, 13)] + [(2026, month) for month in range(1, 7)]
DEMO_MONTHS = (date(2026, 6, 1), date(2026, 7, 1))
GROWTH, INFLATION = 1.05, 1.03


class _Offer(NamedTuple):
    airline: str
    destination: str
    price: int
    route_deal: str
    extra_minutes: int
    delay_minutes: int


def company_files() -> dict[str, str]:
    """The same files every time: it draws on `Random.random` alone, which Python keeps stable."""
    random = Random(2026)
    demand, offers = [], dict[str, list[_Offer]]()
    for name, region in REGIONS.items():
        for rank, city in enumerate(region.cities.split()):
            demand.append((city, round(2 * region.busiest_trips / (rank + 2) * random.uniform(0.8, 1.2)), name))
            offers[city] = list(_offers(random, city, region.usual_fare, turn=len(offers)))

    files, spend = {"tco.toml": SETTINGS}, Counter[str]()
    for year, month in MONTHS:
        rows = [row for city, trips, _ in demand for row in _bought(random, offers[city], trips, year, month)]
        files[f"input/bsp/{year}-{month:02}.csv"] = _csv("month airline destination tickets amount", rows)
        for _, airline, _, _, amount in rows if year == 2025 else ():
            spend[airline] += amount

    airlines = [
        (name, f"{name} Air", _alliance(number), 1, 1.5 if number < LARGE else 0, 60 if number < LARGE else 8)
        for number, name in enumerate(AIRLINES)
    ]
    return files | {
        "input/airlines.csv": _csv("airline name alliance commission_pct override_pct manager_hours", airlines),
        "input/alliances.csv": _csv("alliance manager_hours", [(name, 30) for name in ALLIANCES]),
        "input/demand.csv": _csv("destination tickets region", demand),
        "input/fares.csv": _csv(" ".join(_Offer._fields), [offer for its in offers.values() for offer in its]),
        "input/discounts.csv": _csv(
            "airline alliance destination from_amount from_share_pct discount_pct applies_to", _tiers(spend)
        ),
    }


def _alliance(number: int) -> str:
    return ALLIANCES[number % 3] if number < 15 else ""


def _offers(random: Random, city: str, usual: int, turn: int) -> Iterator[_Offer]:
    """The home carrier and a small airline fly direct; two large ones are cheaper, over their hubs."""
    usual = round(usual * random.uniform(0.8, 1.25))
    small = AIRLINES[LARGE + turn % (len(AIRLINES) - LARGE)]
    hubs = [AIRLINES[1 + (turn + step) % (LARGE - 1)] for step in (0, 2)]
    for airline in (AIRLINES[0], small, *hubs):
        deal, connects = random.random() < 0.2, airline in hubs
        price = usual * random.uniform(0.92, 1.12) * (0.92 if connects else 1) * (0.9 if deal else 1)
        extra = 5 * round(random.uniform(14, 38)) if connects else 0
        yield _Offer(airline, city, round(price), "yes" if deal else "no", extra, round(random.uniform(3, 18)))


def _bought(
    random: Random, offers: list[_Offer], trips: float, year: int, month: int
) -> Iterator[tuple[str, str, str, int, int]]:
    """Travellers book out of habit. In 2026, a growing part of them takes the offer that costs least after rebates."""
    best = min(
        offers, key=lambda offer: offer.price * (0.88 if offer.airline == AIRLINES[0] else 1) + offer.extra_minutes
    )
    steered, growth, prices = (0.15 + month / 20, 1.0, 1.0) if year == 2026 else (0.0, 1 / GROWTH, 1 / INFLATION)
    count = round(trips * growth * SEASONS[month - 1] / sum(SEASONS) * random.uniform(0.85, 1.15))
    by_habit = random.choices(offers, (5, 2, 2, 1), k=count)
    for offer, tickets in sorted(Counter(best if random.random() < steered else each for each in by_habit).items()):
        amount = round(tickets * offer.price * prices * random.uniform(0.94, 1.06))
        yield f"{year}-{month:02}", offer.airline, offer.destination, tickets, amount


def _tiers(spend: Counter[str]) -> Iterator[Sequence[object]]:
    """Thresholds stand around last year's spend, as an airline would set them."""
    for number, airline in enumerate(AIRLINES[:LARGE]):
        for stretch, rate in ((0.7, 2), (1.0, 4), (1.4, 6)):
            applies_to = "non_route_deal" if number % 2 else "total"
            yield airline, "", "", round(int(spend[airline] * stretch), -4), "", rate, applies_to
    for alliance in ALLIANCES[1:]:
        together = sum(spend[name] for number, name in enumerate(AIRLINES) if _alliance(number) == alliance)
        yield "", alliance, "", round(int(together * 1.2), -4), "", 1.5, "total"
    for city in ("LON", "NYC", "SHA"):
        yield from ((AIRLINES[0], "", city, "", share, rate, "") for share, rate in ((50, 5), (70, 9)))


def _csv(columns: str, rows: Iterable[Sequence[object]]) -> str:
    text = StringIO()
    csv.writer(text, lineterminator="\n").writerows([columns.split(), *rows])
    return NOTICE + text.getvalue()
