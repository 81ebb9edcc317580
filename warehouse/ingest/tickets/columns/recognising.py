"""Which column of an export is which: a listed title that its cells bear out, or words and cells that agree."""

import re
from dataclasses import dataclass, field

from schemas.inputs.cells import is_currency_code, unit_in_title
from schemas.settings import InputSettings
from warehouse.ingest.tickets.columns import titles
from warehouse.ingest.tickets.columns.contents import Contents
from warehouse.ingest.tickets.columns.title_words import SUGGESTIBLE, says, suggested_by, words_of
from warehouse.reference import find_place

# These titles mean other things too, so the cells must be of the right kind.
_ONLY_ON_EVIDENCE = (
    "year",
    "children",
    "refund_amount",
    "exchange_amount",
    "allocation_pct",
    "booking_class",
    "published_fare",
)
_PLACES = ("origin", "destination")
_OF_ANY_AMOUNT = {"currency", "ccy", "cur", "code", "iso", "of", "the"}


@dataclass
class Recognised:
    """Each column's place. Those that are `judged` have no title that the settings or the list give them."""

    places: dict[str, int] = field(default_factory=dict)
    judged: set[str] = field(default_factory=set)


def recognise(header: list[str], contents: Contents, settings: InputSettings, *, by_words: bool = True) -> Recognised:
    found, keys = Recognised(titles.mapped(header, settings)), [titles.title_key(title) for title in header]
    places, ignored = found.places, {titles.place_of(title, header) for title in settings.ignore}
    unwanted = titles.switched_off(settings) | ({"amount"} if "total" in places else set())

    def is_free(place: int) -> bool:
        return place not in places.values() and place not in ignored

    doubted = {}
    for column, known in titles.KNOWN.items():
        listed = [keys.index(key) for key in map(titles.title_key, known) if key in keys]
        if column not in {*places, *unwanted} and (free := list(filter(is_free, listed))):
            if sound := [place for place in free if not _is_belied(column, place, contents, has_rival=len(free) > 1)]:
                places[column] = sound[0]
            else:
                doubted[column] = free[0]
    if "routing" not in unwanted and (stops := _stops(places, header, contents, settings)):
        places.pop("routing", None)
        places |= {f"routing {number}": place for number, place in enumerate(stops, 1)}
    if by_words:
        _by_words(found, header, contents, unwanted, ignored)
    for column, place in doubted.items():  # if nothing else will do, its cells are refused one by one
        if is_free(place) and any(column in choice and not places.keys() & set(choice) for choice in titles.NEEDED):
            places[column] = place
    _as_they_go_together(places, unwanted)
    _sort_out_money(places, header, list(filter(is_free, range(len(header)))), settings)
    return found


def _stops(places: dict[str, int], header: list[str], contents: Contents, settings: InputSettings) -> list[int]:
    """The columns over which a routing is spread."""
    named = (titles.place_of(title, header) for title in settings.columns.get("routing", ()))
    if "routing" in places:
        stops = [place for place in named if place is not None]
        return stops if len(stops) > 1 and contents.holds(stops[0], "origin") else []
    numbered = (re.fullmatch(titles.NUMBERED_ROUTING, titles.title_key(title)) for title in header)
    stops = [place for _, place in sorted((int(each[1]), place) for place, each in enumerate(numbered) if each)]
    return stops if stops and ("destination" not in places or says(header[stops[0]], "rout")) else []


def _as_they_go_together(places: dict[str, int], unwanted: set[str]) -> None:
    if "true_destination" in places and "destination" not in {*places, *unwanted}:
        places["destination"] = places.pop("true_destination")
    if not places.keys() & {"amount", "total"}:
        places.pop("refund_amount", None)  # what was "reimbursed" may be the fare
    is_of_a_market = places.keys() & {"market_tickets", "market_amount", "tickets"}
    if "share_pct" in places and not is_of_a_market and places.keys() & {"issue_date", "travel_date"}:
        places["allocation_pct"] = places.pop("share_pct")  # a ticket's share is a cost centre's


def _is_belied(column: str, place: int, contents: Contents, *, has_rival: bool) -> bool:
    """Only by cells that are plainly something else. Names are the user's own affair."""
    if not contents.texts(place):
        return has_rival
    if column in _PLACES:
        return contents.holds(place, "issue_date") or contents.share(place, _is_list_of_airports) > 0.5
    if column == "refund_amount" and contents.texts(place).keys() == {"0", "1"}:
        return True  # a flag
    if column in ("amount", "total", *_ONLY_ON_EVIDENCE):
        return not contents.holds(place, column)
    return False


def _is_list_of_airports(cell: str) -> bool:
    return bool(re.fullmatch(r"[A-Z]{3}([-/>][A-Z]{3})+", cell)) and all(map(find_place, re.split("[-/>]", cell)))


def _by_words(
    found: Recognised, header: list[str], contents: Contents, unwanted: set[str], ignored: set[int | None]
) -> None:
    places = found.places
    for column in SUGGESTIBLE:
        if column in unwanted or (column in places and not _is_wanting(column, places[column], header, contents)):
            continue
        if column in _PLACES and places.keys() & {"routing", "routing 1"}:
            continue  # "Origin city" beside a routing may be where the traveller lives
        free = (place for place in range(len(header)) if place not in places.values() and place not in ignored)
        fitting = [place for place in free if _is_suggested(column, place, header, contents, places)]
        # Which of several amounts is the fare, only the user knows.
        if len({titles.title_key(header[place]) for place in fitting}) == 1 or (
            fitting and column not in ("amount", "total", "taxes", "tickets", "currency")
        ):
            places[column] = min(fitting, key=lambda place: contents.share(place, lambda cell: len(cell) > 3) > 0.5)
            found.judged.add(column)


def _is_wanting(column: str, place: int, header: list[str], contents: Contents) -> bool:
    """A vendor or supplier may be the agency."""
    is_vague = column == "airline" and says(header[place], "vendor|supplier")
    return is_vague and not contents.holds(place, column)


def _is_suggested(column: str, place: int, header: list[str], contents: Contents, places: dict[str, int]) -> bool:
    title, money = header[place], _money_title(places, header)
    if column == "routing" and titles.listed_as(title) in _PLACES:
        return contents.share(place, _is_list_of_airports) > 0.5
    if column not in suggested_by(title) or titles.listed_as(title) in places.keys() - {"airline", "cabin"}:
        return False
    match column:
        case "total" if titles.title_key(title) == titles.title_key(money):
            return False  # the fare in another currency
        case "tickets" if words_of(title) == "seats" and "1" not in contents.texts(place):
            return False  # their numbers
        case "currency" if set(words_of(title).split()[:-1]) - _OF_ANY_AMOUNT - set(words_of(money).split()):
            return False  # that of the taxes, or of the invoice
        case "refund_amount" if _is_belied(column, place, contents, has_rival=False):
            return False
        case "original_document" if not contents.texts(place):
            return says(title, "ticket|tkt|doc")  # exchanges may come further down
    return contents.holds(place, column)


def _sort_out_money(places: dict[str, int], header: list[str], free: list[int], settings: InputSettings) -> None:
    """Beside the fare, a total only serves to check it. Each currency may have a column of its own."""
    if "amount" in places or "total" not in places or not says(header[places["total"]], "total|gross|incl"):
        places.pop("taxes", None)  # only a total is sure to hold them
    money = _money_title(places, header)
    if is_currency_code(unit_in_title(money) or ""):
        alike = (place for place in free if titles.title_key(header[place]) == titles.title_key(money))
        places |= {f"amount {n}": place for n, place in enumerate(alike, 2) if unit_in_title(header[place])}
        if "currency" not in settings.columns:
            places.pop("currency", None)  # beside "Fare EUR", it is that of another column


def _money_title(places: dict[str, int], header: list[str]) -> str:
    return next((header[places[each]] for each in ("amount", "total") if each in places), "")


def proposals(header: list[str], contents: Contents, places: dict[str, int], column: str) -> list[int]:
    """The free columns that hold the right thing, those whose title agrees first."""
    free = [place for place, title in enumerate(header) if title.strip() and place not in places.values()]
    fitting = [place for place in free if contents.holds(place, column)]
    if column in ("amount", "total"):
        fitting = [
            place
            for place in fitting
            if not any(contents.holds(place, each) for each in ("document", "issue_date", "year"))
        ]
        fitting.sort(key=lambda place: contents.holds(place, "tickets"))
    suggests = {column, "total"} if column == "amount" else {column}
    return sorted(fitting, key=lambda place: not suggests & {*suggested_by(header[place])})
