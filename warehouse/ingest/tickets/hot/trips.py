"""A ticket's flights (BKI63) as a trip: its market, its first day and the class that it was sold in."""

from contextlib import suppress
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple, Self

from schemas.rows import Row
from warehouse.ingest.tickets.hot.records import Record
from warehouse.ingest.tickets.journeys import Journey, journey
from warehouse.reference import city_of, has_position, kilometres

# Lowest first. Each has its cabin codes, then the booking classes that most airlines sell in it.
_CABINS = {
    "economy": ("356YM", ""),
    "premium economy": ("4W", "W"),
    "business": ("2CJ", "CJDIZ"),
    "first": ("1FPR", "FA"),
}
_BY_CODE, _BY_CLASS = ({code: cabin for cabin, its in _CABINS.items() for code in its[part]} for part in (0, 1))
_RANKS = {cabin: rank for rank, cabin in enumerate(_CABINS)}


class Flight(NamedTuple):
    """It `connects` if no stopover is made where it lands. An open flight has no `day`."""

    origin: str
    destination: str
    connects: bool
    day: date | None
    stated_cabin: str | None
    booking_class: str
    fare_basis: str

    @classmethod
    def of(cls, record: Record) -> Self:
        return cls(
            record.text(53, 5),
            record.text(58, 5),
            record.text(42, 1) == "X",
            _day(record.text(74, 7)),
            _BY_CODE.get(record.text(66, 1)),
            record.text(72, 2)[:1],
            record.text(91, 15).partition("/")[0].strip(),  # a ticket designator may follow
        )

    @property
    def cabin(self) -> str:
        return self.stated_cabin or _BY_CLASS.get(self.booking_class, "economy")


def trip_of(flights: list[Flight], turnaround: str) -> Row | None:
    """`turnaround` is the city or airport that the booking system states, if any."""
    if not (trip := _journey(flights)):
        return None
    main = _main_flight(flights)
    return {
        "origin": trip.origin,
        "destination": _airport_in(turnaround, trip, flights) if turnaround else trip.destination,
        "trip": trip.trip,
        "cabin": main.cabin,
        "travel_date": flights[0].day,
        "booking_class": main.booking_class or None,
        "fare_basis": main.fare_basis or None,
    }


def _journey(flights: list[Flight]) -> Journey | None:
    """A connection is no destination, however long it takes and however far away it is."""
    points = [point for flight in flights for point in (flight.origin, flight.destination) if point]
    between = range(len(flights) - 1)
    stops = [index for index in between if not flights[index].connects and flights[index].destination]
    if points and not stops and city_of(points[0]) != city_of(points[-1]):
        return journey([points[0], points[-1]])
    stay = _longest_stay(flights, stops or list(between))
    if not stay and 0 < len(stops) < len(between):
        by_stops = journey([points[0], *(flights[index].destination for index in stops), points[0]])
        stay = by_stops.destination if by_stops else None
    return journey(points, stay)


def _longest_stay(flights: list[Flight], stops: list[int]) -> str | None:
    days = [(flights[index].day, flights[index + 1].day) for index in stops]
    stays = [leaves - arrives for arrives, leaves in days if arrives and leaves]
    if len(stays) < max(len(stops), 1) or stays.count(max(stays)) > 1:
        return None
    return flights[stops[stays.index(max(stays))]].destination


def _airport_in(turnaround: str, trip: Journey, flights: list[Flight]) -> str:
    """Only some tickets state a turnaround, so a city's code would split a market in two."""
    landings = [flight.destination for flight in sorted(flights, key=lambda flight: flight.connects)]
    points = [each for each in (trip.destination, *landings, *(flight.origin for flight in flights)) if each]
    away = [point for point in points if city_of(point) != city_of(trip.origin)]
    if turnaround in away:
        return turnaround
    return next((point for point in away if city_of(point) == city_of(turnaround)), trip.destination)


def _main_flight(flights: list[Flight]) -> Flight:
    """The longest in the highest cabin."""
    cabin = max((flight.cabin for flight in flights), key=_RANKS.__getitem__)
    rivals = [flight for flight in flights if flight.cabin == cabin]
    return max(rivals, key=lambda flight: _length(flight.origin, flight.destination))


@lru_cache(maxsize=100_000)
def _length(here: str, there: str) -> int:
    """In whole kilometres, so that the way out wins over the same way home."""
    return round(kilometres(here, there)) if has_position(here) and has_position(there) else 0


@lru_cache(maxsize=10_000)
def _day(text: str) -> date | None:
    with suppress(ValueError):
        return datetime.strptime(text, "%d%b%y").date()
    return None
