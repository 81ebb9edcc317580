"""The words that exports use for kinds of transaction, trips and cabins."""

import re
from collections.abc import Mapping

from schemas.inputs import Kind, Outcome, match_key

PER_FLIGHT = r" *\|+ *"
"""Stands between the values of a cell that has one for each flight."""


def _any_word(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b({words.replace(', ', '|')})(s|en)?\b")


_NOT_A_FLIGHT = _any_word(
    "rail|railway, train, bahn, hotel, lodging, accommodation, car, mietwagen, ferry, bus, taxi, transfer, visa, "
    "insurance"
)
_FLIGHT = _any_word("air|airline|airfare, flight, flug, vol, avion, vlucht, ^a$")
_FEE = _any_word(
    "emd[as]?, tasf, mco, a[dc]ma?, (debit|agency credit) memo, ^memo, fee, service charge, seat, bag, baggage, "
    "ancillary, ancillaries, gebühr, frais"
)
# "Refund of sale" is a refund, so the order matters.
_KINDS = {
    Kind.VOID: _any_word(
        "void|voided, spoil(ed|t), canx, rfnc, cancel(l?ed|lation)?, storn(o|iert), annulation, annulering, "
        "annul[eé]e?, "
        "geannuleerd, "
        "cancelad[oa], anulad[oa]"
    ),
    Kind.REFUND: _any_word(
        "refund(ed)?, rfnd, credit(?![ -]card), gutschrift, erstatt(ung|et), rembours(ement|é), avoir, reembolso, "
        "rimborso, restitutie, reversal, kreditnota, återbetalning, creditnota, zwrot"
    ),
    Kind.EXCHANGE: _any_word("exchanged?, exch, re ?-?issued?, umbuchung, omboeking, [eé]change"),
    Kind.SALE: _any_word(
        "sale, tktt, tkt, issued?, purchase, invoice, booking, ticket(ed)?, air, flight, rechnung, verkauf, "
        "verkäufe, vente, "
        "vend(a|ita), venta, verkoop, uitgegeven, faktura, factu(re|ra|ur), sprzedaż, debit(?![ -]card)"
    ),
}
_LETTERS = {"i": Kind.SALE, "s": Kind.SALE, "e": Kind.EXCHANGE, "r": Kind.REFUND, "v": Kind.VOID}
_RAILWAY = re.compile(
    r"^(2a|2c|2h|2v|9b|9f|db)$|\b(rail|railways?|trains?|trainline|bahn|eurostar|thalys|sncf|sncb|sbb|öbb|renfe|"
    r"trenitalia|amtrak|lner)\b"
)
# What follows these words describes a transaction, as in "Refund less fee", and does not say what it is.
_QUALIFIER = re.compile(
    r"(?<=[\w)])[ (,-]*(\b(incl|inkl|excl|exkl|abz)\w*|\b(with|without|no|plus|less|minus|net of|after|mit|"
    r"ohne)\b|\+|\([^)]*\bincl).*"
)
_TRIPS = {
    "one_way": re.compile(r"one ?way( trip)?|ow|o w|o|single|einfach|aller simple|enkele reis"),
    "return": re.compile(
        r"return( trip)?|round ?trip|rt|r t|r|open ?jaw|oj|circle( trip)?|ct|multi ?\w+|retour|aller retour"
    ),
}
_CABINS = (r"^[ym]$|eco|coach", r"^[wp]$|premium", r"^[cj]$|business|club|affaires", r"^f$|first|premi[eè]re")


def kind_of(word: str, aliases: Mapping[str, str], *, letters: bool = False) -> Kind | Outcome | None:
    """A lone letter means something only in an agency's export."""
    key = match_key(word)
    if alias := next((kind for name, kind in aliases.items() if match_key(name) == key), None):
        return Outcome.FEE if alias == "fee" else Kind(alias.upper())
    if reason := reason_in(word):
        return reason
    return next(iter(kinds_in(_head(word))), _LETTERS.get(key) if letters else None)


def kinds_in(text: str) -> list[Kind]:
    """ "Non-refund" is none."""
    key = re.sub(r"\b(non?|not)[ -]\w+", "", match_key(text).replace("_", " "))
    return [kind for kind, words in _KINDS.items() if words.search(key)]


def _head(word: str) -> str:
    key = match_key(word).replace("_", " ")
    head = _QUALIFIER.sub("", key)
    return head if kinds_in(head) else key


def reason_in(word: str) -> Outcome | None:
    """Why a row with this type of travel or transaction is no trip by air."""
    key = _head(word)
    if _FEE.search(key):
        return Outcome.FEE
    return Outcome.NOT_A_FLIGHT if _NOT_A_FLIGHT.search(key) and not is_flight(word) else None


def is_flight(word: str) -> bool:
    return bool(_FLIGHT.search(match_key(word).replace("_", " ")))


def is_railway(carrier: str) -> bool:
    return bool(_RAILWAY.search(match_key(carrier)))


def trip_of(word: str) -> str | None:
    key = re.sub("[-_/]", " ", match_key(word))
    return next((trip for trip, words in _TRIPS.items() if words.fullmatch(key)), None)


def cabin_rank(cabin: str) -> int:
    """From 1 for economy to 4 for first, or 0."""
    return max((rank for rank, words in enumerate(_CABINS, 1) if re.search(words, match_key(cabin))), default=0)
