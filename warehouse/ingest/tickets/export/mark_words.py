"""The words and letters that mark a row, and what each says of it."""

import re
from collections.abc import Mapping
from enum import StrEnum

from schemas.inputs import Kind, Outcome, match_key
from warehouse.ingest.tickets.columns import says, words_of
from warehouse.ingest.tickets.words import kind_of


class State(StrEnum):
    """What has become of a sale, whereas a `Kind` says what its row is."""

    UNDONE = "undone"
    CHANGED = "changed"


Meaning = Kind | Outcome | State

_IN_FORCE = (
    r"active|ok|valid|(un|partially |part )?(flown|used)|open|(un)?paid|overdue|booked|confirmed|completed?|closed|"
    r"invoiced|billed|approved|normal|live|travell?ed|posted|settled|checked in|boarded|no ?-?show|new|original|final|"
    r"expired|hk|n/?a|-|ausgestellt|abgerechnet|geflogen|bestätigt|émis|confirmé|emitid[oa]|confirmad[oa]"
)
_NOT_IN_FORCE = (
    r"deleted|rejected|declined|failed|not (issued|ticketed)|unticketed|quote|draft|duplicate|reversed|cxld?|cnl"
)
# Under any title, these are said of a ticket. "Credit" and "Exchange" are departments too.
_UNMISTAKABLE = (
    r"void(ed)?|canx|(partial |full )?refund(ed)?|rfnd|credit (note|memo)|re-?issued?|exch|storn(o|iert)|gutschrift|"
    r"[ck]reditnota|avoir|återbetalning|erstattung|remboursement|reembolso"
)
_YES, _NO = r"y|yes|x|1|true|j|ja|oui|si|sim|wahr", r"n|no|0|false|nein|nee|non|falsch|-"
_FLAG = r"\b(is|was|flag|flg|ind|indicator|mark(er)?|y|n|yes|no|ticket|tkt|date|on|at|dt|by|reason|status)\b"
# The titles that bear them out, the marks of a debit, and those of a credit.
_SIDES = (
    (
        "d c>|dc>|c d>|cd>|dr>|cr>|deb|cred|d k>|sens>|ind(icator)?>|posting|direction",
        "d dr db dbit debit débit debet i invoice charge",
        "c cr k crdt credit crédit kredit",
    ),
    ("s h>|sh>|soll|haben|shkzg", "s soll", "h haben"),
    ("d a>|dare|avere", "d dare", "a avere"),
    ("af>|bij>", "af", "bij"),
    ("cargo|abono|movim|debe|haber", "cargo debe d", "abono haber h"),
    ("s r>|sale|refund|doc|type|invoice", "s i inv invoice", "r cn crn cm"),
    ("sign|vorzeichen|plus|factor|multipl", "+ 1 +1", "- -1"),
)


def of_status(word: str, aliases: Mapping[str, str]) -> Meaning | None:
    """ "Refund" is a row's kind, and "Refunded" the state of a sale. A sentence is neither."""
    is_own = is_aliased(word, aliases)
    if re.fullmatch(_IN_FORCE, word) and not is_own:
        return Kind.SALE
    if re.fullmatch(_NOT_IN_FORCE, word) and not is_own:
        return State.UNDONE
    kind = kind_of(word, aliases) if is_own or len(word.split()) < 4 else None
    if (
        kind in (Kind.REFUND, Kind.EXCHANGE)
        and not is_own
        and re.search(r"ed\b|erstattet|remboursé|pending|request", word)
    ):
        is_whole = kind is Kind.REFUND and not re.search("part|pending|request", word)
        return State.UNDONE if is_whole else State.CHANGED
    return State.UNDONE if kind is Kind.VOID else kind


def is_aliased(word: str, aliases: Mapping[str, str]) -> bool:
    return match_key(word) in map(match_key, aliases)


def is_unmistakable(word: str) -> bool:
    return bool(re.fullmatch(_UNMISTAKABLE, word))


def flagged(title: str, keys: Mapping[str, str]) -> dict[str, Meaning]:
    """A column like "Voided?", "Voided by" or "Refund date" says of the rows that it marks what its title says."""
    if re.fullmatch("(is )?(valid|active|ticketed|issued)( flag| y n)?", words_of(title)):
        return {cell: State.UNDONE for cell, key in keys.items() if re.fullmatch(_NO, key)}
    word = " ".join(re.sub(_FLAG, " ", words_of(title)).split())
    meaning = of_status(word, {}) if re.fullmatch(r"\w+( note| memo)?", word) else None
    if not meaning or meaning is Kind.SALE or isinstance(meaning, Outcome):
        return {}
    if says(title, "date|on>|at>|dt>|by>|reason"):
        state = State.CHANGED if meaning in (Kind.EXCHANGE, State.CHANGED) else State.UNDONE
        return {
            cell: state
            for cell, key in keys.items()
            if re.search("[1-9]|[a-z]{2}", key) and not re.fullmatch(f"{_NO}|none|n/?a|null", key)
        }
    is_flag = all(re.fullmatch(f"{_YES}|{_NO}|{word[0]}", key) for key in keys.values())
    return {cell: meaning for cell, key in keys.items() if is_flag and not re.fullmatch(_NO, key)}


def credited(title: str, keys: Mapping[str, str]) -> tuple[list[str], bool]:
    """The cells that may mark a credit, and whether the title agrees. D and C are booking classes too."""
    for titles, debits, credits in _SIDES:
        cells = [cell for cell, key in keys.items() if key.rstrip(".") in credits.split()]
        if cells and {key.rstrip(".") for key in keys.values()} <= {*debits.split(), *credits.split()}:
            return cells, says(title, titles)
    return [], False
