"""Which column of an export is which: a listed title that its cells bear out, or words and cells that agree."""

import re
from dataclasses import dataclass, field

from schemas.inputs.cells import is_currency_code, unit_in_title
from schemas.settings import InputSettings
from warehouse.ingest.tickets.columns import titles
from warehouse.ingest.tickets.columns.contents import Contents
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
    """A routing may be spread over numbered columns."""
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
            elif any(column in choice for choice in titles.NEEDED):
                doubted[column] = free[0]
    if "routing" not in {*places, *unwanted}:
        numbered = (re.fullmatch(titles.NUMBERED_ROUTING, key) for key in keys)
        parts = sorted((int(number[1]), place) for place, number in enumerate(numbered) if number)
        if parts and (keys[parts[0][1]].startswith("rout") or "destination" not in places):
            places |= {f"routing {number}": place for number, (_, place) in enumerate(parts, 1)}
    stops = [
        place for title in settings.columns.get("routing", ()) if (place := titles.place_of(title, header)) is not None
    ]
    if len(stops) > 1 and contents.holds(stops[0], "origin"):
        del places["routing"]
        places |= {f"routing {number}": place for number, place in enumerate(stops, 1)}
    if by_words:
        _by_words(found, header, contents, unwanted, ignored)
    for column, place in doubted.items():  # its cells are then refused one by one
        if is_free(place) and not any(places.keys() & set(choice) for choice in titles.NEEDED if column in choice):
            places[column] = place
    if "true_destination" in places and "destination" not in places and "destination" not in unwanted:
        places["destination"] = places.pop("true_destination")
    if (
        "share_pct" in places
        and not places.keys() & {"market_tickets", "market_amount", "tickets"}
        and places.keys() & {"issue_date", "travel_date"}
    ):
        places["allocation_pct"] = places.pop("share_pct")  # a ticket's share is a cost centre's
    if money := next((header[places[each]] for each in ("amount", "total") if each in places), ""):
        alike = [
            place
            for place, key in enumerate(keys)
            if key == titles.title_key(money) and is_free(place) and unit_in_title(header[place])
        ]
        places |= {f"amount {number}": place for number, place in enumerate(alike, 2) if unit_in_title(money)}
    _sort_out_money(places, header, settings)
    return found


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
    for column in titles.SUGGESTIBLE:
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
    is_vague = column == "airline" and titles.says(header[place], "vendor|supplier")
    return is_vague and not contents.holds(place, column)


def _is_suggested(column: str, place: int, header: list[str], contents: Contents, places: dict[str, int]) -> bool:
    title = header[place]
    if column == "routing" and titles.listed_as(title) in _PLACES:
        return contents.share(place, _is_list_of_airports) > 0.5
    if (
        column == "total"
        and "amount" in places
        and titles.title_key(title) == titles.title_key(header[places["amount"]])
    ):
        return False  # the fare in another currency
    if column not in titles.suggested_by(title) or titles.listed_as(title) in places.keys() - {"airline", "cabin"}:
        return False
    if column == "tickets" and "1" not in contents.texts(place) and titles.says(title, "^seats$"):
        return False  # their numbers
    if column == "refund_amount" and _is_belied(column, place, contents, has_rival=False):
        return False
    if column == "currency":  # it must be that of the amount, and not of the taxes or the invoice
        money = next((header[places[each]] for each in ("amount", "total") if each in places), "")
        own_words = set(titles.words_of(title).split()[:-1] or ()) - _OF_ANY_AMOUNT
        if not own_words <= set(titles.words_of(money).split()):
            return False
    return contents.holds(place, column) or (
        column == "original_document" and not contents.texts(place) and titles.says(title, "ticket|tkt|doc")
    )


def _sort_out_money(places: dict[str, int], header: list[str], settings: InputSettings) -> None:
    """Beside the fare, a total only serves to check it."""
    if "amount" in places or "total" not in places or not titles.says(header[places["total"]], "total|gross|incl"):
        places.pop("taxes", None)  # only a total is sure to hold them
    money = places.get("amount", places.get("total"))
    if (
        money is not None
        and is_currency_code(unit_in_title(header[money]) or "")
        and "currency" not in settings.columns
    ):
        places.pop("currency", None)  # beside "Fare EUR", it is that of another column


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
    return sorted(fitting, key=lambda place: not suggests & {*titles.suggested_by(header[place])})
