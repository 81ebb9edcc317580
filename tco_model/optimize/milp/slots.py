"""Sorts the ladders that measure more than one fare into slots, so that no line has two ladders in one slot."""

from collections import defaultdict
from typing import NamedTuple

from tco_model.data import Case, Ladder, Level
from tco_model.optimize.milp.lines import Line


class Slot(NamedTuple):
    """Ladders of one level, each with the numbers of the lines that it measures."""

    level: Level
    covered: list[tuple[Ladder, list[int]]]


def sort_into_slots(case: Case, lines: list[Line]) -> list[Slot]:
    """The first slots, one per level, hold ladders that nest: each lies within one party of every later level.

    The further slots hold the *crossing* ladders: a party's second over the same line, and any that covers only a part
    of an alliance.
    """
    slots = [Slot(level, []) for level in Level]
    taken: dict[int, set[int]] = defaultdict(set)
    for ladder, members in sorted(_covered(lines), key=lambda each: (-len(each[1]), each[0].key)):
        places = (place for place, slot in enumerate(slots) if slot.level is ladder.level)
        free = (place for place in places if taken[place].isdisjoint(members))
        place = next((place for place in free if place >= len(Level) or _nests(case, ladder)), len(slots))
        if place == len(slots):
            slots.append(Slot(ladder.level, []))
        slots[place].covered.append((ladder, members))
        taken[place].update(members)
    return [Slot(level, sorted(covered, key=lambda each: each[1][0])) for level, covered in slots]


def _covered(lines: list[Line]) -> list[tuple[Ladder, list[int]]]:
    covered: dict[int, tuple[Ladder, list[int]]] = {}
    for number, line in enumerate(lines):
        for ladder in line.ladders:
            covered.setdefault(id(ladder), (ladder, []))[1].append(number)
    return list(covered.values())


def _nests(case: Case, ladder: Ladder) -> bool:
    alliances = {case.airline(airline).alliance for airline in case.members(ladder)}
    return not ladder.alliance or (ladder.is_volume and alliances == {ladder.alliance})
