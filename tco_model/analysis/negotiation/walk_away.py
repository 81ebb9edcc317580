"""What the year costs without a party's contract, and without the party."""

from dataclasses import dataclass, replace

from tco_model.analysis.negotiation.base_solution import Alternative, BaseSolution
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
    without_contract: Alternative | None
    without_party: Alternative | None


def walk_away(base: BaseSolution, party: Party) -> WalkAway:
    solved = _without_contract(base, party), _without_party(base, party)
    return WalkAway(party, *(base.alternative(each) if each else None for each in solved))


def _without_contract(base: BaseSolution, party: Party) -> Solution | None:
    """A contract that earns nothing is worth nothing, unless losing it lifts the spend that an alliance measures."""
    kept = tuple(ladder for ladder in base.case.ladders if not party.holds(ladder))
    if len(kept) == len(base.case.ladders):
        return None
    measured = (each for each in kept if each.level is Level.ALLIANCE and party.members & base.case.members(each))
    if not party.rebates(base.solution.priced) and not (party.is_airline and any(measured)):
        return base.solution
    return base.solve_refined(replace(base.case, ladders=kept))


def _without_party(base: BaseSolution, party: Party) -> Solution | None:
    if not party.tickets(base.solution.priced):
        return base.solution
    try:
        return base.solve_refined(with_rules(base.case, exclude=(*base.case.policy.exclude, *sorted(party.members))))
    except NoPlanError:
        return None
