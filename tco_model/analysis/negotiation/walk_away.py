"""What the year costs without a party's contract, and without the party."""

from dataclasses import dataclass, replace

from tco_model.analysis.negotiation.desk import Desk, Outcome
from tco_model.analysis.negotiation.party import Party
from tco_model.analysis.scenario import with_rules
from tco_model.data import Level
from tco_model.errors import NoPlanError
from tco_model.optimize import Solution


@dataclass(frozen=True)
class WalkAway:
    """One is None if there is no contract, and the other if the rules cannot do without the party.

    It keeps the markets where no other airline may fly.
    """

    party: Party
    without_contract: Outcome | None
    without_party: Outcome | None


def walk_away(desk: Desk, party: Party) -> WalkAway:
    solved = _without_contract(desk, party), _without_party(desk, party)
    return WalkAway(party, *(desk.outcome(each) if each else None for each in solved))


def _without_contract(desk: Desk, party: Party) -> Solution | None:
    """A contract that earns nothing is worth nothing, unless losing it lifts the spend that an alliance measures."""
    kept = tuple(ladder for ladder in desk.case.ladders if not party.holds(ladder))
    if len(kept) == len(desk.case.ladders):
        return None
    measured = (each for each in kept if each.level is Level.ALLIANCE and party.members & desk.case.members(each))
    if not party.rebates(desk.base.priced) and not (party.is_airline and any(measured)):
        return desk.base
    return desk.settled(replace(desk.case, ladders=kept))


def _without_party(desk: Desk, party: Party) -> Solution | None:
    if not party.tickets(desk.base.priced):
        return desk.base
    try:
        return desk.settled(with_rules(desk.case, exclude=(*desk.case.policy.exclude, *sorted(party.members))))
    except NoPlanError:
        return None
