"""The ways in which exports of one ledger differ. A dialect has a value on each axis, whose first is the plainest."""

from collections import namedtuple
from random import Random

ROW_PER_FLIGHT = ("fare repeated", "fare split", "fare on first flight", "continuation rows")
WORKBOOKS = ("xlsx", "xls", "ods", "excel xml")
AXES = {
    "titles": ("usual", "unusual", "database", "German", "French", "Dutch"),
    "order": ("natural", "shuffled"),
    "extras": ("none", "who and why", "taxes and total", "fare details", "savings"),
    "above": ("nothing", "title lines", "two header rows"),
    "between": ("nothing", "month headings", "subtotals", "grand total", "header again"),
    "route": (
        *("BRU/FRA/SIN", "BRU-FRA-SIN", "BRU FRA SIN", "BRU > FRA > SIN", "BRU-FRA:FRA-SIN", "BRUFRASIN", "via"),
        *("ends", "ends and return date", "city names", "column per stop", "value per flight", *ROW_PER_FLIGHT),
    ),
    "flights": ("numbered", "dated", "bare"),
    "key": ("13 digits", "hyphenated", "10 digits", "booking reference"),
    "credits": (
        *("words and minus", "minus", "brackets", "trailing minus", "CR", "words", "letters", "D/C", "flag", "status"),
        *("refund column", "heading", "own sheet", "signs reversed"),
    ),
    "voids": ("credited", "status of the sale", "flag on the sale"),
    "exchanges": ("linked", "flagged", "new fare and collection"),
    "others": ("product column", "supplier only"),
    "parties": ("row each", "counted"),
    "splits": ("none", "parts", "parts with percentage", "whole with percentage"),
    "currency": ("column", "code in cell", "sign in cell", "cell format", "title", "line above", "column each"),
    "numbers": ("1234.50", "1,234.50", "1.234,50", "1234,50", "1 234,50", "1'234.50"),
    "dates": (
        *("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d%b%y", "%d-%b-%Y", "%b %d, %Y", "%Y%m%d", "%y%m%d"),
        *("%Y-%m-%d 09:30:00", "month and year"),
    ),
    "airline": ("code", "name", "capitals", "code and name", "prefix"),
    "sheets": ("one", "per month"),
    "format": ("csv", "semicolons cp1252", "tabs utf-16", "bars with BOM", *WORKBOOKS, "xlsx of text", "html", "zip"),
}
ROUND = 32
"""So many seeds in a row deal out every value."""


class Dialect(namedtuple("Dialect", AXES, defaults=[values[0] for values in AXES.values()])):
    @property
    def quirks(self):
        return {axis: value for axis, value in self._asdict().items() if value != AXES[axis][0]}

    def __str__(self):
        return ", ".join(f"{axis}: {value}" for axis, value in self.quirks.items())

    def legible(self):
        """The nearest dialect that can be written, and from which a careful person could recover the truth."""
        needs = {}
        if self.currency == "cell format" and self.format not in WORKBOOKS:
            needs["format"] = "xlsx"
        if self.route in ROW_PER_FLIGHT:
            needs["splits"] = "none"
        elif self.route == AXES["route"][0] and self.flights != "numbered":
            needs |= {"route": "fare split", "splits": "none"}
        else:
            needs["flights"] = "numbered"
        if self.key == "booking reference" and self.exchanges == "linked":
            needs["exchanges"] = "flagged"
        if self.currency == "column each" and (self.credits == "refund column" or "collection" in self.exchanges):
            needs["currency"] = "column"
        return self._replace(**needs)


def draw_dialect(seed):
    """Each axis is a shuffled deck, of which at least half is plain: a real file has some quirks, and not all."""
    deal, place = divmod(seed, ROUND)

    def card(axis, plain, *quirks):
        # Strange titles and even splits rightly raise a question, so the round that counts questions has few.
        copies = 1 if deal == 0 and axis in ("titles", "splits") else 3
        deck = quirks * min(ROUND // 2 // len(quirks), copies)
        return Random(f"{axis} {deal}").sample([*deck, *[plain] * (ROUND - len(deck))], ROUND)[place]

    return Dialect(*(card(axis, *values) for axis, values in AXES.items())).legible()
